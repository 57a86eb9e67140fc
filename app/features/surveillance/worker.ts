import { serveJobs } from '../../replay/projection-store/job-runner.ts';
import { SURVEILLANCE_JOBS } from './jobs.ts';

await serveJobs(SURVEILLANCE_JOBS);
