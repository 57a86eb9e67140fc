import { type Cell, keyOf, tidy } from '../cells/cell.ts';
import { Numbers } from '../cells/numbers.ts';
import { Row, type Spelling } from '../cells/row.ts';
import { Times } from '../cells/times.ts';
import { quoted } from '../input/file.ts';
import { readEach } from '../input/lines.ts';
import type { Table } from './table.ts';

const TOTAL = /^\s*(grand |sub)?totals?:?\s*$/i;

/** Reads each row of data. Any other row that is not empty is named in a warning. */
export function readRows<Result>(table: Table, read: (row: Row, batch: Result[]) => void): AsyncGenerator<Result[]> {
  const { file, grid, columns, header } = table;
  const spelling = spellingOf(table);
  const width = header ? header.findLastIndex(isFilled) + 1 : Math.max(...columns.values()) + 1;
  refuseRepeatedColumns(table);
  return readEach(grid.rows('strict'), (cells, line, batch) => {
    const first = cells.find(isFilled);
    if (first === undefined || (header && line === table.start) || (line === 1 && /^sep=/.test(String(first)))) return;
    const other = otherThanData(table, cells, String(first), line);
    if (other) return file.drop(line, `${quoted(cells.filter(isFilled).join(' '))} is ${other} and is passed over.`);
    if (grid.delimiter && header && cells.length > width && cells.slice(width).some(isFilled)) {
      const advice = `A value that holds ${quoted(grid.delimiter)} needs quotation marks.`;
      throw file.refusal(line, `the row has more cells than the header has names (${width}). ${advice}`);
    }
    if (grid.delimiter && cells.length < width) {
      file.doubt(line, 'a row has fewer cells than there are columns. If it was cut short, its last value may be too.');
    }
    read(new Row(spelling, columns, line, cells), batch);
  });
}

function otherThanData(
  { header, start }: Table,
  cells: readonly Cell[],
  first: string,
  line: number,
): string | undefined {
  if (line < start) return 'above the table';
  if (header?.every((name, at) => name === (cells[at] ?? ''))) return 'the header again';
  if (first.startsWith('```')) return 'a code fence';
  const onlyFigures = (): boolean => cells.every((cell) => cell === first || !/\p{L}/u.test(String(cell)));
  return TOTAL.test(first) && onlyFigures() ? 'a row of totals' : undefined;
}

function isFilled(cell: Cell | undefined): boolean {
  return typeof cell !== 'string' ? cell !== undefined : cell !== '' && tidy(cell) !== '';
}

function spellingOf({ file, grid, columns, start }: Table): Spelling {
  const numbers = new Numbers(
    file.options.decimal,
    grid.delimiter === ',' ? '.' : grid.delimiter === ';' ? ',' : undefined,
  );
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
