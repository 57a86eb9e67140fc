import { Refusal } from '../../refusal.ts';
import { type Cell, keyOf, tidy } from '../cells/cell.ts';
import { Numbers } from '../cells/numbers.ts';
import { Row, type Spelling } from '../cells/row.ts';
import { Times } from '../cells/times.ts';
import type { Care } from '../input/encoding.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { readEach, readLines } from '../input/lines.ts';
import { MAX_HEADER_ROW } from '../limits.ts';
import { DELIMITERS, type Rows, readCsv } from './csv.ts';

/** One way to read a file as rows: a workbook's sheet, or text cut at one delimiter. */
export interface Grid {
  readonly sheet?: string;
  readonly delimiter?: string;
  /** Its first rows, among which to look for the header and to learn how numbers and dates are spelled. */
  readonly preview: readonly (readonly Cell[])[];
  rows(care: Care): Rows;
}

/** Where a table's columns are. */
export interface Layout {
  readonly columns: ReadonlyMap<string, number>;
  /** The header row; left out when the row that was recognised is already data. */
  readonly header?: readonly Cell[];
}

export type Recogniser = (cells: readonly Cell[]) => Layout | undefined;

export interface Table extends Layout {
  readonly file: InputFile;
  readonly grid: Grid;
  /** The line that was recognised. */
  readonly start: number;
}

const PREVIEW_ROWS = 2_000;

export async function gridsOf(file: InputFile): Promise<Grid[]> {
  const magic = (await file.head(4)).toString('hex', 0, 4);
  if (magic === 'd0cf11e0') {
    throw file.refusal(undefined, 'it is an xls workbook, or has a password. Save it as plain xlsx or CSV.');
  }
  const ways =
    magic === '504b0304'
      ? (await (await import('./workbook.ts')).openWorkbook(file)).map(({ name, rows }) => ({ sheet: name, rows }))
      : (await delimitersOf(file)).map((delimiter) => ({
          delimiter,
          rows: (care: Care) => readCsv(file, delimiter, care),
        }));
  const grids: Grid[] = [];
  for (const way of ways) grids.push({ ...way, preview: await previewOf(way) });
  return grids;
}

async function delimitersOf(file: InputFile): Promise<string[]> {
  for await (const { items } of readLines(file, 'loose')) {
    const found = DELIMITERS.filter((delimiter) => items.some((line) => line.includes(delimiter)));
    if (found.length > 0) return found;
    break;
  }
  return [','];
}

async function previewOf({ rows, sheet }: Omit<Grid, 'preview'>): Promise<(readonly Cell[])[]> {
  let preview: (readonly Cell[])[] = [];
  try {
    for await (const { items } of rows('loose')) {
      preview = preview.concat(items.slice(0, PREVIEW_ROWS));
      if (preview.length >= PREVIEW_ROWS) break;
    }
  } catch (error) {
    // Quotation marks look broken under the wrong delimiter. Under the right one, the real pass refuses them.
    if (!(error instanceof Refusal) || sheet !== undefined) throw error;
  }
  return preview;
}

/** The first table that `recognise` knows, below any title. */
export function findTable(file: InputFile, grids: readonly Grid[], recognise: Recogniser): Table | undefined {
  const tables = grids.flatMap((grid) => {
    for (const [index, cells] of grid.preview.slice(0, MAX_HEADER_ROW).entries()) {
      const layout = recognise(Array.from(cells, (cell = '') => cell));
      if (layout) return { ...layout, file, grid, start: index + 1 };
    }
    return [];
  });
  const [table, other] = tables;
  if (table && other?.grid.sheet) {
    file.warn(undefined, `only the sheet ${quoted(table.grid.sheet)} is read, not ${quoted(other.grid.sheet)}.`);
  }
  return table;
}

/** Knows a header by its names, in any order, case and spacing. `aliases` gives each column's other names. */
export function headerWith(
  aliases: Readonly<Record<string, readonly string[]>>,
  required: readonly string[],
): Recogniser {
  const names = Object.entries(aliases).map(([key, others]) => [key, [key, ...others].map(keyOf)] as const);
  return (header) => {
    const found = header.map(keyOf);
    const columns = new Map<string, number>();
    for (const [key, accepted] of names) {
      const name = accepted.find((each) => found.includes(each));
      if (name !== undefined) columns.set(key, found.indexOf(name));
    }
    return columns.size > 0 && required.every((key) => columns.has(key)) ? { columns, header } : undefined;
  };
}

/** Reads each row of data. Empty rows and repeats of the header are not data. */
export function readRows<Result>(table: Table, read: (row: Row, batch: Result[]) => void): AsyncGenerator<Result[]> {
  const { file, grid, columns, header, start } = table;
  const spelling = spellingOf(table);
  const width = header ? header.findLastIndex(isFilled) + 1 : Math.max(...columns.values()) + 1;
  const [probe = 0] = columns.values();
  refuseRepeatedColumns(table);
  return readEach(grid.rows('strict'), (cells, line, batch) => {
    if (!cells.some(isFilled)) return;
    if (line < start) {
      const title = cells.filter(isFilled).join(' ');
      if (!/^sep=/.test(title)) file.warn(line, `${quoted(title)} is above the table and is passed over.`);
    } else if (header && cells[probe] === header[probe] && header.every((cell, at) => cell === (cells[at] ?? ''))) {
      if (line > start) file.warn(line, 'the header is repeated, and is passed over.');
    } else if (String(cells[0]).startsWith('```')) {
      file.warn(line, 'a code fence is passed over.');
    } else if (grid.delimiter && header && cells.length > width && cells.slice(width).some(isFilled)) {
      const advice = `A value that holds ${quoted(grid.delimiter)} needs quotation marks.`;
      throw file.refusal(line, `the row has more cells than the header has names (${width}). ${advice}`);
    } else {
      if (grid.delimiter && cells.length < width) {
        file.warn(
          line,
          'a row has fewer cells than the table has columns. If it was cut short, its last value may be too.',
        );
      }
      read(new Row(spelling, columns, line, cells), batch);
    }
  });
}

function isFilled(cell: Cell): boolean {
  return typeof cell !== 'string' || (cell !== '' && tidy(cell) !== '');
}

function spellingOf({ file, grid, columns, start }: Table): Spelling {
  const numbers = new Numbers(file.options.decimal, grid.delimiter === ',' ? '.' : undefined);
  const times = new Times(file.options.dateOrder);
  for (const cells of grid.preview.slice(start - 1)) {
    for (const [key, at] of columns) {
      const cell = cells[at];
      // Names are no guide to how numbers are spelled, however much one may look like a number.
      if (typeof cell !== 'string' || /^(id|member|account)$/.test(key)) continue;
      if (/^ *\d\d?[/.-]\d\d?[/.-]\d\d/.test(cell)) times.day(tidy(cell));
      else if (/\d[.,]\d/.test(cell)) numbers.preview(tidy(cell));
    }
  }
  return { file, numbers, times };
}

function refuseRepeatedColumns({ file, header = [], columns, start }: Table): void {
  const names = header.map(keyOf);
  for (const at of columns.values()) {
    if (names[at] && names.lastIndexOf(names[at]) !== at) {
      throw file.refusal(start, `two columns are named ${quoted(header[at])}. Remove or rename one.`);
    }
  }
}
