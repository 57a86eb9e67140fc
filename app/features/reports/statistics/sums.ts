import type { HorizonTotals } from './mark-outs.ts';
import type { Band, FillKind, Flow, StepUp } from './vocabulary.ts';

/** Fills that are totalled together. */
export type FillGroup = `${FillKind | StepUp}.${Band}`;

/**
 * What is counted. Orders and shares go by size bucket; `improvement` and `added` are $0.0001s; the spreads are
 * basis points times shares times `SPREAD_SCALE`, over `spread-shares`. A provider's measures end in its name, and a
 * flow's mark-outs go by their seconds.
 */
export type Measure =
  | `${'orders' | 'entered' | 'executed'}.${number}`
  | `${FillGroup}.${'fills' | 'shares' | 'improvement' | 'added'}`
  | `provider-${'fills' | 'shares' | 'improvement'}.${string}`
  | `${Flow}-flow.${'fills' | 'untimed' | `${number}.${keyof HorizonTotals}`}`
  | 'effective-spread'
  | 'quoted-spread'
  | 'spread-shares'
  | 'venue-volume';

/** A fill's spread is a fraction. Kept to twelve decimals as a whole number, it adds up the same in any order. */
export const SPREAD_SCALE = 10n ** 12n;

export type Measures = Map<Measure, bigint>;

/** Exact running totals. Every figure of a report is one of these or the ratio of two. */
export class Sums {
  readonly #totals: Measures;

  /** It adds to `totals` in place. */
  constructor(totals: Measures = new Map()) {
    this.#totals = totals;
  }

  static parse(json: string): Sums {
    const sums = new Sums();
    for (const [measure, total] of JSON.parse(json) as [Measure, string][]) sums.add(measure, BigInt(total));
    return sums;
  }

  static of(parts: Iterable<Sums>): Sums {
    const sums = new Sums();
    for (const part of parts) sums.include(part);
    return sums;
  }

  get(measure: Measure): bigint {
    return this.#totals.get(measure) ?? 0n;
  }

  measures(): Measure[] {
    return [...this.#totals.keys()];
  }

  total(measures: readonly Measure[]): bigint {
    return measures.reduce((total, measure) => total + this.get(measure), 0n);
  }

  add(measure: Measure, amount: bigint): void {
    this.#totals.set(measure, this.get(measure) + amount);
  }

  include(other: Sums): this {
    for (const [measure, amount] of other.#totals) this.add(measure, amount);
    return this;
  }

  toString(): string {
    // Without zeros, so that the text holds the same measures however the sums were reached.
    const totals = [...this.#totals].filter(([, total]) => total !== 0n);
    return JSON.stringify(totals.map(([measure, total]) => [measure, String(total)]));
  }
}

/** `null` where there is nothing to divide by. */
export function ratio(part: bigint, whole: bigint): number | null {
  return whole === 0n ? null : Number(part) / Number(whole);
}
