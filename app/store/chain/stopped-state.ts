// Working state changes too often to chain, so it is hashed whole at a clean stop and compared at the next start.

import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { hasTable, WORKING_STATE } from './coverage.ts';
import { digestOf, encodeRow, Faults, nameRecord, type Row, rowsOf, shapeOf } from './rows.ts';

type TableState = [table: string, digest: string, checks: Buffer];

/** The one mutable column of a log. */
const OWED = { table: 'port_messages', select: 'SELECT id, owed FROM port_messages WHERE owed' };
/** The counts behind AUTOINCREMENT. The audit trail's is checked with the trail. */
const COUNTS = {
  table: 'sqlite_sequence',
  select: "SELECT * FROM sqlite_sequence WHERE name IS NOT 'audit_trail' ORDER BY name",
};

function partsOf(db: Database): { table: string; select: string }[] {
  const whole = WORKING_STATE.map((table) => ({ table, select: `SELECT * FROM ${table}` }));
  return [...whole, OWED, COUNTS].filter(({ table }) => hasTable(db, table));
}

function stateOf(db: Database, table: string, select: string): TableState {
  const running = createHash('sha256');
  const checks: number[] = [];
  for (const row of rowsOf(db, select)) {
    const encoded = encodeRow(row);
    running.update(encoded);
    checks.push(crc32(encoded));
  }
  return [table, running.digest('hex'), Buffer.from(Uint32Array.from(checks).buffer)];
}

function storedStates(db: Database): TableState[] {
  return db.prepare<[], TableState>('SELECT * FROM stopped_state ORDER BY table_name').raw().all();
}

/** Gives one hash of it all, for the audit trail. */
export function saveStoppedState(db: Database): string {
  clearStoppedState(db);
  const insert = db.prepare('INSERT INTO stopped_state VALUES (?, ?, ?)');
  for (const { table, select } of partsOf(db)) insert.run(...stateOf(db, table, select));
  return digestOf(storedStates(db).flat());
}

export function clearStoppedState(db: Database): void {
  db.prepare('DELETE FROM stopped_state').run();
}

/** `hash` is what the last stop recorded, or undefined if the console has started since. */
export function checkStoppedState(db: Database, hash: string | undefined): string[] {
  const stored = storedStates(db);
  if (hash === undefined) {
    return stored.length === 0 ? [] : ["The audit trail lacks the console's last stop, which stopped_state recalls."];
  }
  const faults = new Faults();
  if (digestOf(stored.flat()) !== hash) faults.add('', 'The hashes in stopped_state are not those of the last stop.');
  for (const { table, select } of partsOf(db)) {
    const [, digest, checks] = stored.find(([name]) => name === table) ?? [];
    if (!checks || stateOf(db, table, select)[1] === digest) continue;
    for (const fault of nameChanges(db, table, rowsOf(db, select), checks)) faults.add(table, fault);
  }
  return faults.list();
}

function* nameChanges(db: Database, table: string, rows: Iterable<Row>, checks: Buffer): Generator<string> {
  const { keyOf } = shapeOf(db, table);
  const known = new Set(new Uint32Array(Uint8Array.from(checks).buffer, 0, checks.length >> 2));
  let changed = 0;
  for (const row of rows) {
    if (known.delete(crc32(encodeRow(row)))) continue;
    changed++;
    yield `${nameRecord(table, keyOf(row) || String(row[0]), '')} has been altered or added since the console stopped.`;
  }
  if (changed === 0 || known.size > changed) {
    yield `Records of ${table} have been removed or altered since the console stopped.`;
  }
}
