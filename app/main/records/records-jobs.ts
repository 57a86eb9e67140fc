import { type BackupOptions, backUp } from '../../store/backup.ts';
import type { Verification } from '../../store/verify.ts';
import { verifyDatabase } from './verify-folder.ts';

export function verify({ path, keptHash }: { path: string; keptHash?: string }): Verification {
  return verifyDatabase(path, keptHash);
}

export function makeBackup({
  path,
  target,
  ...options
}: { path: string; target: string } & BackupOptions): Verification {
  backUp(path, target, options);
  return verifyDatabase(target);
}
