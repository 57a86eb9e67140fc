import { serveJob } from '../../runtime/worker.ts';
import { backUp } from '../../store/backup.ts';
import { verifyDatabase } from './verify-folder.ts';

export type RecordsJob =
  | { readonly kind: 'verify'; readonly path: string; readonly keptHash?: string }
  | { readonly kind: 'backup'; readonly path: string; readonly target: string };

await serveJob((job: RecordsJob) =>
  job.kind === 'verify' ? verifyDatabase(job.path, job.keptHash) : backUp(job.path, job.target),
);
