import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { jobsOf } from '../runtime/jobs/jobs.ts';
import { BackgroundTask } from '../store/background-task.ts';
import type { TradingDay } from '../store/journal.ts';
import type { SnapshotPoint } from './recovery.ts';

export const MIN_SNAPSHOT_INTERVAL = 50_000;
const BUSY_SHARE = 0.8;
const BUSY_CHECK_MS = 500;
const MAX_WAIT_MS = 30_000;

const jobs = jobsOf<typeof import('./snapshot-job.ts')>(import.meta.url, 'snapshot-job');

/** Has a worker make a snapshot whenever the journal has run far enough past the last one. */
export class SnapshotScheduler {
  readonly #path: string;
  readonly #task = new BackgroundTask();
  #last: SnapshotPoint;

  constructor(databasePath: string, last: SnapshotPoint) {
    this.#path = databasePath;
    this.#last = last;
  }

  /** Call it after each commit, with the number of the last command committed. */
  snapshotIfDue(day: TradingDay, seq: number): void {
    if (this.#last.dayId !== day.id) this.#last = { dayId: day.id, seq: 0, restingOrders: 0 };
    // A larger book is saved less often, so that the cost for each command stays the same.
    if (seq - this.#last.seq < Math.max(MIN_SNAPSHOT_INTERVAL, this.#last.restingOrders)) return;
    this.#task.start(async (signal) => {
      // Set first, so that a failure waits a whole interval too.
      this.#last = { ...this.#last, seq };
      await burstEnded(signal);
      const made = await jobs.run('makeSnapshot', { path: this.#path, day, seq }, { signal });
      if (made.dayId === this.#last.dayId) this.#last = made;
    });
  }

  stop(): Promise<void> {
    return this.#task.stop();
  }
}

/** The worker would slow a matching thread that is already at its limit, so it waits, though not for ever. */
async function burstEnded(signal: AbortSignal): Promise<void> {
  for (let waitedMs = 0; waitedMs < MAX_WAIT_MS; waitedMs += BUSY_CHECK_MS) {
    const before = performance.eventLoopUtilization();
    await sleep(BUSY_CHECK_MS, undefined, { signal });
    if (performance.eventLoopUtilization(before).utilization < BUSY_SHARE) return;
  }
}
