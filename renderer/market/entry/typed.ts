// What a person typed, as a command's fields. Only the spelling is checked here: the values are the engine's to judge.
import { canonicalSymbol } from '../../../app/protocol/symbology.ts';
import type { Decimal } from '../../../engine/price.ts';

/** Commas may only group thousands, so that "10,05" is refused and never read as 1005. */
const WHOLE = String.raw`(\d+|[1-9]\d{0,2}(,\d{3})+)`;
const SHARES = new RegExp(`^${WHOLE}$`);
/** "10,025" could be a price with a decimal comma, so a grouped price needs its point. */
const PRICE = new RegExp(String.raw`^-?\$?(\d+|${WHOLE}\.\d*|\.\d+)$`);

/** `undefined` for a blank. */
export function readPrice(label: string, text: string): Decimal | undefined {
  return read(text, PRICE, `${label} must be a price with a decimal point, such as 10.025.`);
}

/** `undefined` for a blank. */
export function readShares(label: string, text: string): number | undefined {
  const digits = read(text, SHARES, `${label} must be a whole number, such as 100.`);
  return digits === undefined ? undefined : Number(digits);
}

/** In the console's spelling, unless it is `known` exactly as the venue spells it. */
export function readSymbol(text: string, known?: string): string {
  if (text.trim() === '') throw new Error('Give a symbol.');
  return text === known ? text : canonicalSymbol(text);
}

function read(text: string, spelling: RegExp, advice: string): string | undefined {
  const typed = text.trim();
  if (typed === '') return undefined;
  if (!spelling.test(typed)) throw new Error(advice);
  return typed.replace(/[$,]/g, '');
}
