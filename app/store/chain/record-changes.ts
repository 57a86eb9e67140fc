// Every write to a record adds a link to one hash chain: the row's key, and its digest before and after. The last link
// of a row says what it must read now. A row that was altered behind the console's back and then written again stays
// exposed, because that write's `before` is not the previous link's `after`.

import type { Database } from 'better-sqlite3';
import { isRecordTable, tablesOf } from './coverage.ts';
import { digestOf, Faults, NO_HASH, nameRecord, quoted, type Row, rowsOf, shapeOf } from './rows.ts';

export interface Link {
  readonly id: number;
  readonly hash: string;
}

interface RowState {
  readonly label: string;
  readonly digest: string;
}

/** By table, then by key. */
export type RecordStates = Map<string, Map<string, RowState>>;

type Change = [table: string, key: string, label: string, before: string | null, after: string | null];

const LAST_HASH = `coalesce((SELECT hash FROM record_changes ORDER BY id DESC LIMIT 1), '${NO_HASH}')`;

export function lastChange(db: Database): Link | undefined {
  return db.prepare<[], Link>('SELECT id, hash FROM record_changes ORDER BY id DESC LIMIT 1').get();
}

function linkHash(previous: unknown, ...change: Row): string {
  return digestOf([previous, ...change]);
}

/**
 * Chains whatever this connection writes to records from now on. The triggers are temporary, so that no other
 * program's writes are chained, and a link is undone with the write that it describes.
 */
export function chainRecordWrites(db: Database): void {
  // Or the row that REPLACE removes would fire no trigger.
  db.pragma('recursive_triggers = ON');
  const tables = tablesOf(db).filter(isRecordTable);
  const shapes = tables.map((table) => shapeOf(db, table));
  const options = { varargs: true, safeIntegers: true };
  db.function('row_digest', options, (...row: Row) => digestOf(row));
  db.function('row_key', options, (table: unknown, ...row: Row) => shapes[Number(table)]?.keyOf(row));
  db.function('row_label', options, (table: unknown, ...row: Row) => shapes[Number(table)]?.labelOf(row));
  db.function('link_hash', options, linkHash);
  db.exec(`
    CREATE TEMP VIEW record_writes (table_name, key, label, before, after) AS VALUES (NULL, NULL, NULL, NULL, NULL);
    CREATE TEMP TRIGGER chain_record_write INSTEAD OF INSERT ON record_writes WHEN new.before IS NOT new.after BEGIN
      INSERT INTO record_changes VALUES (NULL, new.table_name, new.key, new.label, new.before, new.after,
        link_hash(${LAST_HASH}, new.table_name, new.key, new.label, new.before, new.after));
    END`);
  for (const [at, table] of tables.entries()) db.exec(triggersOf(table, at, shapes[at]?.columns ?? []));
}

function triggersOf(table: string, number: number, columns: readonly string[]): string {
  const values = (row: string): string => columns.map((column) => `${row}.${quoted(column)}`).join(', ');
  const [before, after] = [`row_digest(${values('old')})`, `row_digest(${values('new')})`];
  const key = (row: string): string => `row_key(${number}, ${values(row)})`;
  const write = (row: string, digests: string, when = 'true'): string =>
    `INSERT INTO record_writes
     SELECT '${table.replaceAll("'", "''")}', ${key(row)}, row_label(${number}, ${values(row)}), ${digests} WHERE ${when};`;
  const on = (event: string, body: string): string =>
    `CREATE TEMP TRIGGER chain_${number}_${event} AFTER ${event} ON main.${quoted(table)} BEGIN ${body} END;`;
  const isRekeyed = `${key('old')} <> ${key('new')}`;
  return [
    on('INSERT', write('new', `NULL, ${after}`)),
    on('DELETE', write('old', `${before}, NULL`)),
    on(
      'UPDATE',
      write('old', `${before}, NULL`, isRekeyed) + write('new', `iif(${isRekeyed}, NULL, ${before}), ${after}`),
    ),
  ].join('\n');
}

/** Every record as it stands. */
export function readRecords(db: Database): RecordStates {
  const states: RecordStates = new Map();
  for (const table of tablesOf(db).filter(isRecordTable)) {
    const { keyOf, labelOf } = shapeOf(db, table);
    const rows = rowsOf(db, `SELECT * FROM ${quoted(table)}`);
    states.set(table, new Map(Array.from(rows, (row) => [keyOf(row), { label: labelOf(row), digest: digestOf(row) }])));
  }
  return states;
}

function* differences(from: RecordStates, to: RecordStates): Generator<Change> {
  for (const table of new Set([...from.keys(), ...to.keys()])) {
    const [was, is] = [from.get(table), to.get(table)];
    for (const [key, { label, digest }] of was ?? []) {
      const now = is?.get(key)?.digest ?? null;
      if (now !== digest) yield [table, key, label, digest, now];
    }
    for (const [key, { label, digest }] of is ?? []) if (!was?.has(key)) yield [table, key, label, null, digest];
  }
}

/** Chains what a migration did, as any other write would be. */
export function chainDifferences(db: Database, from: RecordStates, to: RecordStates): void {
  const insert = db.prepare('INSERT INTO record_changes VALUES (NULL, ?, ?, ?, ?, ?, ?)');
  let hash = lastChange(db)?.hash ?? NO_HASH;
  for (const change of differences(from, to)) {
    hash = linkHash(hash, ...change);
    insert.run(...change, hash);
  }
}

export function checkRecords(db: Database): string[] {
  const faults = new Faults();
  const report = ([table, key, label, before, after]: Change, ending = ''): void => {
    const how = before === null ? 'added outside the console' : after === null ? 'removed' : 'altered';
    faults.add(table, `${nameRecord(table, key, label)} has been ${how}${ending}.`);
  };
  const expected: RecordStates = new Map();
  let previous: Link = { id: 0, hash: NO_HASH };
  const links = db.prepare<[], [number, string, ...Change]>(
    'SELECT id, hash, table_name, key, label, before, after FROM record_changes ORDER BY id',
  );
  for (const [id, hash, ...change] of links.raw().iterate()) {
    const [table, key, label, before, after] = change;
    if (id !== previous.id + 1 || hash !== linkHash(previous.hash, ...change)) {
      faults.add('record_changes', `The chain in record_changes is broken at link ${id}, on ${table} ${key}.`);
    }
    previous = { id, hash };
    if (!isRecordTable(table)) continue;
    const rows = expected.get(table) ?? new Map<string, RowState>();
    expected.set(table, rows);
    const was = rows.get(key);
    if ((was?.digest ?? null) !== before) {
      report([table, key, was?.label ?? label, was?.digest ?? null, before], ', before the console next wrote it');
    }
    if (after === null) rows.delete(key);
    else rows.set(key, { label, digest: after });
  }
  for (const change of differences(expected, readRecords(db))) report(change);
  return faults.list();
}

/** A trading day's date as the console wrote it, which outlives the day's row. */
export function chainedDate(db: Database, dayId: number): string {
  const label = db.prepare<[string], string>(
    "SELECT label FROM record_changes WHERE table_name = 'trading_days' AND key = ?",
  );
  return label.pluck().get(String(dayId)) ?? `trading day ${dayId}`;
}
