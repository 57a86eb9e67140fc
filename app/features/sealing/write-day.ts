import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  GROUP_ROWS,
  PART_COMMANDS,
  type PartEntry,
  partName,
  symbolOf,
  writePart,
} from '../../formats/parquet/part-writer.ts';
import type { JobContext } from '../../runtime/jobs/jobs.ts';
import type { Part } from '../../runtime/parquet/part.ts';
import { Rows, TableWriter } from '../../runtime/parquet/table-writer.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import { syncFolders } from '../../runtime/sync-folders.ts';
import { parseTime } from '../../runtime/time/instant.ts';
import { type Db, readDatabase } from '../../store/database.ts';
import { Journal, type TradingDay } from '../../store/journal.ts';
import { IN_FOLDER } from '../../store/layout.ts';
import { filesOf, type MessagePart, type SealedContents, type SealedDay, SealedDays } from '../../store/sealed-days.ts';
import type { StoredEntry } from '../../store/sealed-journal.ts';
import { type IdRange, MESSAGE_COLUMNS, type SealedMessage } from '../../store/sealed-messages.ts';
import { rowsOf, type SealedTable } from '../../store/sealed-rows.ts';

export interface WriteDayJob {
  readonly database: string;
  readonly day: TradingDay;
}

const PAGE = 1_000;
const MESSAGE_PART_BYTES = 8 * 2 ** 20;

/** Two journals may have one date, so the name has the id too. */
export function folderOf({ day, id }: TradingDay): string {
  return `${IN_FOLDER.sealed}/${day}-${id}`;
}

/** A job: writes an ended day's files, and compares every row read back from them. The database is only read. */
export function writeDay({ database, day }: WriteDayJob, { report }: JobContext<number>): SealedContents {
  const dataDir = dirname(database);
  using closing = new DisposableStack();
  const db = closing.adopt(readDatabase(database), (opened) => opened.close());
  if (new SealedDays(db).has(day.id)) throw new Refusal(`${day.day} is already sealed.`);
  const removeFiles = (): void => rmSync(join(dataDir, folderOf(day)), { recursive: true, force: true });
  try {
    removeFiles();
    const contents = { ...writeJournal(db, dataDir, day, report), messageParts: writeMessages(db, dataDir, day) };
    syncFolders(dataDir, filesOf(contents));
    const folder = {
      pathOf: (name: string): string => join(dataDir, name),
      refusal: (path: string, fault: string): Error => new Refusal(`${path} ${fault}.`),
    };
    for (const table of ['journal', 'port_messages'] as const)
      compare(db, table, { ...contents, dayId: day.id, folder });
    return contents;
  } catch (error) {
    removeFiles();
    throw explainStoreError(error, join(dataDir, folderOf(day)));
  }
}

/** A page at a time, so that no long read keeps the write-ahead log growing. */
function* storedRows(db: Db, table: SealedTable, dayId: number): Generator<unknown[]> {
  const [key, keyAt] = table === 'journal' ? ['seq', 1] : ['id', 0];
  const columns = db.prepare<[string], string>("SELECT name FROM pragma_table_info(?) WHERE name != 'owed'");
  const page = db
    .prepare<[number, unknown], unknown[]>(
      `SELECT ${columns.pluck().all(table).join()} FROM ${table}
       WHERE day_id = ? AND ${key} > ? ORDER BY ${key} LIMIT ${PAGE}`,
    )
    .raw();
  for (
    let rows = page.all(dayId, Number.MIN_SAFE_INTEGER);
    rows.length > 0;
    rows = page.all(dayId, rows.at(-1)?.[keyAt])
  ) {
    yield* rows;
  }
}

function writeJournal(
  db: Db,
  dataDir: string,
  day: TradingDay,
  report: (share: number) => void,
): Omit<SealedContents, 'messageParts'> {
  const lastSeq = new Journal(db).lastSeq(day.id);
  const parts: Part[] = [];
  const tied = new Set<string>();
  let entries: PartEntry[] = [];
  let expected = 1;
  for (const row of storedRows(db, 'journal', day.id)) {
    const entry = parseRow(row);
    if (entry?.seq !== expected) throw new Refusal(`Its journal lacks command ${expected}, or cannot be read there.`);
    expected++;
    for (const symbol of symbolsTiedBy(entry)) tied.add(symbol);
    entries.push({ ...entry, time: parseTime(entry.command.time) });
    if (entries.length < PART_COMMANDS && entry.seq < lastSeq) continue;
    parts.push(
      writePart(dataDir, (table) => `${folderOf(day)}/${table}/${partName(parts.length + 1)}`, day.id, entries),
    );
    entries = [];
    report(entry.seq / lastSeq);
  }
  return { parts, tiedSymbols: [...tied] };
}

function parseRow(row: readonly unknown[]): StoredEntry | undefined {
  const [, seq, source, command, events] = row as [number, number, string, string, string];
  try {
    return { seq, source, command: JSON.parse(command), events: JSON.parse(events) };
  } catch {
    return undefined;
  }
}

/** An id may be a duplicate because it is live in another symbol, and one command's trades are numbered across symbols. */
function symbolsTiedBy(entry: StoredEntry): string[] {
  const symbol = symbolOf(entry);
  return entry.events.flatMap((event) => {
    if (symbol === undefined) return event.type === 'trade' ? event.symbol : [];
    return event.type === 'rejected' && event.reason === 'duplicate-id' ? symbol : [];
  });
}

function writeMessages(db: Db, dataDir: string, day: TradingDay): MessagePart[] {
  const portNames = new Map(db.prepare<[], [number, string]>('SELECT id, name FROM ports').raw().all());
  const names = Object.keys(MESSAGE_COLUMNS);
  const stored = storedRows(db, 'port_messages', day.id) as Generator<SealedMessage[keyof SealedMessage][]>;
  const parts: MessagePart[] = [];
  for (let next = stored.next(); !next.done; ) {
    const table = new TableWriter<IdRange>(MESSAGE_COLUMNS);
    const firstId = next.value[0] as number;
    let [lastId, count] = [firstId, 0];
    while (!next.done && table.size < MESSAGE_PART_BYTES) {
      const rows = new Rows();
      const groupFirstId = next.value[0] as number;
      for (; !next.done && rows.count < GROUP_ROWS; next = stored.next()) {
        rows.add();
        for (const [at, value] of next.value.entries()) rows.set(names[at] as string, value);
        rows.set('portName', portNames.get(next.value[1] as number));
        lastId = next.value[0] as number;
      }
      table.addGroup(rows, [groupFirstId, lastId]);
      count += rows.count;
    }
    const file = table.save(dataDir, `${folderOf(day)}/messages/${partName(parts.length + 1)}`);
    parts.push({ firstId, lastId, count, file });
  }
  return parts;
}

function compare(db: Db, table: SealedTable, day: SealedDay): void {
  const readBack = rowsOf(day, table);
  let count = 0;
  const differs = (): Refusal =>
    new Refusal(`Row ${count + 1} of its ${table} table did not read back as it is stored.`);
  for (const row of storedRows(db, table, day.dayId)) {
    const other: unknown[] | undefined = readBack.next().value;
    const isSame = row.every((value, at) => value === other?.[at] || isDeepStrictEqual(value, other?.[at]));
    if (!isSame || other?.length !== row.length) throw differs();
    count++;
  }
  if (!readBack.next().done) throw differs();
}
