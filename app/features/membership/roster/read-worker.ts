import { serveJob } from '../../../runtime/worker.ts';
import { type RosterSource, readRoster } from './read.ts';

await serveJob((source: RosterSource) => readRoster(source));
