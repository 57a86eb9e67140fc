import { backUp } from '../../store/backup.ts';
import type { Verification } from '../../store/verify.ts';
import { verifyDatabase } from './verify-folder.ts';

export function verify({ path, keptHash }: { path: string; keptHash?: string }): Verification {
  return verifyDatabase(path, keptHash);
}

export function makeBackup({ path, target }: { path: string; target: string }): void {
  backUp(path, target);
}
