// What each of the pool's threads loads first.
import { enableCompileCache } from 'node:module';
import { lowerThreadPriority } from './priority.ts';

export { serve } from './jobs.ts';

enableCompileCache();
lowerThreadPriority();
