import { serveJobs } from '../../replay/projection-store/job-runner.ts';
import { REPORT_JOBS } from './jobs.ts';

await serveJobs(REPORT_JOBS);
