import type { QuoteCommand, SymbolCommand } from './commands.ts';
import type { RejectReason } from './events.ts';
import { amount } from './order.ts';
import type { Topic } from './paragraphs.ts';
import { CENT, type Decimal, displayPrice, MAX_PRICE, parsePrice } from './price.ts';

export const MAX_QTY = 999_999;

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
export function checkDecimal(field: string, text: Decimal | undefined): Rejection | null {
  if (text === undefined) return null;
  const units = parsePrice(text);
  if (typeof units === 'number') return null;
  const shown = text.length > 24 ? `${text.slice(0, 24)}…` : text;
  if (units === 'too-fine') {
    return rejection(
      'price-increment',
      `The ${field} ${shown} is finer than $0.0001. Prices are never rounded.`,
      'increments',
    );
  }
  if (units === 'too-large') return rejection('invalid', `The ${field} ${shown} is above $${displayPrice(MAX_PRICE)}.`);
  return rejection('invalid', `The ${field} "${shown}" is not a decimal number such as 10.025.`);
}

/** Says what is wrong with a price that did not read as a number above zero. */
export function priceRejection(field: string, text: Decimal | undefined): Rejection {
  return checkDecimal(field, text) ?? rejection('invalid', `The ${field} must be above zero. Leave it out for none.`);
}

export function checkSymbolName({ symbol }: QuoteCommand | SymbolCommand): Rejection | null {
  return symbol === '' ? rejection('invalid', 'The symbol is empty.') : null;
}

export function checkSettings({ tick, roundLot }: SymbolCommand): Rejection | null {
  if (tick !== undefined && amount(tick) !== CENT && amount(tick) !== CENT / 2) {
    return checkDecimal('tick', tick) ?? rejection('invalid', 'The tick must be 0.01 or 0.005.', 'increments');
  }
  return roundLot === undefined ? null : checkShares('round lot', roundLot, 1);
}
