import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import type { PrintJob } from './layout.ts';

const jobs = jobsOf<typeof import('./layout.ts')>(import.meta.url, 'layout');

/** Lays a notice out as a PDF, on another thread so that matching does not wait. */
export function printNotice(job: PrintJob): Promise<Uint8Array> {
  return jobs.run('print', job, { lane: 'short' });
}
