// What each of the pool's threads loads first.
import { enableCompileCache } from 'node:module';
import Database from 'better-sqlite3';
import { loadUnderLock } from './addon-lock.ts';
import { serve as serveJob } from './jobs.ts';
import type { Task } from './messages.ts';
import { lowerThreadPriority } from './priority.ts';

enableCompileCache();
lowerThreadPriority();

let hasAddon = false;

/** The addon waits for the first task, since a thread that never gets one is ended without warning when Node exits. */
export async function serve({ addonLock, ...assignment }: Task): Promise<void> {
  hasAddon ||= loadUnderLock(addonLock, () => new Database(':memory:').close());
  if (hasAddon) await serveJob(assignment);
}
