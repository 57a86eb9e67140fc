// POSIX drops every lock that a process has on a file when it closes any descriptor of that file. So no thread may
// open a file that SQLite holds, except through SQLite. Files are known by device and inode, which links share.

import { statSync } from 'node:fs';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { Refusal } from './refusal.ts';

const KEY = 'rpi-console:held-files';
const MAX_FILES = 256;

/** Pairs of device and inode, in memory that workers share. Two zeros are a free place. */
const held = new BigUint64Array(
  (getEnvironmentData(KEY) as SharedArrayBuffer | undefined) ?? new SharedArrayBuffer(MAX_FILES * 16),
);
setEnvironmentData(KEY, held.buffer);

/** Marks files as locked by this process, until the returned function is called. Only the main thread may. */
export function holdFiles(paths: readonly string[]): () => void {
  const places = paths.flatMap((path) => {
    const identity = identityOf(path);
    const place = placeOf([0n, 0n]);
    if (!identity || place === undefined) return [];
    held.set(identity, place);
    return [place];
  });
  return () => {
    for (const place of places.splice(0)) held.fill(0n, place, place + 2);
  };
}

/** Call it before opening any path that a person gave, to read or to write. */
export function refuseHeldFile(path: string): void {
  const identity = identityOf(path);
  if (!identity || placeOf(identity) === undefined) return;
  throw new Refusal(
    `${path} is one of the running console's own files, or a link to one, and cannot be used here. ` +
      'To look at its records, open a day of the journal under Investigate, or make a backup.',
  );
}

function identityOf(path: string): readonly [bigint, bigint] | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino === 0n ? undefined : [BigInt.asUintN(64, dev), BigInt.asUintN(64, ino)];
  } catch {
    // Whoever opens it will say why it cannot be opened.
    return undefined;
  }
}

function placeOf([device, inode]: readonly [bigint, bigint]): number | undefined {
  for (let at = 0; at < held.length; at += 2) if (held[at] === device && held[at + 1] === inode) return at;
  return undefined;
}
