import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { holdFiles } from '../runtime/held-files.ts';
import { Refusal } from '../runtime/refusal.ts';
import { explainStoreError } from '../runtime/store-error.ts';
import { IN_FOLDER } from './layout.ts';

/**
 * Makes this process the folder's only writer, and returns a function that releases the lock.
 * The lock is the operating system's, taken through SQLite, so a crash leaves no stale lock behind.
 */
export function lockFolder(dataDir: string): () => void {
  let lock: Database.Database | undefined;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    lock = new Database(join(dataDir, IN_FOLDER.lock), { timeout: 0 });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    const release = holdFiles([lock.name]);
    return () => {
      lock?.close();
      release();
    };
  } catch (error) {
    lock?.close();
    if (error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY') {
      throw new Refusal(`Another RPI Console is using ${dataDir}. Close it, or choose another folder with --data-dir.`);
    }
    throw explainStoreError(error, dataDir);
  }
}
