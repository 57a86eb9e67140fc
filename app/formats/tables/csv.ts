import { messageOf } from '../../runtime/refusal.ts';
import type { Cell } from '../cells/cell.ts';
import { MAX_LINE_LENGTH } from '../common/limits.ts';
import type { Care } from '../input/encoding.ts';
import type { InputFile } from '../input/file.ts';
import { type Block, readLines } from '../input/lines.ts';

/** A row for each line, so that numbers agree: a cell that spans lines is followed by empty rows. */
export type Rows = AsyncGenerator<Block<readonly Cell[]>>;

export const DELIMITERS = [',', ';', '\t', '|'];

// The apostrophe that keeps a spreadsheet from running text as a formula, and Excel's ="007" that keeps zeros.
const GUARDED = /^'(?='*[=+\-@\t\r])|^="(.*)"$/;

export async function* readCsv(file: InputFile, delimiter: string, care: Care): Rows {
  let first = 1;
  let unfinished: readonly string[] = [];
  for await (const block of readLines(file, care)) {
    const lines = [...unfinished, ...block.items];
    const text = lines.join('\n');
    const rows = text.includes('"')
      ? await parseQuoted(file, `${text}\n`, delimiter, first)
      : lines.map((line) => line.split(delimiter));
    yield {
      first,
      items: /['=]/.test(text) ? rows.map((row) => row.map((cell) => cell.replace(GUARDED, '$1'))) : rows,
    };
    first += rows.length;
    unfinished = lines.slice(rows.length);
    if (unfinished.join('\n').length > MAX_LINE_LENGTH) break;
  }
  if (unfinished.length > 0) throw file.refusal(first, 'a quotation mark opens a cell and none closes it.');
}

/** The rows that are complete. One whose quotation marks are still open waits for the next block. */
async function parseQuoted(file: InputFile, text: string, delimiter: string, first: number): Promise<string[][]> {
  const { parse, CsvError } = await import('csv-parse/sync');
  const rows: string[][] = [];
  const keep = (row: string[], { lines }: { lines: number }): null => {
    rows.push(row);
    while (rows.length < lines) rows.push([]);
    return null;
  };
  try {
    const leniency = { relax_column_count: true, relax_quotes: true, trim: true };
    parse(text, { delimiter, record_delimiter: '\n', ...leniency, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError && error.code === 'CSV_QUOTE_NOT_CLOSED')) {
      throw file.refusal(first + rows.length, `its quotation marks are broken (${messageOf(error).split(':')[0]}).`);
    }
  }
  return rows;
}
