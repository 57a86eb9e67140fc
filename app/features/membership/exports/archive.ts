import { appendFileSync, closeSync, openSync } from 'node:fs';
import { Zip, ZipPassThrough } from 'fflate';
import { safeFileName } from '../../../runtime/files.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { explainStoreError } from '../../../runtime/store-error.ts';
import { readDatabase } from '../../../store/database.ts';
import { sha256 } from '../../../store/sha256.ts';
import { verifiedChunksOf } from '../documents/chunks.ts';
import type { ArchiveText } from '../views/file-sections.ts';
import { csvOf } from './csv.ts';
import { type Extract, summaryPdf } from './summary.ts';

export interface ArchiveJob {
  readonly databasePath: string;
  readonly target: string;
  readonly extract: Extract;
  /** From other features. */
  readonly texts: readonly ArchiveText[];
}

interface Entry {
  readonly name: string;
  readonly hash: string;
  readonly chunks: Iterable<Uint8Array>;
}

/** Under the 4 GB at which a zip's offsets run out. */
const MAX_ARCHIVE_BYTES = 4_000_000_000;

const HISTORY_COLUMNS = {
  seq: 'Record',
  time: 'Time',
  actor: 'Who',
  action: 'What',
  subject: 'Subject',
  detail: 'Detail',
  hash: 'Hash',
};

export async function writeArchive({ databasePath, target, extract, texts }: ArchiveJob): Promise<void> {
  const { documents } = extract.file;
  if (documents.reduce((sum, { size }) => sum + size, 0) > MAX_ARCHIVE_BYTES) {
    throw new Refusal('The documents pass the 4 GB that one archive holds. Save them singly, or make a backup.');
  }
  const db = readDatabase(databasePath);
  try {
    const entries = [
      entryOf('summary.pdf', await summaryPdf(extract)),
      entryOf('file.json', Buffer.from(JSON.stringify(extract, null, 2))),
      entryOf('history.csv', Buffer.from(csvOf(HISTORY_COLUMNS, extract.history))),
      ...texts.map(({ name, text }) => entryOf(name, Buffer.from(text))),
      ...documents.map((document) => ({
        name: `documents/${document.id} ${safeFileName(document.name)}`,
        hash: document.sha256,
        chunks: verifiedChunksOf(db, document),
      })),
    ];
    const sums = entries.map(({ name, hash }) => `${hash}  ${name}\n`).join('');
    writeZip(target, [...entries, entryOf('SHA256SUMS', Buffer.from(sums))]);
  } catch (error) {
    throw explainStoreError(error, target);
  } finally {
    db.close();
  }
}

function entryOf(name: string, bytes: Uint8Array): Entry {
  return { name, hash: sha256(bytes), chunks: [bytes] };
}

/** Stored, not compressed: nearly all of it is PDFs and images, which are compressed already. */
function writeZip(target: string, entries: readonly Entry[]): void {
  const descriptor = openSync(target, 'w');
  try {
    const zip = new Zip((error, bytes) => {
      if (error) throw error;
      appendFileSync(descriptor, bytes);
    });
    for (const { name, chunks } of entries) {
      const entry = new ZipPassThrough(name);
      zip.add(entry);
      for (const chunk of chunks) entry.push(chunk);
      entry.push(new Uint8Array(), true);
    }
    zip.end();
  } finally {
    closeSync(descriptor);
  }
}
