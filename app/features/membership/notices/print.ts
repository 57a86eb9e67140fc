// Each runs on another thread, so that matching does not wait.
import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import type { FormJob } from './application-form.ts';
import type { EmailJob } from './email.ts';
import type { PrintJob } from './layout.ts';

const layout = jobsOf<typeof import('./layout.ts')>(import.meta.url, 'layout');
const form = jobsOf<typeof import('./application-form.ts')>(import.meta.url, 'application-form');
const email = jobsOf<typeof import('./email.ts')>(import.meta.url, 'email');

export function printNotice(job: PrintJob): Promise<Uint8Array> {
  return layout.run('print', job, { lane: 'short' });
}

export function printApplicationForm(job: FormJob): Promise<Uint8Array> {
  return form.run('printForm', job, { lane: 'short' });
}

export function writeEmail(job: EmailJob): Promise<Uint8Array> {
  return email.run('composeEmail', job, { lane: 'short' });
}
