/** A whole number of $0.0001. Always a safe integer, so it adds, subtracts and compares exactly. */
export type Price = number;

/** A price or an amount as people and files write it, such as `"10.025"`. */
export type Decimal = string;

export const DOLLAR: Price = 10_000;
export const CENT: Price = 100;
export const MIL: Price = 10;

/** $99,999,999.9999: far above any listed stock, and low enough that sums of prices stay exact. */
export const MAX_PRICE: Price = 999_999_999_999;

/** Why decimal text is not a `Price`. */
export type PriceFault = 'malformed' | 'too-fine' | 'too-large';

/** What a 1 is worth in each decimal place. */
const DECIMAL_UNITS: readonly Price[] = [1_000, 100, 10, 1];

const ZERO = 48;
const POINT = 46;
const MINUS = 45;

/** Reads decimal text digit by digit. It never rounds: a fifth significant decimal is `too-fine`. */
export function parsePrice(text: Decimal, most = MAX_PRICE): Price | PriceFault {
  const negative = text.charCodeAt(0) === MINUS;
  const start = negative ? 1 : 0;
  let dollars = 0;
  let at = start;
  for (; at < text.length && text.charCodeAt(at) !== POINT; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return 'malformed';
    if (dollars <= most) dollars = dollars * 10 + digit;
  }
  if (at === start && at + 1 >= text.length) return 'malformed';

  let units = dollars * DOLLAR;
  let tooFine = false;
  for (let place = 0; ++at < text.length; place++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return 'malformed';
    if (place < DECIMAL_UNITS.length) units += digit * (DECIMAL_UNITS[place] as Price);
    else tooFine ||= digit !== 0;
  }
  if (units > most) return 'too-large';
  if (tooFine) return 'too-fine';
  return negative && units > 0 ? -units : units;
}

/** Four decimals, as events carry them: `"10.0250"`. Takes a `bigint` for sums of money. */
export function formatPrice(units: Price | bigint): Decimal {
  const digits = String(units < 0 ? -units : units).padStart(5, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -4)}.${digits.slice(-4)}`;
}

/** Two decimals, and more only where they are significant: `"10.00"`, `"10.001"`, `"0.2004"`. */
export function displayPrice(units: Price | bigint): Decimal {
  return formatPrice(units).replace(/0{1,2}$/, '');
}
