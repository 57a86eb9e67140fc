import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { refuseHeldFile } from '../../runtime/held-files.ts';
import type { Row } from '../cells/row.ts';
import { MAX_IMPORT_ROWS } from '../common/limits.ts';
import type { ReadOptions } from '../common/options.ts';
import { type FileOrBytes, InputFile } from '../input/file.ts';
import { gridsOf } from './grids.ts';
import { readRows } from './rows.ts';
import { findTable, headerWith } from './table.ts';

export type TableRow<Key extends string = string> = Row<Key>;

export interface TableOptions<Key extends string> extends ReadOptions {
  /** Each column with its other names. Case, spaces and punctuation never matter. */
  readonly columns: Readonly<Record<Key, readonly string[]>>;
  readonly required: readonly NoInfer<Key>[];
}

const MAX_UPLOAD_BYTES = 32 * 2 ** 20;

/** A list that a person chose on a screen, so that messages give its name and not the console's scratch path. */
export async function uploaded(path: string): Promise<FileOrBytes> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size > MAX_UPLOAD_BYTES) return path;
  refuseHeldFile(path);
  return { name: basename(path), bytes: await readFile(path) };
}

/** The rows of a list that someone keeps in CSV or xlsx, however they saved it. */
export async function readTable<Key extends string>(
  source: FileOrBytes,
  options: TableOptions<Key>,
): Promise<TableRow<Key>[]> {
  const file = await InputFile.open(source, options);
  const table = findTable(file, await gridsOf(file), headerWith(options.columns, options.required));
  if (!table) {
    const cause = file.size === 0 ? 'the file is empty' : 'no header row was found';
    throw file.refusal(undefined, `${cause}. It needs columns named ${options.required.join(', ')}.`);
  }
  const known = new Set(table.columns.values());
  const unknown = table.header?.filter((name, at) => name !== '' && !known.has(at)) ?? [];
  if (unknown.length > 0) file.warn(table.start, `these columns are passed over: ${unknown.slice(0, 20).join(', ')}.`);
  const rows: Row[] = [];
  const collect = (row: Row): void => {
    if (rows.push(row) > MAX_IMPORT_ROWS) row.refuse(`the list passes the limit of ${MAX_IMPORT_ROWS} rows. Split it.`);
  };
  await Array.fromAsync(readRows(table, collect));
  return rows as TableRow<Key>[];
}
