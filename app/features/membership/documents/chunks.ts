import { createHash, randomUUID } from 'node:crypto';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Db } from '../../../store/database.ts';
import type { Venue } from '../../../venue/venue.ts';
import type { Stored } from '../records/records.ts';
import { MAX_DOCUMENT_BYTES } from '../records/vocabulary.ts';

/** One commit's share of a document: the most that an order ever waits behind. */
export const CHUNK_BYTES = 256 * 1024;

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export function assertStorable(name: string, size: number): void {
  if (size === 0) throw new Refusal(`${name} is empty. Check the file and attach it again.`);
  if (size > MAX_DOCUMENT_BYTES) throw new Refusal(`${name} is larger than the limit of 100 MB for a document.`);
}

/** Bytes that are put in the database ahead of the transaction that files them. */
export class Staging {
  readonly #db: Db;
  readonly #venue: Venue;
  readonly #contents: string[] = [];

  constructor(db: Db, venue: Venue) {
    this.#db = db;
    this.#venue = venue;
  }

  async store(name: string, chunks: Chunks): Promise<Stored> {
    const content = randomUUID();
    this.#contents.push(content);
    const insert = this.#db.prepare('INSERT INTO document_chunks VALUES (?, ?, ?)');
    const hash = createHash('sha256');
    let size = 0;
    for await (const chunk of chunks) {
      const position = size;
      size += chunk.length;
      // A file may still be growing.
      assertStorable(name, size);
      hash.update(chunk);
      await this.#venue.transact(() => insert.run(content, position, chunk));
    }
    assertStorable(name, size);
    return { name, size, content, sha256: hash.digest('hex') };
  }

  /** What cannot be removed now, as on a full disk, is swept at the next start. */
  async discard(): Promise<void> {
    await remove(this.#db, this.#venue, this.#contents).catch(() => undefined);
  }
}

/** Removes bytes that were staged and never filed, as a crash leaves them. */
export function sweepChunks(db: Db, venue: Venue): Promise<void> {
  const unfiled = db.prepare<[], string>('SELECT content FROM document_chunks EXCEPT SELECT content FROM documents');
  return remove(db, venue, unfiled.pluck().all());
}

async function remove(db: Db, venue: Venue, contents: readonly string[]): Promise<void> {
  const removeSome = db.prepare(
    'DELETE FROM document_chunks WHERE rowid IN (SELECT rowid FROM document_chunks WHERE content = ? LIMIT 4)',
  );
  for (const content of contents) {
    let removed: number;
    do removed = await venue.transact(() => removeSome.run(content).changes);
    while (removed > 0);
  }
}

/** A query for each chunk, so that the connection is free between them. */
export function* chunksOf(db: Db, content: string): Generator<Buffer> {
  const at = db.prepare<[string, number], Buffer>(
    'SELECT bytes FROM document_chunks WHERE content = ? AND position = ?',
  );
  let position = 0;
  for (let chunk = at.pluck().get(content, 0); chunk?.length; chunk = at.get(content, position)) {
    position += chunk.length;
    yield chunk;
  }
}

/** As `chunksOf`, but it ends in a refusal unless the bytes are the ones that were filed. */
export function* verifiedChunksOf(db: Db, { name, content, sha256 }: Stored): Generator<Buffer> {
  const hash = createHash('sha256');
  for (const chunk of chunksOf(db, content)) {
    hash.update(chunk);
    yield chunk;
  }
  if (hash.digest('hex') !== sha256) {
    throw new Refusal(`${name} no longer matches the hash that it was filed with. Run "rpi-console verify".`);
  }
}
