import type { EngineEvent } from './events.ts';

/** What a `close` or `rmo` command gave in one of several engines that share a venue's symbols between them. */
export interface EnginePart {
  /** From `Engine.prioritySeqs`, asked just before the command was applied. */
  readonly prioritySeqs: readonly number[];
  readonly events: readonly EngineEvent[];
}

/**
 * Puts the events of a command that reaches every symbol in the order that one engine gives: the cancellations,
 * earliest order first, then each book's other events, in the order of its first cancellation.
 *
 * Give one merger all such commands of a day, in turn. One of them can reprice orders in several books, and their time
 * priority then depends on which book came first.
 */
export class EventMerger {
  /** By `seq`, each symbol's place in that command. */
  private readonly bookOrders = new Map<number, Map<string, number>>();

  merge(parts: readonly EnginePart[]): EngineEvent[] {
    const cancellations = parts
      .flatMap(({ prioritySeqs, events }) => prioritySeqs.map((seq, at) => ({ seq, event: events[at] as EngineEvent })))
      .sort((a, b) => a.seq - b.seq || this.placeOf(a.seq, a.event) - this.placeOf(b.seq, b.event))
      .map(({ event }) => event);
    const [first] = cancellations;
    if (first === undefined) return [];

    const symbols = new Set(cancellations.map(symbolOf));
    this.bookOrders.set(first.seq, new Map(Array.from(symbols, (symbol, place) => [symbol, place])));
    const others = parts.flatMap(({ prioritySeqs, events }) => events.slice(prioritySeqs.length));
    return cancellations.concat(others.sort((a, b) => this.placeOf(a.seq, a) - this.placeOf(b.seq, b)));
  }

  private placeOf(seq: number, event: EngineEvent): number {
    return this.bookOrders.get(seq)?.get(symbolOf(event)) ?? 0;
  }
}

function symbolOf(event: EngineEvent): string {
  return event.type === 'rejected' ? '' : event.symbol;
}
