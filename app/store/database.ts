import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { Refusal } from '../runtime/refusal.ts';
import { explainStoreError } from '../runtime/store-error.ts';
import { type Clock, systemClock } from '../runtime/time/clock.ts';
import { chainRecordWrites } from './chain/record-changes.ts';
import { IN_FOLDER } from './layout.ts';
import { assertReadable, FORMAT_VERSION, migrate } from './migrations.ts';
import { refuseUnfinishedRestore } from './unfinished-restore.ts';
import { provingMigrations } from './upgrade.ts';

export type Db = Database.Database;
export type Statement<Parameters extends unknown[] = unknown[], Row = unknown> = Database.Statement<Parameters, Row>;

/** For every connection that writes. Without `fullfsync`, macOS calls a write done while it is in the drive's cache. */
export const SYNC_PRAGMAS = ['synchronous = FULL', 'fullfsync = ON'] as const;

export function databasePath(dataDir: string): string {
  return join(dataDir, IN_FOLDER.database);
}

/** Opens the folder's database for its one writer, creating or upgrading it. The caller holds the folder's lock. */
export function openDatabase(dataDir: string, clock: Clock = systemClock): Db {
  refuseUnfinishedRestore(dataDir);
  return connect(databasePath(dataDir), {}, (db) => {
    // Before anything is written: a file that we refuse stays exactly as it was.
    assertReadable(db);
    // So that sealing can give pages back. It takes effect only in a new file.
    if (db.pragma('page_count', { simple: true }) === 0) db.pragma('auto_vacuum = INCREMENTAL');
    db.pragma('journal_mode = WAL');
    for (const pragma of SYNC_PRAGMAS) db.pragma(pragma);
    db.pragma('foreign_keys = ON');
    db.pragma('temp_store = MEMORY');
    migrate(db, FORMAT_VERSION, provingMigrations(db, clock));
    chainRecordWrites(db);
  });
}

/** A connection that only reads, for workers and the command line. It never holds up a running console. */
export function readDatabase(path: string): Db {
  if (!existsSync(path)) throw new Refusal(`There is no console database at ${path}.`);
  // SQLite would report an I/O error, which reads as a failing disk.
  if (statSync(path).isDirectory()) throw new Refusal(`${path} is a folder. Name a database file, which ends in .db.`);
  return connect(path, { readonly: true }, assertReadable);
}

function connect(path: string, options: Database.Options, prepare: (db: Db) => void): Db {
  let db: Db | undefined;
  try {
    db = new Database(path, options);
    prepare(db);
    return db;
  } catch (error) {
    db?.close();
    throw explainStoreError(error, path);
  }
}
