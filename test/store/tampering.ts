import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll } from 'vitest';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { databasePath } from '../../app/store/database.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A connection of the kind that another program would open, with every guard off. */
export function tamper(dataDir: string, sql = '') {
  const db = new Database(databasePath(dataDir));
  db.pragma('foreign_keys = OFF');
  db.pragma('ignore_check_constraints = ON');
  for (const name of db.prepare("SELECT name FROM sqlite_schema WHERE type = 'trigger'").pluck().all()) {
    db.exec(`DROP TRIGGER ${name}`);
  }
  return db.exec(sql);
}

export const faultsOf = (dataDir: string, head?: string) => verifyDatabase(databasePath(dataDir), head).faults;

/** Runs `write` once for the file, and gives each caller a copy of the stopped folder. */
export function stoppedCopies(write: () => Promise<string>) {
  let original: string | undefined;
  afterAll(() => original && rmSync(original, { recursive: true }));
  return async () => {
    if (!original) {
      const written = await write();
      original = mkdtempSync(join(tmpdir(), 'rpi-original-'));
      cpSync(written, original, { recursive: true });
    }
    const copy = scratchFolder();
    cpSync(original, copy, { recursive: true });
    return copy;
  };
}
