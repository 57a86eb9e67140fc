import type { MarketCommand, MemberCommand, QuoteCommand, SymbolCommand } from './commands.ts';
import type { RejectReason } from './events.ts';
import { amount } from './order.ts';
import type { Topic } from './paragraphs.ts';
import { CENT, type Decimal, displayPrice, MAX_PRICE, type Price, parsePrice } from './price.ts';

export const MAX_QTY = 999_999;
/** $99,999,999,999.9999, so that a comparison with shares times a price stays exact. */
const MAX_VALUE: Price = 999_999_999_999_999;
const MAX_COLLAR_PERCENT = 1_000;

/** Why a command is rejected. */
export interface Rejection {
  readonly reason: RejectReason;
  readonly text: string;
  readonly topic: Topic | null;
}

export function rejection(reason: RejectReason, text: string, topic: Topic | null = null): Rejection {
  return { reason, text, topic };
}

/** Checks a field that counts shares. */
export function checkShares(field: string, value: number, least: number, most = MAX_QTY): Rejection | null {
  if (Number.isInteger(value) && value >= least && value <= most) return null;
  return rejection('invalid', `The ${field} must be a whole number of shares from ${least} to ${most}, not ${value}.`);
}

/** Checks a field of decimal text, whatever its sign. */
export function checkDecimal(field: string, text: Decimal | undefined, most = MAX_PRICE): Rejection | null {
  if (text === undefined) return null;
  const units = parsePrice(text, most);
  if (typeof units === 'number') return null;
  const shown = text.length > 24 ? `${text.slice(0, 24)}…` : text;
  if (units === 'too-fine') {
    return rejection(
      'price-increment',
      `The ${field} ${shown} is finer than $0.0001. Prices are never rounded.`,
      'increments',
    );
  }
  if (units === 'too-large') return rejection('invalid', `The ${field} ${shown} is above $${displayPrice(most)}.`);
  return rejection('invalid', `The ${field} "${shown}" is not a decimal number such as 10.025.`);
}

/** Says what is wrong with a price that did not read as a number above zero. */
export function priceRejection(field: string, text: Decimal | undefined): Rejection {
  return checkDecimal(field, text) ?? rejection('invalid', `The ${field} must be above zero. Leave it out for none.`);
}

export function checkSymbolName({ symbol }: QuoteCommand | SymbolCommand): Rejection | null {
  return symbol === '' ? rejection('invalid', 'The symbol is empty.') : null;
}

export function checkSettings({ tick, roundLot, lowerBand, upperBand }: SymbolCommand): Rejection | null {
  if (tick !== undefined && amount(tick) !== CENT && amount(tick) !== CENT / 2) {
    return checkDecimal('tick', tick) ?? rejection('invalid', 'The tick must be 0.01 or 0.005.', 'increments');
  }
  return (
    (roundLot === undefined ? null : checkShares('round lot', roundLot, 1)) ??
    checkOptionalAmount('lower band', lowerBand) ??
    checkOptionalAmount('upper band', upperBand)
  );
}

/** Checks the bands as they would stand after a command. */
export function checkBands(lower: Price | null, upper: Price | null): Rejection | null {
  if (lower === null || upper === null || lower <= upper) return null;
  const [low, high] = [displayPrice(lower), displayPrice(upper)];
  return rejection('invalid', `The lower band ${low} would be above the upper band ${high}. Move both in one command.`);
}

export function checkMarketSettings({ collar }: MarketCommand): Rejection | null {
  if (collar === undefined) return null;
  const text = String(collar);
  if (amount(text) >= 0 && amount(text) <= amount(String(MAX_COLLAR_PERCENT))) return null;
  const range = `a percentage from 0 to ${MAX_COLLAR_PERCENT}, with at most four decimals`;
  return rejection('invalid', `The collar must be ${range}, not ${text.slice(0, 24)}.`);
}

export function checkMemberSettings({ member, maxQty = 0, maxValue }: MemberCommand): Rejection | null {
  if (member === '') return rejection('invalid', 'The member is empty.');
  if (!Number.isSafeInteger(maxQty) || maxQty < 0) {
    return rejection('invalid', `The maxQty must be a whole number of shares, or 0 for no limit, not ${maxQty}.`);
  }
  return checkOptionalAmount('maxValue', maxValue, MAX_VALUE);
}

/** The text must have passed `checkMemberSettings`. */
export function maxValueOf(text: Decimal): Price {
  return parsePrice(text, MAX_VALUE) as Price;
}

/** Checks an amount for which 0 means none. */
function checkOptionalAmount(field: string, text: Decimal | undefined, most = MAX_PRICE): Rejection | null {
  const isNegative = text !== undefined && Number(parsePrice(text, most)) < 0;
  if (isNegative) return rejection('invalid', `The ${field} cannot be negative. Give 0 for none.`);
  return checkDecimal(field, text, most);
}
