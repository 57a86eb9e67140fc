import type { Row } from '../cells/row.ts';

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
