import { type Price, parsePrice } from '../../../engine/price.ts';
import { MAX_NAME_LENGTH } from '../../protocol/command-fields.ts';
import type { SipSide } from '../../protocol/sip/message.ts';
import { canonicalSymbol, isUsualSymbol } from '../../protocol/symbology.ts';
import type { Row } from '../cells/row.ts';
import { quoted } from '../input/file.ts';

export const FINER_THAN_KEPT = 'a price is finer than $0.0001, and such prices are cut to that.';

/** A number of shares in a row of market data. */
export function sharesIn(row: Row, key: string): number {
  const qty = row.integer(key) ?? row.missing(key);
  return qty < 0 ? row.refuseCell(key, 'is negative.') : qty;
}

/** An order's number, as digits whatever a spreadsheet has made of them. It may not fit a double. */
export function orderIdIn(row: Row, key: string): string {
  const text = row.text(key) ?? row.missing(key);
  if (/^\d+$/.test(text)) return text;
  if (/^\d(\.\d{1,5})?e\+?(1[1-9])$/i.test(text))
    row.refuseCell(key, 'has lost digits in a spreadsheet. Use the original file.');
  return /^[\d.,\s]+(e\+?\d+)?$/i.test(text) ? (row.decimal(key, true) ?? text).replace(/\.0+$/, '') : text;
}

/** Dollars. Zero and an empty cell are both 0. */
export function dollarsIn(row: Row, key: string): Price {
  const text = row.decimal(key) ?? '0';
  const [, kept = '', finer = ''] = /^(\d+(?:\.\d{1,4})?)(\d*)$/.exec(text) ?? row.refuseCell(key, 'is negative.');
  if (/[1-9]/.test(finer)) row.warn(FINER_THAN_KEPT);
  const price = parsePrice(kept);
  return typeof price === 'string' ? row.refuseCell(key, 'is too large for a price.') : price;
}

/** With the suffix, where the table has that in a column of its own. */
export function symbolIn(row: Row, key: string): string {
  const symbol = canonicalSymbol(row.text(key) ?? row.missing(key), row.text('suffix'));
  if (symbol.length > MAX_NAME_LENGTH) row.refuseCell(key, `passes the limit of ${MAX_NAME_LENGTH} characters.`);
  if (!isUsualSymbol(symbol)) row.warn(`${quoted(symbol)} is an unusual symbol, and is read as it stands.`, 'symbol');
  return symbol;
}

/** One side of a consolidated quote. A side that is not quoted has zeros or empty cells. */
export function sideIn(row: Row, priceKey: string, sizeKey: string, condition: string): SipSide {
  const size = row.cell(sizeKey) === undefined ? 0 : sharesIn(row, sizeKey);
  if (size > 0 && row.cell(priceKey) === undefined)
    row.warn('a quote has a size and no price, and is read as no quote.');
  return { price: dollarsIn(row, priceKey), size, condition };
}
