import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import type { Db } from '../../store/database.ts';

/** Gives `work` the path of a temporary copy, for a process that is not the store's one writer. */
export async function withCopyOfStore<Answer>(path: string, work: (copy: string) => Promise<Answer>): Promise<Answer> {
  const folder = mkdtempSync(join(tmpdir(), 'rpi-store-'));
  try {
    const copy = join(folder, 'copy.db');
    tryToCopy(path, copy);
    return await work(copy);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function tryToCopy(path: string, copy: string): void {
  let db: Db | undefined;
  try {
    db = new Database(path, { readonly: true });
    db.prepare('VACUUM INTO ?').run(copy);
  } catch {
    // With no sound store to start from, everything is read afresh.
    rmSync(copy, { force: true });
  } finally {
    db?.close();
  }
}
