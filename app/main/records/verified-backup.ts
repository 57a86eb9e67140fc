import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { flushingFolder } from '../../runtime/paced-writes.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import { formatTime, type Nanos } from '../../runtime/time/instant.ts';
import type { Verification } from '../../store/verify.ts';

const jobs = jobsOf<typeof import('./records-jobs.ts')>(import.meta.url, 'records-jobs');

export interface BackupRequest {
  /** The database to copy. */
  readonly path: string;
  readonly target: string;
  readonly incremental?: boolean;
}

/** In Eastern time, in a form that suits a file name. */
export function timeStampOf(time: Nanos): string {
  return formatTime(time).slice(0, 23).replace(/[:.]/g, '');
}

export function backupName(time: Nanos): string {
  return `rpi-console-${timeStampOf(time)}.db`;
}

/** Makes a backup in a worker and verifies the copy. Its writes reach the disk in small syncs, between live commits. */
export async function makeVerifiedBackup(request: BackupRequest, signal?: AbortSignal): Promise<Verification> {
  const folder = dirname(request.target);
  const staging = await mkdir(folder, { recursive: true })
    .then(() => mkdtemp(join(folder, 'partial-')))
    .catch((error) => Promise.reject(explainStoreError(error, request.target)));
  try {
    return await flushingFolder(staging, () => jobs.run('makeBackup', { ...request, staging }, { signal }));
  } finally {
    // A disk that refuses this must not hide how the backup itself ended.
    await rm(staging, { recursive: true, force: true }).catch(() => undefined);
  }
}
