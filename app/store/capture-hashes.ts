import { createHash, type Hash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Db } from './database.ts';
import { filesIn, type KeptFile, keptFiles } from './kept-files.ts';
import { IN_FOLDER } from './layout.ts';

export type HashedFile = KeptFile & { readonly size: number };

interface Progress {
  readonly running: Hash;
  size: number;
}

/** Hashes the feed's capture files as they grow. Each byte is read once, so a later change to it is never taken in. */
export class CaptureHashes {
  readonly #dataDir: string;
  /** As they were when the console started. */
  readonly #kept: ReadonlyMap<string, KeptFile>;
  /** Undefined for a file that no longer begins as it did, which keeps the hash that exposes it. */
  readonly #progress = new Map<string, Progress | undefined>();
  #reading: Promise<unknown> = Promise.resolve();

  constructor(db: Db) {
    this.#dataDir = dirname(db.name);
    this.#kept = new Map(keptFiles(db).map((file) => [file.path, file]));
  }

  /** The files that were still open, or are new, since the console started. One not read to its end is `growing`. */
  read(): Promise<HashedFile[]> {
    const read = this.#reading.then(() => this.#readAll());
    this.#reading = read.catch(() => undefined);
    return read;
  }

  async #readAll(): Promise<HashedFile[]> {
    const unread = new Set<string>();
    for (const path of filesIn(this.#dataDir, IN_FOLDER.captures)) {
      // A file that cannot be read now keeps the hash that it has, and is tried again.
      if (this.#kept.get(path)?.growing !== false) await this.#catchUp(path).catch(() => unread.add(path));
    }
    return [...this.#progress].flatMap(([path, progress]) =>
      progress
        ? [{ path, size: progress.size, sha256: progress.running.copy().digest('hex'), growing: unread.has(path) }]
        : [],
    );
  }

  async #catchUp(path: string): Promise<void> {
    await using file = await open(join(this.#dataDir, path), 'r');
    const readTo = async (progress: Progress, size: number): Promise<void> => {
      if (size <= progress.size) return;
      for await (const chunk of file.createReadStream({ start: progress.size, end: size - 1, autoClose: false })) {
        progress.running.update(chunk);
        progress.size += chunk.length;
      }
    };
    if (!this.#progress.has(path)) {
      const [kept, progress] = [this.#kept.get(path), { running: createHash('sha256'), size: 0 }];
      await readTo(progress, kept?.size ?? 0);
      this.#progress.set(path, !kept || progress.running.copy().digest('hex') === kept.sha256 ? progress : undefined);
    }
    const [progress, { size }] = [this.#progress.get(path), await file.stat()];
    if (!progress || size <= progress.size) return;
    // A power cut must not take back bytes that were vouched for. Windows syncs only what is open for writing.
    await using writable = await open(join(this.#dataDir, path), process.platform === 'win32' ? 'r+' : 'r');
    await writable.sync();
    await readTo(progress, size);
  }
}
