import type { Decimal } from '../../../engine/price.ts';

/** A whole number of $0.00001, which is what BOE's AccessFee holds. A `Price` has one decimal too few. */
export type Money = bigint;

const DECIMALS = 5;

/** Text that `parseMoney` reads with nothing lost. */
export const MONEY_TEXT = /^-?(\d{1,15}|\d{0,15}\.\d{1,5}0{0,9})$/;

export function parseMoney(text: Decimal): Money {
  const [whole = '', fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(DECIMALS, '0').slice(0, DECIMALS));
}

export function formatMoney(amount: Money): Decimal {
  const digits = String(amount < 0n ? -amount : amount).padStart(DECIMALS + 1, '0');
  return `${amount < 0n ? '-' : ''}${digits.slice(0, -DECIMALS)}.${digits.slice(-DECIMALS)}`;
}

export function costOf(shares: number, rate: Decimal): Money {
  return BigInt(shares) * parseMoney(rate);
}
