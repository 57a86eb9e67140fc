import { closeSync, fsyncSync, openSync } from 'node:fs';
import { join, posix } from 'node:path';

/** Some network file systems sync no folder, and a drop folder may be writable but not readable. */
const CANNOT_SYNC: readonly string[] = ['EINVAL', 'ENOTSUP', 'EACCES'];

/** Syncs the folders from `root` down to these files. A power cut could otherwise lose a synced file's name. */
export function syncFolders(root: string, files: readonly { readonly name: string }[]): void {
  // Windows cannot open a folder, and its file system journals names.
  if (process.platform === 'win32') return;
  const folders = new Set(['.']);
  for (const { name } of files) {
    for (let folder = posix.dirname(name); !folders.has(folder); folder = posix.dirname(folder)) folders.add(folder);
  }
  for (const folder of folders) syncFolder(join(root, folder));
}

function syncFolder(path: string): void {
  let handle: number | undefined;
  try {
    handle = openSync(path, 'r');
    fsyncSync(handle);
  } catch (error) {
    if (!CANNOT_SYNC.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}
