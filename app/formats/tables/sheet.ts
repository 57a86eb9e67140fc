import type { Cell } from '../cells/cell.ts';
import { spellSerial } from '../cells/days.ts';
import { MAX_LINE_LENGTH } from '../common/limits.ts';
import type { InputFile } from '../input/file.ts';
import type { Rows } from './csv.ts';
import { walkXml } from './xml.ts';

export interface CellFormats {
  readonly shared: readonly string[];
  readonly isDate: readonly boolean[];
  readonly from1904: boolean;
}

const MAX_ROWS = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;
const DAYS_1900_TO_1904 = 1462;

export async function* readSheet(file: InputFile, chunks: AsyncIterable<Buffer>, formats: CellFormats): Rows {
  let first = 1;
  let rows: Cell[][] = [];
  let row: Cell[] = [];
  let length = 0;
  let cell: Readonly<Record<string, string>> = {};
  let value: string | undefined;
  let formula: string | undefined;
  const tooLarge = (): never => {
    throw file.refusal(first + rows.length, 'the sheet passes the limit on its rows, columns or length of row.');
  };
  const walk = walkXml(file, chunks, {
    open(name, attributes) {
      if (name === 'c') [cell, value, formula] = [attributes, undefined, undefined];
      if (name !== 'row') return;
      const number = Number(attributes.r ?? first + rows.length);
      if (number > MAX_ROWS) tooLarge();
      while (first + rows.length < number) rows.push([]);
      [row, length] = [[], 0];
    },
    close(name, text) {
      if (name === 'row') rows.push(row);
      else if (name === 'f') formula = `=${text}`;
      else if (name === 'v' || name === 't') {
        value = (value ?? '') + text;
        length += text.length;
        if (length > MAX_LINE_LENGTH) tooLarge();
      } else if (name === 'c') {
        const column = cell.r ? columnOf(cell.r) : row.length;
        if (column >= MAX_COLUMNS) tooLarge();
        // A formula that was never calculated shows as itself, so that it is refused and not taken for empty.
        row[column] = value ? typed(value, cell, formats) : cell.t === 'str' ? '' : (formula ?? '');
      }
    },
  });
  for await (const _ of walk) {
    yield { first, items: rows };
    first += rows.length;
    rows = [];
  }
}

function typed(
  value: string,
  { t: type = 'n', s: style }: Readonly<Record<string, string>>,
  formats: CellFormats,
): Cell {
  if (type === 's') return formats.shared[Number(value)] ?? '#REF!';
  if (type === 'b') return value === '1';
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number) || /^\d{16,}$/.test(value)) return unescapeText(value);
  if (formats.isDate[Number(style)]) {
    const spelled = spellSerial(number + (formats.from1904 ? DAYS_1900_TO_1904 : 0));
    return number < 1 ? spelled.slice('YYYY-MM-DDT'.length) : spelled;
  }
  // A spreadsheet shows fifteen digits; the rest is the noise of binary fractions.
  return Number(number.toPrecision(15));
}

function columnOf(reference: string): number {
  return [...reference.replace(/\d+$/, '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

export function unescapeText(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
