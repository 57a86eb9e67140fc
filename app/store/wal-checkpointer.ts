import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { jobsOf } from '../runtime/jobs/jobs.ts';
import { BackgroundTask } from './background-task.ts';
import type { Db } from './database.ts';
import { walBacklog } from './wal.ts';

const DUE_PAGES = 1_000;
const MAX_PAGES_IN_PLACE = 250;
const STEP_MS = 50;
const RETRY_MS = 1_000;
/** Well above the usual size, since a sync is cheaper in a file that need not grow. */
export const KEPT_WAL_BYTES = 16 * 2 ** 20;
/** SQLite cuts the file inside a commit, so a large one is cut in steps. */
const SHRINK_BYTES = 8 * 2 ** 20;

const jobs = jobsOf<typeof import('./wal.ts')>(import.meta.url, 'wal');

/**
 * Has a worker copy the write-ahead log into the database. SQLite's automatic checkpoint would copy the whole backlog
 * inside one commit, and a long reader, such as a backup, leaves a backlog of any size.
 */
export class WalCheckpointer {
  readonly #db: Db;
  readonly #task = new BackgroundTask();
  /** The first commit looks at the log's size whatever its backlog, since a crash may have left it large. */
  #hasStarted = false;

  constructor(db: Db) {
    this.#db = db;
    db.pragma('wal_autocheckpoint = 0');
  }

  /** Call it after each commit. */
  checkpointIfDue(): void {
    this.#task.start(async (signal) => {
      if (walBacklog(this.#db) < DUE_PAGES && this.#hasStarted) return;
      this.#hasStarted = true;
      // A large log is worked on until it is small, even if no other commit comes.
      while (this.#walBytes() > KEPT_WAL_BYTES || walBacklog(this.#db) >= DUE_PAGES) {
        const isCopied = await this.#copy(signal);
        if (isCopied && this.#walBytes() > KEPT_WAL_BYTES) this.#shrink();
        await sleep(isCopied ? STEP_MS : RETRY_MS, undefined, { signal, ref: false });
      }
    });
  }

  stop(): Promise<void> {
    return this.#task.stop();
  }

  /** False if a reader still needs part of the log. */
  async #copy(signal: AbortSignal): Promise<boolean> {
    const backlog = (): number => walBacklog(this.#db);
    const isDrained =
      backlog() > MAX_PAGES_IN_PLACE && (await jobs.run('drainWal', this.#db.name, { lane: 'short', signal }));
    if (backlog() > MAX_PAGES_IN_PLACE) return isDrained;
    // The log starts over only if a transaction finds all of it copied, so the last pages go between two commits.
    this.#db.pragma('wal_checkpoint(PASSIVE)');
    return backlog() === 0;
  }

  /** SQLite cuts the log at the commit that starts it over, so this makes one that changes nothing. */
  #shrink(): void {
    const db = this.#db;
    if (walBacklog(db) > 0) return;
    db.pragma(`journal_size_limit = ${Math.max(KEPT_WAL_BYTES, this.#walBytes() - SHRINK_BYTES)}`);
    db.pragma(`user_version = ${db.pragma('user_version', { simple: true })}`);
    db.pragma('journal_size_limit = -1');
  }

  #walBytes(): number {
    return statSync(`${this.#db.name}-wal`).size;
  }
}
