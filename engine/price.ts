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

const ZERO = 48;
const POINT = 46;
const MINUS = 45;

/** Reads decimal text digit by digit. It never rounds: a fifth significant decimal is `too-fine`. */
export function parsePrice(text: Decimal): Price | PriceFault {
  const negative = text.charCodeAt(0) === MINUS;
  let units = 0;
  let digits = 0;
  let decimals = -1;
  let tooFine = false;
  for (let at = negative ? 1 : 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === POINT && decimals < 0) {
      decimals = 0;
      continue;
    }
    const digit = code - ZERO;
    if (digit < 0 || digit > 9) return 'malformed';
    digits++;
    if (decimals === 4) tooFine ||= digit !== 0;
    else {
      if (units <= MAX_PRICE) units = units * 10 + digit;
      if (decimals >= 0) decimals++;
    }
  }
  if (digits === 0) return 'malformed';
  for (let place = Math.max(decimals, 0); place < 4; place++) units *= 10;
  if (units > MAX_PRICE) return 'too-large';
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
