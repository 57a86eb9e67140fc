import Database from 'better-sqlite3';
import { type Db, SYNC_PRAGMAS } from './database.ts';

const MAX_PASSES = 100;

/** How many pages of the write-ahead log have yet to be copied into the database. */
export function walBacklog(db: Db): number {
  const [{ log, checkpointed }] = db.pragma('wal_checkpoint(NOOP)') as [{ log: number; checkpointed: number }];
  return log - checkpointed;
}

/** A job: copies the log into the database without blocking the writer. False if a reader or another copy is in the way. */
export function drainWal(path: string): boolean {
  const db = new Database(path, { fileMustExist: true });
  try {
    for (const pragma of SYNC_PRAGMAS) db.pragma(pragma);
    // SQLite syncs the database only after a pass that no commit overtook. Until then the writer would pay for it.
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const [{ busy }] = db.pragma('wal_checkpoint(PASSIVE)') as [{ busy: number }];
      if (!busy && walBacklog(db) === 0) return true;
    }
    return false;
  } finally {
    db.close();
  }
}
