import { serveJobs } from '../../replay/digest/workshop.ts';
import { REPORT_JOBS } from './jobs.ts';

await serveJobs(REPORT_JOBS);
