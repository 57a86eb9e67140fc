// Records that lie beside the database, because they can be of any size: evidence, feed captures and sealed days.
// The database holds each one's hash.

import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { Refusal } from '../runtime/refusal.ts';
import { BACKUP_TABLES, hasTable } from './chain/coverage.ts';
import type { Db } from './database.ts';
import { evidenceFiles } from './evidence.ts';
import { IN_FOLDER } from './layout.ts';
import { SHA256_HEX, sha256OfChunks } from './sha256.ts';

const CHUNK_BYTES = 2 ** 20;

export const KEPT_FOLDERS: readonly string[] = [IN_FOLDER.evidence, IN_FOLDER.captures, IN_FOLDER.sealed];

/** Where incremental backups keep their files, beside the databases. */
export const SHARED_FILES = 'files';

/** What a file manager leaves in any folder that it shows. */
const CLUTTER = /^(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

export interface KeptFile {
  /** From the data folder, with `/` between its parts. */
  readonly path: string;
  readonly sha256: string;
  /** Unknown for evidence. */
  readonly size?: number;
  /** Still being written: the hash is of its first `size` bytes. */
  readonly growing?: boolean;
  /** Where it lies, if it was moved out of the data folder. */
  readonly location?: string | null;
}

/** Makes a file a record, or updates its hash. `verify` then checks it, and backups carry it. Sync the file first. */
export function keepFile(db: Db, { path, size, sha256, growing }: KeptFile & { readonly size: number }): void {
  db.prepare(
    `INSERT INTO kept_files VALUES (?, ?, ?, ?, NULL)
     ON CONFLICT DO UPDATE SET size = excluded.size, sha256 = excluded.sha256, growing = excluded.growing`,
  ).run(path, size, sha256, Number(growing ?? false));
}

/** Notes that the file now lies at `location`, or in the data folder again. It moves no bytes. */
export function moveKeptFile(db: Db, path: string, location: string | null): void {
  db.prepare('UPDATE kept_files SET location = ? WHERE path = ?').run(location, path);
}

export function keptFiles(db: Db): KeptFile[] {
  const evidence = evidenceFiles(db).map(({ sha256, name }) => ({
    path: `${IN_FOLDER.evidence}/${sha256}/${name}`,
    sha256,
  }));
  if (!hasTable(db, 'kept_files')) return evidence;
  const rows = db.prepare<[], Omit<KeptFile, 'growing'> & { growing: number }>('SELECT * FROM kept_files').all();
  return [...evidence, ...rows.map((row) => ({ ...row, growing: row.growing === 1 }))];
}

/** Where to read the kept file that `path` names. */
export function keptFilePath(db: Db, path: string): string {
  const file = db.prepare<[string], KeptFile>('SELECT path, sha256, location FROM kept_files WHERE path = ?').get(path);
  if (!file) throw new Refusal(`${path} is not among the data folder's kept files.`);
  return placeOf(db, file);
}

export function placeOf(db: Db, file: KeptFile): string {
  const folder = dirname(db.name);
  if (hasTable(db, BACKUP_TABLES.incremental)) return sharedPlaceOf(folder, file);
  const home = homeOf(folder, file);
  // A restore brings a moved file home.
  return file.location && !existsSync(home) ? file.location : home;
}

export function homeOf(dataDir: string, file: KeptFile): string {
  return join(dataDir, ...checkedParts(file));
}

export function sharedPlaceOf(backupFolder: string, file: KeptFile): string {
  return join(backupFolder, SHARED_FILES, file.sha256, ...checkedParts(file).slice(-1));
}

/** A database may come from anywhere, so its paths must not lead out of the folder. */
function checkedParts({ path, sha256 }: KeptFile): string[] {
  const parts = path.split('/');
  const isPlain = parts.every((part) => part === basename(part) && !/^\.{0,2}$/.test(part));
  if (isPlain && parts.length > 1 && KEPT_FOLDERS.includes(parts[0] ?? '') && SHA256_HEX.test(sha256)) return parts;
  throw new Refusal(`The records name a file that cannot be in a data folder: ${path}.`);
}

export function isPacked(db: Db): boolean {
  return hasTable(db, BACKUP_TABLES.packed);
}

/** From the database if it is a one-file backup, and otherwise from disk. A missing file has no chunks. */
export function* keptChunks(db: Db, file: KeptFile): Generator<Buffer> {
  if (!isPacked(db)) return yield* fileChunks(placeOf(db, file), file.growing ? file.size : undefined);
  yield* db
    .prepare<[string, string], Buffer>('SELECT bytes FROM packed_evidence WHERE sha256 = ? AND name = ? ORDER BY part')
    .pluck()
    .iterate(file.sha256, basename(file.path));
}

/** A missing file has no chunks. */
export function* fileChunks(path: string, limit = Number.POSITIVE_INFINITY): Generator<Buffer> {
  if (!existsSync(path)) return;
  const file = openSync(path, 'r');
  try {
    for (let left = limit; left > 0; ) {
      const chunk = Buffer.allocUnsafe(Math.min(left, CHUNK_BYTES));
      const length = readSync(file, chunk);
      if (length === 0) return;
      left -= length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

export function checkKeptFiles(db: Db): string[] {
  return keptFiles(db).flatMap((file) => {
    if (sha256OfChunks(keptChunks(db, file)) === file.sha256) return [];
    if (file.size === undefined) return [`An incident's copy of ${basename(file.path)} is missing or altered.`];
    if (isPacked(db)) return [`The file ${file.path} is missing or altered.`];
    const place = placeOf(db, file);
    return [`The file ${file.path} ${existsSync(place) ? 'has been altered' : `is missing from ${dirname(place)}`}.`];
  });
}

/** The paths of the files in one of `KEPT_FOLDERS`. */
export function filesIn(dataDir: string, folder: string): string[] {
  if (!statSync(join(dataDir, folder), { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(join(dataDir, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && !CLUTTER.test(entry.name))
    .map((entry) => relative(dataDir, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
}

/** Files that lie among the kept ones but are no record, as a crash can leave them. */
export function strayFiles(db: Db): string[] {
  if (isPacked(db) || basename(db.name) !== IN_FOLDER.database) return [];
  const kept = new Set(keptFiles(db).map(({ path }) => path));
  return KEPT_FOLDERS.flatMap((folder) => filesIn(dirname(db.name), folder)).filter((path) => !kept.has(path));
}
