import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf, Refusal } from '../runtime/refusal.ts';
import { explainStoreError } from '../runtime/store-error.ts';
import { type Db, databasePath, readDatabase } from './database.ts';
import { packEvidence, unpackEvidence } from './evidence.ts';
import { lockFolder } from './folder-lock.ts';
import { IN_FOLDER } from './layout.ts';
import { formatVersionOf } from './migrations.ts';
import { checkPages } from './verify.ts';

/** Copies the records as of one instant into a single file. A running console goes on undisturbed. */
export function backUp(source: string, target: string): void {
  if (existsSync(target)) throw new Refusal(`${target} already exists. Name a new file for the backup.`);
  renameSync(copyBeside(source, target, packEvidence), target);
}

/** What belongs to one database, and so must never be mixed with another's. */
const RECORDS = [IN_FOLDER.evidence, IN_FOLDER.derived, ...['-wal', '-shm', ''].map((end) => IN_FOLDER.database + end)];

/** Brings a backup into a data folder. What was there is set aside, never deleted, and its new place is returned. */
export function restore(backup: string, dataDir: string, overwrite: boolean, stamp: string): string | undefined {
  const unlock = lockFolder(dataDir);
  const staging = join(dataDir, `restoring-${randomUUID()}`);
  try {
    const holdsRecords = recordsIn(dataDir).length > 0;
    if (holdsRecords && !overwrite) {
      throw new Refusal(`${dataDir} already holds records. Restore to another folder, or add --overwrite.`);
    }
    const copy = copyBeside(backup, databasePath(staging), (source, db) => unpackEvidence(source, db, staging));
    renameSync(copy, databasePath(staging));
    const aside = holdsRecords ? join(dataDir, `replaced-${stamp}`) : undefined;
    if (aside) moveRecords(dataDir, aside);
    moveRecords(staging, dataDir);
    return aside;
  } finally {
    rmSync(staging, { recursive: true, force: true });
    unlock();
  }
}

function recordsIn(folder: string): string[] {
  return RECORDS.filter((name) => existsSync(join(folder, name)));
}

function moveRecords(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of recordsIn(from)) renameSync(join(from, name), join(to, name));
}

/** A checked and synced copy under a temporary name, so that a half-written file is never taken for a backup. */
function copyBeside(source: string, target: string, finish: (source: Db, copy: Db) => void): string {
  const copy = `${target}.partial`;
  const db = readDatabase(source);
  try {
    if (formatVersionOf(db) === 0) throw new Refusal(`${source} is empty, so there is nothing to copy.`);
    const [damage] = checkPages(db);
    if (damage) throw new Refusal(`${source} was not copied. ${damage}`);
    mkdirSync(dirname(target), { recursive: true });
    rmSync(copy, { force: true });
    db.prepare('VACUUM INTO ?').run(copy);
    amend(copy, (amended) => finish(db, amended));
    const file = openSync(copy, 'r+');
    fsyncSync(file);
    closeSync(file);
    return copy;
  } catch (error) {
    if (existsSync(copy)) rmSync(copy);
    throw explainStoreError(error, /malformed|not a database/.test(messageOf(error)) ? source : target);
  } finally {
    db.close();
  }
}

function amend(path: string, change: (db: Db) => void): void {
  const db = new Database(path);
  try {
    db.transaction(change)(db);
  } finally {
    db.close();
  }
}
