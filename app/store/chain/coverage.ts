// How each table is proved. A table that is not named here is a record, and needs only a primary key.

import type { Database } from 'better-sqlite3';

/** Tables that only gain rows, at the rate of trading. They are hashed in blocks, and may gain only nullable columns. */
export const LOGS = {
  journal: { position: 'seq', mutable: [], noun: 'Command', title: 'the journal' },
  port_messages: { position: 'id', mutable: ['owed'], noun: 'Message', title: 'the port messages' },
} as const;

export type LogName = keyof typeof LOGS;
export const LOG_NAMES = Object.keys(LOGS) as readonly LogName[];

/** Tables that change with every message, and whose history is no record. They are hashed at each clean stop. */
export const WORKING_STATE: readonly string[] = [
  'feed_sequences',
  'finished_orders',
  'lockouts',
  'order_times',
  'port_fills',
  'port_orders',
  'port_sessions',
  'sign_in_failures',
  'spent_cl_ord_ids',
];

/** Tables that are not proved, since the console makes them again from the records when they are emptied. */
export const REBUILT: readonly string[] = ['market_checkpoint', 'market_index'];

/** The proofs themselves. */
const PROOFS: readonly string[] = ['audit_trail', 'log_blocks', 'record_changes', 'stopped_state'];

/** Only a backup has these. */
export const BACKUP_TABLES = { packed: 'packed_evidence', incremental: 'incremental_backup' } as const;

export function isRecordTable(table: string): boolean {
  const others = [LOG_NAMES, WORKING_STATE, REBUILT, PROOFS, Object.values(BACKUP_TABLES)];
  return !table.startsWith('sqlite_') && !others.some((tables: readonly string[]) => tables.includes(table));
}

export function tablesOf(db: Database): string[] {
  const tables = "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' ORDER BY name";
  return db.prepare<[], string>(tables).pluck().all();
}

export function hasTable(db: Database, table: string): boolean {
  return db.prepare('SELECT 1 FROM sqlite_schema WHERE name = ?').get(table) !== undefined;
}

/** False for a database from before records were chained. */
export function isChained(db: Database): boolean {
  return hasTable(db, 'record_changes');
}
