import { stringify } from 'csv-stringify/sync';
import type { Cell as SheetCell } from 'write-excel-file/node';
import { Refusal } from '../../runtime/refusal.ts';

export interface Column {
  readonly key: string;
  readonly title?: string;
  /** `money` cells are decimal text. Without a kind, a number is a number and the rest is text. */
  readonly kind?: 'text' | 'number' | 'money';
}

export interface Sheet {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rows: readonly object[];
}

const DECIMAL = /^-?\d+(?:\.(\d+))?$/;
const MAX_SHEET_ROWS = 2 ** 20 - 1;
const MAX_CELL_LENGTH = 32_767;
const EXACT_DIGITS = 15;

export function cellOf(row: object, { key }: Column): string {
  const value = (row as Record<string, unknown>)[key] ?? '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe, which our readers take off again. */
export function toCsv(columns: readonly Column[], rows: readonly object[], { header = true } = {}): string {
  const guard = (text: string): string => (/^'*[=+\-@\t\r]/.test(text) && !DECIMAL.test(text) ? `'${text}` : text);
  const lines = rows.map((row) => columns.map((column) => guard(cellOf(row, column))));
  // A spreadsheet set for semicolons or tabs would start a new cell, and perhaps a formula, at one.
  return stringify(header ? [columns.map(({ key, title = key }) => guard(title)), ...lines] : lines, {
    quoted_match: /[;\t\r]/,
  });
}

export async function toXlsx(sheets: readonly Sheet[]): Promise<Uint8Array> {
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  const written = sheets.map(({ name, columns, rows }) => {
    if (rows.length > MAX_SHEET_ROWS)
      throw new Refusal(`"${name}" has more rows than a sheet holds. Export it as CSV.`);
    const titles = columns.map(({ key, title = key }) => title);
    const widths = columns.map((column, at) =>
      rows
        .slice(0, 200)
        .reduce((most: number, row) => Math.max(most, cellOf(row, column).length), titles[at]?.length ?? 0),
    );
    return {
      sheet: name.replace(/[\\/?*[\]:]/g, ' ').slice(0, 31),
      stickyRowsCount: 1,
      columns: widths.map((width) => ({ width: Math.min(60, width + 3) })),
      data: [
        titles.map((value): SheetCell => ({ value, type: String, fontWeight: 'bold' })),
        ...rows.map((row) => columns.map((column) => sheetCell(row, column))),
      ],
    };
  });
  return writeXlsxFile(written).toBuffer();
}

function sheetCell(row: object, column: Column): SheetCell {
  const text = cellOf(row, column);
  if (text === '') return null;
  const type = typeof (row as Record<string, unknown>)[column.key];
  const numeric = column.kind ? column.kind !== 'text' : type === 'number' || type === 'bigint';
  const match = numeric ? DECIMAL.exec(text) : null;
  // Past fifteen digits a spreadsheet's number would no longer be exact, so it stays text.
  if (!match || text.replace(/\D/g, '').length > EXACT_DIGITS) {
    return { value: text.slice(0, MAX_CELL_LENGTH), type: String, format: '@' };
  }
  const decimals = match[1] ? `.${'0'.repeat(match[1].length)}` : '';
  return { value: Number(text), type: Number, format: `#,##0${decimals}` };
}
