// A commit's sync waits behind whatever else the disk has been told to write. A large file that reaches the disk all at
// once, at its own sync or when the system's cache writes it back, would hold matching for as long as that takes.

import { closeSync, fdatasyncSync, openSync, writeFileSync } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PIECE_BYTES = 256 * 1024;
const FLUSH_INTERVAL_MS = 4;

/** For a worker: writes a file in small pieces, with a sync after each. */
export function writePaced(path: string, bytes: Uint8Array): void {
  const file = openSync(path, 'w');
  try {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      writeFileSync(file, bytes.subarray(at, at + PIECE_BYTES));
      fdatasyncSync(file);
    }
  } finally {
    closeSync(file);
  }
}

/**
 * Syncs the files in `folder` whenever they have grown, for as long as `work` writes them. It opens them, so none may
 * be a database that another process shares.
 */
export async function flushingFolder<Result>(folder: string, work: () => Result | Promise<Result>): Promise<Result> {
  let isWorking = true;
  const flushedBytes = new Map<string, number>();
  async function flush(name: string): Promise<void> {
    const path = join(folder, name);
    const { size } = await stat(path);
    if (size - (flushedBytes.get(name) ?? 0) < PIECE_BYTES) return;
    flushedBytes.set(name, size);
    const file = await open(path, 'r+');
    await file.datasync().finally(() => file.close());
  }
  async function keepFlushing(): Promise<void> {
    for (await sleep(FLUSH_INTERVAL_MS); isWorking; await sleep(FLUSH_INTERVAL_MS)) {
      // A file may be renamed or removed at any moment, and a failing disk is the writer's to report.
      for (const name of await readdir(folder).catch(() => [])) await flush(name).catch(() => undefined);
    }
  }
  const flushing = keepFlushing();
  try {
    return await work();
  } finally {
    isWorking = false;
    await flushing;
  }
}
