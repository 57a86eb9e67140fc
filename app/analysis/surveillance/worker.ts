import { serveJobs } from '../reports/digest/workshop.ts';
import { SURVEILLANCE_JOBS } from './jobs.ts';

await serveJobs(SURVEILLANCE_JOBS);
