import { Refusal } from '../../runtime/refusal.ts';
import type { Cell } from '../cells/cell.ts';
import type { Care } from '../input/encoding.ts';
import type { InputFile } from '../input/file.ts';
import { refuseForeign } from '../input/foreign.ts';
import { readLines } from '../input/lines.ts';
import { isZip } from '../input/zip.ts';
import { DELIMITERS, type Rows, readCsv } from './csv.ts';

/** One way to read a file as rows: a workbook's sheet, or text cut at one delimiter. */
export interface Grid {
  readonly sheet?: string;
  readonly delimiter?: string;
  /** Its first rows, among which to look for the header and to learn how numbers and dates are spelled. */
  readonly preview: readonly (readonly Cell[])[];
  rows(care: Care): Rows;
}

const PREVIEW_ROWS = 2_000;
/** In characters, so that long rows cannot make a preview large. */
const PREVIEW_SIZE = 2 ** 20;

export async function gridsOf(file: InputFile): Promise<Grid[]> {
  await refuseForeign(file);
  const ways = isZip(await file.head(4))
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
  const preview: (readonly Cell[])[] = [];
  let size = 0;
  try {
    for await (const { items } of rows('loose')) {
      for (const cells of items) {
        size += cells.join().length;
        if (preview.push(cells) === PREVIEW_ROWS || size > PREVIEW_SIZE) return preview;
      }
    }
  } catch (error) {
    // Quotation marks look broken under the wrong delimiter. Under the right one, the real pass refuses them.
    if (!(error instanceof Refusal) || sheet !== undefined) throw error;
  }
  return preview;
}
