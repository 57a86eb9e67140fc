import { displayPrice, type Price } from '../../engine/price.ts';

/** Stands for a value that does not exist, such as the bid of a one-sided quote. */
export const NONE = '–';

const counts = new Intl.NumberFormat('en-US');

export function formatCount(count: number | null | undefined): string {
  return count == null ? NONE : counts.format(count);
}

export function priceText(price: Price | null | undefined): string {
  return price == null ? NONE : displayPrice(price);
}

/** Decimal text as dollars, with every significant decimal: `"1234.5060"` is `$1,234.506`. */
export function formatMoney(amount: string): string {
  const [, sign, whole = '', fraction = ''] = /^(-?)(\d+)\.?(\d*?)0*$/.exec(amount) ?? [];
  return `${sign}$${counts.format(BigInt(whole))}.${fraction.padEnd(2, '0')}`;
}

/** The host writes times in Eastern time, so their parts are read off as they stand. */
export function timeOfDay(time: string | null | undefined, precision: 'seconds' | 'ms' | 'exact' = 'ms'): string {
  return time ? time.slice(11, { seconds: 19, ms: 23, exact: -6 }[precision]) : NONE;
}

export function dayAndTime(time: string | null | undefined): string {
  return time ? `${time.slice(0, 10)} ${timeOfDay(time, 'seconds')}` : NONE;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}
