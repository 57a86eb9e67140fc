// A backup is a copy of the database with the kept files. A full one carries them in a table of its own, so that it is
// one file. Incremental ones lie together in a folder and share one copy of each file, by hash.

import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { discard } from '../runtime/discard.ts';
import { messageOf, Refusal } from '../runtime/refusal.ts';
import { explainStoreError } from '../runtime/store-error.ts';
import { syncFolders } from '../runtime/sync-folders.ts';
import { BACKUP_TABLES } from './chain/coverage.ts';
import { type Db, databasePath, readDatabase } from './database.ts';
import { lockFolder } from './folder-lock.ts';
import { fileChunks, homeOf, KEPT_FOLDERS, keptChunks, keptFiles, SHARED_FILES, sharedPlaceOf } from './kept-files.ts';
import { IN_FOLDER } from './layout.ts';
import { formatVersionOf } from './migrations.ts';
import { sha256OfChunks } from './sha256.ts';
import { whileUnfinished } from './unfinished-restore.ts';
import { checkPages } from './verify.ts';

export interface BackupOptions {
  /** Copies only the kept files that earlier backups in the target's folder lack. */
  readonly incremental?: boolean;
  /** A folder on the target's disk in which to write the copy until it is whole. */
  readonly staging?: string;
}

/** Copies the records as of one instant. A running console goes on undisturbed. */
export function backUp(source: string, target: string, { incremental, staging }: BackupOptions = {}): void {
  if (existsSync(target)) throw new Refusal(`${target} already exists. Name a new file for the backup.`);
  const addFiles = (from: Db, backup: Db): void =>
    incremental ? shareFiles(from, backup, dirname(target)) : packFiles(from, backup);
  try {
    renameSync(copyBeside(source, target, addFiles, staging), target);
    syncFolders(dirname(target), []);
  } catch (error) {
    throw explainStoreError(error, target);
  }
}

function packFiles(source: Db, backup: Db): void {
  backup.exec(`CREATE TABLE ${BACKUP_TABLES.packed} (
    sha256 TEXT, name TEXT, part INTEGER, bytes BLOB NOT NULL, PRIMARY KEY (sha256, name, part)) STRICT`);
  // Two kept files may have the same name and bytes.
  const insert = backup.prepare(`INSERT OR IGNORE INTO ${BACKUP_TABLES.packed} VALUES (?, ?, ?, ?)`);
  for (const file of keptFiles(backup)) {
    let part = 0;
    for (const chunk of keptChunks(source, file)) insert.run(file.sha256, basename(file.path), part++, chunk);
  }
}

function shareFiles(source: Db, backup: Db, folder: string): void {
  for (const file of keptFiles(backup)) {
    const place = sharedPlaceOf(folder, file);
    // A copy that has decayed is made again, which mends the earlier backups too.
    if (!existsSync(place) || sha256OfChunks(fileChunks(place)) !== file.sha256)
      writeSynced(place, keptChunks(source, file));
  }
  const names = keptFiles(backup).map(({ sha256, path }) => ({ name: `${SHARED_FILES}/${sha256}/${basename(path)}` }));
  syncFolders(folder, names);
  backup.exec(`CREATE TABLE ${BACKUP_TABLES.incremental} (unused INTEGER) STRICT`);
}

/** Always the same, so that a restore clears what a killed one left. */
const STAGING = 'restore.partial';

/** What belongs to one database, and so must never be mixed with another's. */
const RECORDS = [...KEPT_FOLDERS, IN_FOLDER.derived, ...['-wal', '-shm', ''].map((end) => IN_FOLDER.database + end)];

/** Brings a backup into a data folder. What was there is set aside, never deleted, and its new place is returned. */
export function restore(backup: string, dataDir: string, overwrite: boolean, stamp: string): string | undefined {
  using cleanup = new DisposableStack();
  cleanup.defer(lockFolder(dataDir));
  const holdsRecords = recordsIn(dataDir).length > 0;
  if (holdsRecords && !overwrite) {
    throw new Refusal(`${dataDir} already holds records. Restore to another folder, or add --overwrite.`);
  }
  const staging = join(dataDir, STAGING);
  try {
    rmSync(staging, { recursive: true, force: true });
    // The source may also be a database that a restore set aside, which has its files beside it.
    const copy = copyBeside(backup, databasePath(staging), (source) => {
      for (const file of keptFiles(source)) writeSynced(homeOf(staging, file), keptChunks(source, file));
      syncFolders(
        staging,
        keptFiles(source).map(({ path }) => ({ name: path })),
      );
    });
    renameSync(copy, databasePath(staging));
    const aside = holdsRecords ? join(dataDir, `replaced-${stamp}`) : undefined;
    whileUnfinished(dataDir, () => {
      if (aside) moveRecords(dataDir, aside);
      moveRecords(staging, dataDir);
    });
    return aside;
  } catch (error) {
    throw explainStoreError(error, dataDir);
  } finally {
    discard(staging);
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
function copyBeside(
  source: string,
  target: string,
  finish: (source: Db, copy: Db) => void,
  folder = dirname(target),
): string {
  const copy = join(folder, `${basename(target)}.partial`);
  const db = readDatabase(source);
  try {
    if (formatVersionOf(db) === 0) throw new Refusal(`${source} is empty, so there is nothing to copy.`);
    const [damage] = checkPages(db);
    if (damage) throw new Refusal(`${source} was not copied. ${damage}`);
    mkdirSync(dirname(target), { recursive: true });
    rmSync(copy, { force: true });
    db.prepare('VACUUM INTO ?').run(copy);
    amend(copy, (amended) => {
      for (const table of Object.values(BACKUP_TABLES)) amended.exec(`DROP TABLE IF EXISTS ${table}`);
      finish(db, amended);
    });
    const file = openSync(copy, 'r+');
    try {
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    return copy;
  } catch (error) {
    discard(copy);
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

/** Syncs each chunk, since one large sync would hold up a running console's commits on the same disk. */
function writeSynced(path: string, chunks: Iterable<Buffer>): void {
  mkdirSync(dirname(path), { recursive: true });
  const file = openSync(`${path}.partial`, 'w');
  try {
    for (const chunk of chunks) {
      writeFileSync(file, chunk);
      fsyncSync(file);
    }
  } finally {
    closeSync(file);
  }
  renameSync(`${path}.partial`, path);
}
