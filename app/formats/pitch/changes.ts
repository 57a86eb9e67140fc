import { type MarketChange, NO_CHANGE } from '../common/records.ts';
import type { InputFile } from '../input/file.ts';

// What ASCII and binary PITCH have in common.

/** Halted, quote-only and suspended symbols do not trade. Queuing comes before the open and says nothing new. */
export function statusChange(symbol: string, status: string): MarketChange {
  return status === 'A' ? NO_CHANGE : { type: 'status', symbol, status: status === 'T' ? 'trading' : 'halted' };
}

/** The trades that a feed goes on to break, as a first pass found them. They never reach the totals. */
export class Breaks {
  readonly #broken: ReadonlySet<string>;
  readonly #met = new Set<string>();

  constructor(broken: ReadonlySet<string>) {
    this.#broken = broken;
  }

  get isEmpty(): boolean {
    return this.#broken.size === 0;
  }

  markOf(execId: string): { broken?: true } {
    if (!this.#broken.has(execId)) return {};
    this.#met.add(execId);
    return { broken: true };
  }

  /** For the Trade Break itself. */
  change(execId: string, file: InputFile, line: number): MarketChange {
    file.count('brokenTrades');
    if (!this.#met.has(execId)) file.warn(line, 'a trade is broken here that this file does not hold.');
    return NO_CHANGE;
  }
}

export function unknownMessage(file: InputFile, line: number, type: string): MarketChange {
  file.warn(line, `PITCH messages of type ${type} are counted as records, and change nothing.`);
  return NO_CHANGE;
}
