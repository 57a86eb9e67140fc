// Apart from the readers, so that opening any other file does not load them.

import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { refuseHeldFile } from '../../runtime/held-files.ts';

export const EXPORT_FORMAT = 'rpi-console export';
export const MANIFEST = 'manifest.json';

const START = `{"format":"${EXPORT_FORMAT}"`;

/** Whether this is a folder that `export` wrote, its manifest, or the file of one of its runs. */
export function isExport(path: string): boolean {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) return [MANIFEST, 'runs'].some((name) => existsSync(join(path, name)));
    refuseHeldFile(path);
    return stats.isFile() && path.endsWith('.json') && headOf(path) === START;
  } catch {
    // Opening it as a file gives the reason.
    return false;
  }
}

function headOf(path: string): string {
  const file = openSync(path, 'r');
  try {
    const head = Buffer.alloc(START.length);
    return head.toString('latin1', 0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
