import { serveJobs } from '../../replay/digest/workshop.ts';
import { SURVEILLANCE_JOBS } from './jobs.ts';

await serveJobs(SURVEILLANCE_JOBS);
