import { serveJob } from '../../host/worker.ts';
import { REPORT_JOBS } from './jobs.ts';

await serveJob(({ name, input }: { name: keyof typeof REPORT_JOBS; input: never }): unknown => REPORT_JOBS[name](input));
