// A snapshot only shortens a restart, so one that cannot be read counts as none. There are two. The one made when the
// console stops is in the database, and so in backups. The one made while it runs is a file, because writing a large
// book to the database would hold up commits.

import { mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { EngineSnapshot } from '../../engine/index.ts';
import { writePaced } from '../runtime/paced-writes.ts';
import type { Db } from './database.ts';
import { IN_FOLDER } from './layout.ts';
import { sha256 } from './sha256.ts';

interface SnapshotFile {
  readonly dayId: number;
  /** The journal's text of the last command applied. Its time ties the file to this database and no other. */
  readonly lastCommand: string | undefined;
  readonly snapshot: EngineSnapshot;
}

/** Replaces the snapshot in the database. */
export function saveSnapshotRow(db: Db, dayId: number, snapshot: EngineSnapshot): void {
  const state = JSON.stringify(snapshot);
  db.prepare('DELETE FROM snapshots').run();
  db.prepare('INSERT INTO snapshots VALUES (?, ?, ?, ?)').run(dayId, snapshot.seq, state, sha256(state));
}

/** Replaces the snapshot file in one step. gzip's checksum exposes a file that a power cut tore. */
export function saveSnapshotFile(db: Db, dayId: number, snapshot: EngineSnapshot): void {
  const content: SnapshotFile = { dayId, lastCommand: commandText(db, dayId, snapshot.seq), snapshot };
  const path = filePath(db);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writePaced(`${path}.partial`, gzipSync(JSON.stringify(content), { level: 1 }));
    renameSync(`${path}.partial`, path);
  } finally {
    rmSync(`${path}.partial`, { force: true });
  }
}

export function removeSnapshotFile(db: Db): void {
  rmSync(filePath(db), { force: true });
}

/** The day's readable snapshots, latest first. */
export function* savedSnapshots(db: Db, dayId: number): Generator<EngineSnapshot> {
  const rowSeq = db.prepare<[number], number>('SELECT seq FROM snapshots WHERE day_id = ?').pluck().get(dayId) ?? 0;
  const inFile = readFile(db, dayId);
  if (inFile && inFile.seq > rowSeq) yield inFile;
  const inRow = readRow(db, dayId);
  if (inRow) yield inRow;
}

function readRow(db: Db, dayId: number): EngineSnapshot | undefined {
  try {
    const row = db
      .prepare<[number], { state: string; sha256: string }>('SELECT state, sha256 FROM snapshots WHERE day_id = ?')
      .get(dayId);
    return row && sha256(row.state) === row.sha256 ? JSON.parse(row.state) : undefined;
  } catch {
    return undefined;
  }
}

function readFile(db: Db, dayId: number): EngineSnapshot | undefined {
  try {
    const file: SnapshotFile = JSON.parse(gunzipSync(readFileSync(filePath(db))).toString());
    const lastCommand = file.dayId === dayId ? commandText(db, dayId, file.snapshot.seq) : undefined;
    return lastCommand !== undefined && lastCommand === file.lastCommand ? file.snapshot : undefined;
  } catch {
    return undefined;
  }
}

function commandText(db: Db, dayId: number, seq: number): string | undefined {
  const command = db.prepare<[number, number], string>('SELECT command FROM journal WHERE day_id = ? AND seq = ?');
  return command.pluck().get(dayId, seq);
}

function filePath(db: Db): string {
  return join(dirname(db.name), IN_FOLDER.snapshot);
}
