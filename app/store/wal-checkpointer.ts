import { setTimeout as sleep } from 'node:timers/promises';
import { jobsOf } from '../runtime/jobs/jobs.ts';
import { BackgroundTask } from './background-task.ts';
import type { Db } from './database.ts';
import { walBacklog } from './wal.ts';

const DUE_PAGES = 2_000;
const MAX_PAGES_IN_PLACE = 500;
const RETRY_MS = 1_000;

const jobs = jobsOf<typeof import('./wal.ts')>(import.meta.url, 'wal');

/**
 * Has a worker copy the write-ahead log into the database. SQLite's automatic checkpoint would copy the whole backlog
 * inside one commit, and a long reader, such as a backup, leaves a backlog of any size.
 */
export class WalCheckpointer {
  readonly #db: Db;
  readonly #task = new BackgroundTask();

  constructor(db: Db) {
    this.#db = db;
    db.pragma('wal_autocheckpoint = 0');
  }

  /** Call it after each commit. */
  checkpointIfDue(): void {
    this.#task.start(async (signal) => {
      if (walBacklog(this.#db) < DUE_PAGES) return;
      const isDrained = await jobs.run('drainWal', this.#db.name, { lane: 'short', signal });
      // The log starts over only if a transaction finds all of it copied, so the last pages go between two commits.
      if (walBacklog(this.#db) <= MAX_PAGES_IN_PLACE) this.#db.pragma('wal_checkpoint(PASSIVE)');
      else if (!isDrained) await sleep(RETRY_MS, undefined, { signal });
    });
  }

  stop(): Promise<void> {
    return this.#task.stop();
  }
}
