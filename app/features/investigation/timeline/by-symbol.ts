import { lookupOf, onlySymbol, symbolOfOrder, symbolOfStep } from '../../../replay/runner.ts';
import type { Source } from '../../../replay/source.ts';
import { Timeline } from './timeline.ts';

const MOST_KEPT = 6;

/** What a question is about. Each part may lie in another symbol. */
export interface Scope {
  readonly seq?: number;
  readonly order?: string;
  readonly symbol?: string;
}

/** Timelines that each play only the symbols of one question, and answer it as that of the whole source would. */
export class SymbolTimelines implements Disposable {
  readonly #source: Source;
  /** The one used longest ago comes first. */
  readonly #kept = new Map<string, Promise<Timeline>>();

  constructor(source: Source) {
    this.#source = source;
  }

  /**
   * `undefined` if it takes the whole source to answer: when that cannot be split, when the step reaches every symbol,
   * when such a step traded in it, or when no order has that very id. Use the timeline at once, since a later question may close it.
   */
  async about({ seq, order, symbol }: Scope): Promise<Timeline | undefined> {
    const source = this.#source;
    if (!(await lookupOf(source))) return undefined;
    const symbols = new Set<string | undefined>(symbol === undefined ? [] : [symbol]);
    if (seq !== undefined) symbols.add(await symbolOfStep(source, seq));
    if (order !== undefined) symbols.add(await symbolOfOrder(source, order));
    if (symbols.size === 0 || symbols.has(undefined)) return undefined;
    const timeline = await this.#of([...symbols].sort() as string[]);
    // A journal's trades have their recorded ids.
    return timeline.totals.needsEverySymbol && !source.isJournal ? undefined : timeline;
  }

  [Symbol.dispose](): void {
    for (const key of this.#kept.keys()) this.#close(key);
  }

  #of(symbols: readonly string[]): Promise<Timeline> {
    const key = JSON.stringify(symbols);
    const timeline = this.#kept.get(key) ?? onlySymbol(this.#source, ...symbols).then((part) => Timeline.open(part));
    this.#kept.delete(key);
    this.#kept.set(key, timeline);
    if (this.#kept.size > MOST_KEPT) this.#close(this.#kept.keys().next().value as string);
    return timeline;
  }

  /** On a later turn, so that whoever is waiting for it has had their answer. */
  #close(key: string): void {
    this.#kept.get(key)?.then(
      (timeline) => setImmediate(() => timeline[Symbol.dispose]()),
      () => undefined,
    );
    this.#kept.delete(key);
  }
}
