import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { refuseHeldFile } from '../../runtime/held-files.ts';
import { writePaced } from '../../runtime/paced-writes.ts';
import type { TableFile } from '../../runtime/parquet/table.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import { syncFolders } from '../../runtime/sync-folders.ts';
import { readDatabase } from '../../store/database.ts';
import { filesOf, type SealedDay, SealedDays } from '../../store/sealed-days.ts';
import { sha256 } from '../../store/sha256.ts';
import { daysWithRemovableRows } from './removal.ts';

export interface DayJob {
  readonly database: string;
  readonly dayId: number;
}

export interface CopiedFile {
  readonly name: string;
  readonly path: string;
  /** The other copies of it, which can go once the database knows of this one. */
  readonly earlier: readonly string[];
}

/** A job: copies a sealed day's files into `root`, and checks the hash of each copy. Nothing is removed. */
export function copyDay({ database, dayId, root }: DayJob & { readonly root: string }): CopiedFile[] {
  const db = readDatabase(database);
  try {
    const day = new SealedDays(db).get(dayId) as SealedDay;
    const copies: CopiedFile[] = [];
    for (const file of filesOf(day)) {
      const [source, path] = [day.folder.pathOf(file.name), join(root, file.name)];
      if (!holds(path, file)) copyFile(day, file, path, root === dirname(database));
      // A kill may have left a copy in the data folder too. Two names for the same file are not two copies.
      const earlier = [source, join(dirname(database), file.name)].filter(
        (other) => existsSync(other) && realpathSync(other) !== realpathSync(path),
      );
      copies.push({ name: file.name, path, earlier });
    }
    syncFolders(root, copies);
    return copies;
  } catch (error) {
    throw explainStoreError(error, root);
  } finally {
    db.close();
  }
}

function copyFile(day: SealedDay, file: TableFile, path: string, mayReplace: boolean): void {
  const bytes = checkedBytes(day, file);
  if (!mayReplace && existsSync(path)) {
    throw new Refusal(`${path} already exists, and is another file. Give each data folder a folder of its own.`);
  }
  const partial = `${path}.partial`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writePaced(partial, bytes);
    if (!holds(partial, file)) throw new Refusal(`${path} did not read back as it was written. Check that disk.`);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** A job: removes the copies that a move left behind, and the day's folders once they are empty. */
export function removeCopies(paths: readonly string[]): void {
  for (const path of paths) rmSync(path, { force: true });
  const tables = new Set(paths.map(dirname));
  for (const folder of [...tables, ...new Set([...tables].map(dirname))]) {
    try {
      rmdirSync(folder);
    } catch {
      // It holds something of someone else's.
    }
  }
}

/** A job: refuses unless each of the day's files is in its place and has its hash. */
export function checkDay({ database, dayId }: DayJob): void {
  const db = readDatabase(database);
  try {
    const day = new SealedDays(db).get(dayId) as SealedDay;
    for (const file of filesOf(day)) checkedBytes(day, file);
  } finally {
    db.close();
  }
}

/** A job. */
export function findRemovable(database: string): number[] {
  const db = readDatabase(database);
  try {
    return daysWithRemovableRows(db);
  } finally {
    db.close();
  }
}

function holds(path: string, file: TableFile): boolean {
  refuseHeldFile(path);
  return existsSync(path) && sha256(readFileSync(path)) === file.sha256;
}

function checkedBytes({ folder }: SealedDay, file: TableFile): Buffer {
  const path = folder.pathOf(file.name);
  if (!existsSync(path)) throw folder.refusal(path, 'is missing');
  const bytes = readFileSync(path);
  if (sha256(bytes) !== file.sha256) throw folder.refusal(path, 'is damaged or has been changed');
  return bytes;
}
