import { type Cell, keyOf } from '../cells/cell.ts';
import { MAX_HEADER_COLUMNS, MAX_HEADER_ROW } from '../common/limits.ts';
import { type InputFile, quoted } from '../input/file.ts';
import type { Grid } from './grids.ts';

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
  /** The line of the header, or else of the first row. */
  readonly start: number;
}

/** The first table that `recognise` knows, below any title. */
export function findTable(file: InputFile, grids: readonly Grid[], recognise: Recogniser): Table | undefined {
  const tables = grids.flatMap((grid) => {
    for (const [index, cells] of grid.preview.slice(0, MAX_HEADER_ROW).entries()) {
      const layout = recognise(Array.from(cells.slice(0, MAX_HEADER_COLUMNS), (cell = '') => cell));
      if (layout) return { ...layout, file, grid, start: 1 + (layout.header ? index : firstLike(grid, index)) };
    }
    return [];
  });
  const [table, other] = tables;
  if (table && other?.grid.sheet) {
    file.warn(undefined, `only the sheet ${quoted(table.grid.sheet)} is read, not ${quoted(other.grid.sheet)}.`);
  }
  return table;
}

/** With no header, an earlier row of figures is data with a fault in it, and not a title. */
function firstLike({ preview }: Grid, index: number): number {
  const figures = (cells: readonly Cell[] = []): number =>
    cells.filter((cell) => /^\P{L}{0,20}\p{N}\P{L}{0,20}$/u.test(String(cell))).length;
  const first = preview.findIndex((cells) => 2 * figures(cells) > figures(preview[index]));
  return first < 0 ? index : first;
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
