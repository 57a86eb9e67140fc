import type { RejectReason } from '../../../../engine/events.ts';
import type { Decimal } from '../../../../engine/price.ts';
import type { RulebookName } from '../../../../engine/rulebooks.ts';

export interface RulebookTotals {
  readonly rulebook: RulebookName;
  readonly trades: number;
  readonly volume: number;
  readonly rejected: number;
  readonly retailOrders: number;
  readonly retailShares: number;
  readonly improvedShares: number;
  /** Dollars. */
  readonly improvement: Decimal;
}

export const MEASURES = [
  ['trades', 'Trades'],
  ['volume', 'Shares traded'],
  ['rejected', 'Orders rejected'],
  ['retailOrders', 'Retail Orders accepted'],
  ['retailShares', 'Retail shares filled'],
  ['improvedShares', 'Retail shares improved'],
  ['improvement', 'Price improvement ($)'],
] as const satisfies readonly (readonly [keyof RulebookTotals, string])[];

/** What came of one command under one rulebook. */
export interface Result {
  readonly text: string;
  readonly fills: readonly {
    readonly taker: string;
    readonly maker: string;
    readonly qty: number;
    readonly price: Decimal;
  }[];
  readonly rejected?: RejectReason;
  readonly improvement: Decimal;
}

export interface Difference {
  readonly seq: number;
  readonly time: string | null;
  readonly order?: string;
  readonly symbol?: string;
  readonly command: string;
  readonly base: Result;
  readonly against: Result;
}

export interface Comparison {
  readonly base: RulebookTotals;
  readonly against: RulebookTotals;
  /** How many commands fare differently, listed or not. */
  readonly differing: number;
  readonly differences: readonly Difference[];
}

/** The second figure less the first, with its sign. Dollars have four decimals, and are subtracted as whole numbers. */
export function changeOf(base: number | Decimal, against: number | Decimal): string {
  const units = (figure: number | Decimal): bigint => BigInt(String(figure).replace('.', ''));
  const change = units(against) - units(base);
  const digits = String(change < 0n ? -change : change);
  const size = typeof base === 'number' ? digits : digits.padStart(5, '0').replace(/\d{4}$/, '.$&');
  return change === 0n ? '0' : `${change < 0n ? '-' : '+'}${size}`;
}
