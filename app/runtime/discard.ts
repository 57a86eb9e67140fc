import { rmSync } from 'node:fs';

/** Removes a working file or folder. If the disk refuses, that must not hide how the work itself ended. */
export function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // It holds no record.
  }
}
