import { type Part, PartReader } from '../runtime/parquet/part.ts';
import { type Nanos, parseTime } from '../runtime/time/instant.ts';
import { entryOf, type JournalEntry } from '../store/journal.ts';
import type { SealedDay } from '../store/sealed-days.ts';
import { storedEntry } from '../store/sealed-journal.ts';
import { reachOf } from './core/reach.ts';
import { type Extent, NONE, type Step, type StepBatch } from './core/step.ts';
import type { SymbolLookup } from './source.ts';

const BATCH = 2_000;

/** Reads a sealed day by symbol. Its steps have their recorded events, as the journal's do. */
export class SealedSymbols implements SymbolLookup {
  readonly #day: SealedDay;
  readonly #stepOf: (entry: JournalEntry) => Step;
  readonly #extent: Extent;
  #lastOrder: { readonly id: string; readonly symbol: string | undefined } | undefined;

  constructor(day: SealedDay, stepOf: (entry: JournalEntry) => Step) {
    this.#day = day;
    this.#stepOf = stepOf;
    const [first, last] = [day.parts[0], day.parts.at(-1)];
    const [from, to] = [first?.from, last?.to].map((time) => parseTime(time ?? ''));
    this.#extent = { steps: last?.lastSeq ?? 0, gaps: 0, from, to };
  }

  *read(symbols: readonly string[]): Generator<StepBatch> {
    const isTied = symbols.some((symbol) => this.#day.tiedSymbols.includes(symbol));
    const entries = isTied ? this.#everyEntry() : this.#entriesOf(symbols);
    let steps: Step[] = [];
    for (const entry of entries) {
      if (steps.push(this.#stepOf(entry)) < BATCH) continue;
      yield { steps, gaps: NONE, extent: this.#extent };
      steps = [];
    }
    yield { steps, gaps: NONE, extent: this.#extent };
  }

  /** `undefined` also for an id that was used in several symbols. */
  symbolOfOrder(id: string): string | undefined {
    if (this.#lastOrder?.id === id) return this.#lastOrder.symbol;
    const symbols = new Set<string>();
    for (const part of this.#day.parts) {
      for (const group of this.#open(part).groups()) {
        const ids = group.rows.column<string>('id');
        for (let row = ids.indexOf(id); row >= 0; row = ids.indexOf(id, row + 1)) {
          const symbol = group.text('symbol', row);
          if (symbol !== undefined) symbols.add(symbol);
        }
      }
    }
    this.#lastOrder = { id, symbol: symbols.size === 1 ? [...symbols][0] : undefined };
    return this.#lastOrder.symbol;
  }

  symbolOfStep(seq: number): string | undefined {
    const part = this.#day.parts.find(({ firstSeq, lastSeq }) => firstSeq <= seq && seq <= lastSeq);
    if (!part) return undefined;
    const [group, row] = this.#open(part).at(seq);
    return group.text('symbol', row);
  }

  stepAtTime(time: Nanos): number {
    const isLater = (other: Nanos | undefined): boolean => other !== undefined && other > time;
    const part = this.#day.parts.find(({ to }) => isLater(parseTime(to ?? '')));
    if (!part) return this.#extent.steps;
    const reader = this.#open(part);
    for (let seq = part.firstSeq; ; seq++) {
      const [group, row] = reader.at(seq);
      if (isLater(group.time(row))) return seq - 1;
    }
  }

  *#entriesOf(symbols: readonly string[]): Generator<JournalEntry> {
    const orders = new Set<string>();
    for (const part of this.#day.parts) {
      for (const [group, row] of this.#open(part).ofSymbols(symbols)) {
        const entry = entryOf(this.#day.dayId, storedEntry([group, row]));
        const { command } = entry;
        if (command.type === 'order') orders.add(command.id);
        if (group.text('symbol', row) !== undefined) yield entry;
        // A cancel or replace that was rejected is filed under no symbol.
        else if (reachOf(command) !== 'order' || orders.has((command as { id: string }).id)) {
          const events = entry.events.filter((event) => !('symbol' in event) || symbols.includes(event.symbol));
          yield { ...entry, events };
        }
      }
    }
  }

  *#everyEntry(): Generator<JournalEntry> {
    for (const part of this.#day.parts) {
      const reader = this.#open(part);
      for (let seq = part.firstSeq; seq <= part.lastSeq; seq++)
        yield entryOf(this.#day.dayId, storedEntry(reader.at(seq)));
    }
  }

  #open(part: Part): PartReader {
    return new PartReader(this.#day.folder, part);
  }
}
