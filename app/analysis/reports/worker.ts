import { serveJobs } from './digest/workshop.ts';
import { REPORT_JOBS } from './jobs.ts';

await serveJobs(REPORT_JOBS);
