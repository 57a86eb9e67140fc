import { type Cell, keyOf } from '../cells/cell.ts';
import type { InputFile } from '../input/file.ts';
import type { Grid } from '../tables/grids.ts';
import { findTable, headerWith, type Layout, type Table } from '../tables/table.ts';

// LOBSTER writes no header, so its files are known by their shape. People who pass them on often add one.

const MESSAGE_COLUMNS = {
  time: ['timestamp', 'seconds'],
  type: ['event type', 'event'],
  id: ['order id'],
  size: ['qty', 'quantity', 'shares', 'volume'],
  price: [],
  direction: ['side'],
};
const MESSAGE_KEYS = Object.keys(MESSAGE_COLUMNS);
const BOOK_KEYS = ['ask price', 'ask size', 'bid price', 'bid size'];

export function findMessages(file: InputFile, grids: readonly Grid[]): Table | undefined {
  const headed = findTable(file, grids, headerWith(MESSAGE_COLUMNS, MESSAGE_KEYS));
  if (!headed) return findTable(file, grids, bareMessage);
  // A session file may have these columns too, but its types are words.
  const types = headed.grid.preview.slice(headed.start).map((cells) => cells[headed.columns.get('type') ?? 0]);
  return types.some((type) => /^\s*[1-7]\b/.test(String(type))) ? headed : undefined;
}

export function findBook(file: InputFile, grids: readonly Grid[]): Table | undefined {
  return findTable(file, grids, (cells) => bookHeader(cells) ?? bareBook(cells));
}

function bareMessage(cells: readonly Cell[]): Layout | undefined {
  const row = cells.map((cell) => String(cell).trim()).join('|');
  if (!/^\d[\d.,\sE+]*\|[1-7]([.,]0+)?(\|-?\d[\d.,\sE+]*){3}\|-?1([.,]0+)?(\|[A-Z]*|\|null)?$/i.test(row))
    return undefined;
  return { columns: new Map(MESSAGE_KEYS.map((key, at) => [key, at])) };
}

function bareBook(row: readonly Cell[]): Layout | undefined {
  const cells = row.at(-1) === '' ? row.slice(0, -1) : row;
  const fits = (cell: Cell, at: number): boolean =>
    (at % 2 ? /^\d[\d.,\s]*$/ : /^-?\d[\d.,\sE+]{2,}$/i).test(String(cell).trim());
  if (cells.length === 0 || cells.length % 4 !== 0 || !cells.every(fits)) return undefined;
  return { columns: new Map(cells.map((_, at) => [`${BOOK_KEYS[at % 4]} ${(at >> 2) + 1}`, at])) };
}

function bookHeader(header: readonly Cell[]): Layout | undefined {
  const names = header.map(keyOf);
  const fromZero = names.some((name) => /^(best)?(ask|bid)\D*0+$/.test(name));
  const columns = new Map<string, number>();
  for (const [at, name] of names.entries()) {
    const side = /ask|offer|sell/.test(name) ? 'ask' : /bid|buy/.test(name) ? 'bid' : undefined;
    const level = Number(/\d+/.exec(name)?.[0] ?? 1) + (fromZero ? 1 : 0);
    if (side) columns.set(`${side} ${/size|sz|vol|qty|quantity/.test(name) ? 'size' : 'price'} ${level}`, at);
  }
  return BOOK_KEYS.every((key) => columns.has(`${key} 1`)) ? { columns, header } : undefined;
}
