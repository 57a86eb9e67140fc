import { closeSync, fsyncSync, openSync } from 'node:fs';
import { join, posix } from 'node:path';

/** Syncs the folders from `root` down to these files. A power cut could otherwise lose a synced file's name. */
export function syncFolders(root: string, files: readonly { readonly name: string }[]): void {
  // Windows cannot open a folder, and its file system journals names.
  if (process.platform === 'win32') return;
  const folders = new Set(['.']);
  for (const { name } of files) {
    for (let folder = posix.dirname(name); !folders.has(folder); folder = posix.dirname(folder)) folders.add(folder);
  }
  for (const folder of folders) {
    const handle = openSync(join(root, folder), 'r');
    try {
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
  }
}
