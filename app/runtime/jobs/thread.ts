// What each of the pool's threads loads first.
import { enableCompileCache } from 'node:module';
import { constants, getPriority, setPriority } from 'node:os';

export { serve } from './jobs.ts';

enableCompileCache();

// Matching and the screens go first when cores are short. Only Linux gives a thread a priority of its own.
const { PRIORITY_BELOW_NORMAL } = constants.priority;
if (process.platform === 'linux' && getPriority() < PRIORITY_BELOW_NORMAL) setPriority(PRIORITY_BELOW_NORMAL);
