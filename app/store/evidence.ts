// The files that incidents are about. They can be of any size, so they lie beside the database and not in it.
// A backup is one file all the same: it carries them in a table of its own, which a restore unpacks.

import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../runtime/refusal.ts';
import type { Db } from './database.ts';
import { IN_FOLDER } from './layout.ts';
import { SHA256_HEX } from './sha256.ts';

const CHUNK_BYTES = 2 ** 22;

export interface EvidenceFile {
  readonly sha256: string;
  readonly name: string;
}

/** Under its own name, which may be all that gives its date or symbol. */
export function evidencePath(dataDir: string, { sha256, name }: EvidenceFile): string {
  if (!SHA256_HEX.test(sha256) || name !== basename(name) || /^\.{0,2}$/.test(name)) {
    throw new Refusal(`An incident names a file that cannot be in a data folder: ${sha256}/${name}.`);
  }
  return join(dataDir, IN_FOLDER.evidence, sha256, name);
}

export function evidenceFiles(db: Db): EvidenceFile[] {
  return db
    .prepare<[], EvidenceFile>(
      `SELECT DISTINCT value ->> 'sha256' AS sha256, value ->> 'name' AS name
       FROM incidents, json_each(evidence, '$.inputs')`,
    )
    .all();
}

/** From the database if it is a backup, and otherwise from its folder. */
export function* evidenceChunks(db: Db, file: EvidenceFile): Generator<Buffer> {
  if (!isPacked(db)) return yield* fileChunks(evidencePath(dirname(db.name), file));
  yield* db
    .prepare<[string, string], Buffer>('SELECT bytes FROM packed_evidence WHERE sha256 = ? AND name = ? ORDER BY part')
    .pluck()
    .iterate(file.sha256, file.name);
}

export function packEvidence(source: Db, backup: Db): void {
  if (isPacked(backup)) return;
  backup.exec(`CREATE TABLE packed_evidence (
    sha256 TEXT, name TEXT, part INTEGER, bytes BLOB NOT NULL, PRIMARY KEY (sha256, name, part)) STRICT`);
  const insert = backup.prepare('INSERT INTO packed_evidence VALUES (?, ?, ?, ?)');
  for (const file of evidenceFiles(backup)) {
    let part = 0;
    for (const chunk of evidenceChunks(source, file)) insert.run(file.sha256, file.name, part++, chunk);
  }
}

/** `source` may also be a database that a restore set aside, which has its files beside it. */
export function unpackEvidence(source: Db, restored: Db, dataDir: string): void {
  for (const file of evidenceFiles(source)) writeSynced(evidencePath(dataDir, file), evidenceChunks(source, file));
  restored.exec('DROP TABLE IF EXISTS packed_evidence');
}

function isPacked(db: Db): boolean {
  return db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'packed_evidence'").get() !== undefined;
}

/** A missing file has no chunks. */
export function* fileChunks(path: string): Generator<Buffer> {
  if (!existsSync(path)) return;
  const file = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

function writeSynced(path: string, chunks: Iterable<Buffer>): void {
  mkdirSync(dirname(path), { recursive: true });
  const file = openSync(path, 'w');
  try {
    for (const chunk of chunks) writeFileSync(file, chunk);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
