import type { QuoteCommand, SymbolCommand } from './commands.ts';
import type { RejectReason } from './events.ts';
import { amount } from './order.ts';
import type { Topic } from './paragraphs.ts';
import { CENT, type Decimal, displayPrice, MAX_PRICE, parsePrice } from './price.ts';

export const MAX_QTY = 999_999;

/** Why a command is rejected. */
export interface Fault {
  readonly reason: RejectReason;
  readonly text: string;
  readonly topic: Topic | null;
}

export function fault(reason: RejectReason, text: string, topic: Topic | null = null): Fault {
  return { reason, text, topic };
}

/** Judges a field that counts shares. */
export function sharesFault(field: string, value: number, least: number, most = MAX_QTY): Fault | null {
  if (Number.isInteger(value) && value >= least && value <= most) return null;
  return fault('invalid', `The ${field} must be a whole number of shares from ${least} to ${most}, not ${value}.`);
}

/** Judges a field of decimal text, whatever its sign. */
export function decimalFault(field: string, text: Decimal | undefined): Fault | null {
  if (text === undefined) return null;
  const units = parsePrice(text);
  if (typeof units === 'number') return null;
  const shown = text.length > 24 ? `${text.slice(0, 24)}…` : text;
  if (units === 'too-fine') {
    return fault(
      'price-increment',
      `The ${field} ${shown} is finer than $0.0001. Prices are never rounded.`,
      'increments',
    );
  }
  if (units === 'too-large') return fault('invalid', `The ${field} ${shown} is above $${displayPrice(MAX_PRICE)}.`);
  return fault('invalid', `The ${field} "${shown}" is not a decimal number such as 10.025.`);
}

/** Says what is wrong with a price that did not read as a number above zero. */
export function priceFault(field: string, text: Decimal | undefined): Fault {
  return decimalFault(field, text) ?? fault('invalid', `The ${field} must be above zero. Leave it out for none.`);
}

export function symbolNameFault({ symbol }: QuoteCommand | SymbolCommand): Fault | null {
  return symbol === '' ? fault('invalid', 'The symbol is empty.') : null;
}

export function settingsFault({ tick, roundLot }: SymbolCommand): Fault | null {
  if (tick !== undefined && amount(tick) !== CENT && amount(tick) !== CENT / 2) {
    return decimalFault('tick', tick) ?? fault('invalid', 'The tick must be 0.01 or 0.005.', 'increments');
  }
  return roundLot === undefined ? null : sharesFault('round lot', roundLot, 1);
}
