import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, Refusal } from '../refusal.ts';
import { databasePath, readDatabase } from './database.ts';
import { explainStoreFault } from './faults.ts';
import { lockFolder } from './folder-lock.ts';
import { formatVersionOf } from './migrations.ts';
import { checkPages } from './verify.ts';

/** Copies the database as of one instant into a single file. A running console goes on undisturbed. */
export function backUp(source: string, target: string): void {
  if (existsSync(target)) throw new Refusal(`${target} already exists. Name a new file for the backup.`);
  renameSync(copyBeside(source, target), target);
}

/** Brings a backup into a data folder. What was there is set aside, never deleted, and its new place is returned. */
export function restore(backup: string, dataDir: string, overwrite: boolean, stamp: string): string | undefined {
  const unlock = lockFolder(dataDir);
  try {
    const target = databasePath(dataDir);
    const present = ['', '-wal', '-shm'].map((suffix) => target + suffix).filter((path) => existsSync(path));
    if (present.length > 0 && !overwrite) {
      throw new Refusal(`${dataDir} already holds records. Restore to another folder, or add --overwrite.`);
    }
    const copy = copyBeside(backup, target);
    const aside = present.length > 0 ? join(dataDir, `replaced-${stamp}`) : undefined;
    if (aside) {
      mkdirSync(aside);
      for (const path of present)
        renameSync(
          path,
          path.replace(target, () => databasePath(aside)),
        );
    }
    renameSync(copy, target);
    return aside;
  } finally {
    unlock();
  }
}

/** A checked and synced copy under a temporary name, so that a half-written file is never taken for a backup. */
function copyBeside(source: string, target: string): string {
  const copy = `${target}.partial`;
  const db = readDatabase(source);
  try {
    if (formatVersionOf(db) === 0) throw new Refusal(`${source} is empty, so there is nothing to copy.`);
    const [damage] = checkPages(db);
    if (damage) throw new Refusal(`${source} was not copied. ${damage}`);
    mkdirSync(dirname(target), { recursive: true });
    rmSync(copy, { force: true });
    db.prepare('VACUUM INTO ?').run(copy);
    const file = openSync(copy, 'r+');
    fsyncSync(file);
    closeSync(file);
    return copy;
  } catch (error) {
    if (existsSync(copy)) rmSync(copy);
    throw explainStoreFault(error, /malformed|not a database/.test(messageOf(error)) ? source : target);
  } finally {
    db.close();
  }
}
