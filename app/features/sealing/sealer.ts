import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jobsOf } from '../../runtime/jobs/jobs.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { Day } from '../../runtime/time/instant.ts';
import type { TradingDay } from '../../store/journal.ts';
import { keepFile, moveKeptFile } from '../../store/kept-files.ts';
import { filesOf, SealedDays } from '../../store/sealed-days.ts';
import { sha256 } from '../../store/sha256.ts';
import type { HostContext } from '../../venue/feature.ts';
import { removeRows } from './removal.ts';

const writing = jobsOf<typeof import('./write-day.ts')>(import.meta.url, 'write-day');
const fileJobs = jobsOf<typeof import('./file-jobs.ts')>(import.meta.url, 'file-jobs');
const walJobs = jobsOf<typeof import('../../store/wal.ts')>(import.meta.url, '../../store/wal');

/** A reader that outlasts these leaves the file to the next checkpoint. */
const DRAIN_ATTEMPTS = 20;
const DRAIN_REST_MS = 500;

/** A venue's day has thousands of files, and one commit must not list them all. */
const FILES_A_COMMIT = 200;

export interface Activity {
  readonly day: Day;
  readonly stage: 'writing' | 'comparing' | 'removing' | 'moving';
  /** Of the writing, from 0 to 1. */
  readonly share?: number;
}

/** Seals and moves days, one at a time. A kill at any point leaves each day whole in the database or in its files. */
export class Sealer {
  readonly #context: HostContext;
  readonly #sealed: SealedDays;
  readonly #stopping = new AbortController();
  #last: Promise<unknown> = Promise.resolve();
  #activity: Activity | null = null;

  constructor(context: HostContext) {
    this.#context = context;
    this.#sealed = new SealedDays(context.db);
  }

  get activity(): Activity | null {
    return this.#activity;
  }

  get isStopped(): boolean {
    return this.#stopping.signal.aborted;
  }

  /** Seals those that are not sealed yet, and returns how many that was. One that fails does not hold up the rest. */
  seal(days: readonly TradingDay[], actor: string): Promise<number> {
    return this.#inTurn(async () => {
      const faults: string[] = [];
      const attempt = (what: string, work: Promise<void>): Promise<unknown> =>
        work.catch((error: unknown) => {
          if (!(error instanceof Refusal) || this.isStopped) throw error;
          faults.push(`${what} ${messageOf(error)}`);
        });
      const { db, journal } = this.#context;
      // Left by a stop, or kept until now for a resend.
      for (const dayId of await fileJobs.run('findRemovable', db.name, { signal: this.#stopping.signal })) {
        const day = journal.day(dayId) as TradingDay;
        await attempt(`The database keeps what it still has of ${day.day}.`, this.#removeLeftRows(day));
      }
      const due = days.filter(({ id }) => !this.#sealed.has(id));
      for (const day of due)
        await attempt(`Sealing ${day.day} stopped, and nothing is lost.`, this.#sealDay(day, actor));
      if (faults.length > 0) throw new Refusal(faults.slice(0, 3).join(' '));
      return due.length;
    });
  }

  /** To a folder on any disk, or with `null` back into the data folder. */
  move(days: readonly TradingDay[], place: string | null, actor: string): Promise<void> {
    return this.#inTurn(async () => {
      const { db, venue, audit, dataDir } = this.#context;
      if (place !== null) await checkPlace(place, dataDir);
      for (const day of days) {
        this.#tell({ day: day.day, stage: 'moving' });
        const job = { database: db.name, dayId: day.id, root: place ?? dataDir };
        const copies = await fileJobs.run('copyDay', job, { signal: this.#stopping.signal });
        for (let at = 0; at < copies.length; at += FILES_A_COMMIT) {
          await venue.transact(() => {
            for (const { name, path } of copies.slice(at, at + FILES_A_COMMIT)) moveKeptFile(db, name, place && path);
            if (at > 0) return;
            audit.record({ actor, action: 'day.moved', subject: `day:${day.id}`, detail: { day: day.day, place } });
          });
        }
        await fileJobs.run(
          'removeCopies',
          copies.flatMap(({ earlier }) => earlier),
        );
      }
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#last;
  }

  async #sealDay(day: TradingDay, actor: string): Promise<void> {
    const { db, venue, audit } = this.#context;
    const onProgress = (share: number): void =>
      this.#tell({ day: day.day, stage: share < 1 ? 'writing' : 'comparing', share });
    onProgress(0);
    const { signal } = this.#stopping;
    const contents = await writing.run('writeDay', { database: db.name, day }, { signal, onProgress });
    await venue.transact(() => {
      const files = filesOf(contents);
      this.#sealed.add(day.id, contents);
      for (const file of files) keepFile(db, { path: file.name, size: file.size, sha256: file.sha256 });
      const detail = {
        day: day.day,
        commands: this.#sealed.commandsOf(day.id),
        files: files.length,
        sha256: sha256(files.map((file) => file.sha256).join('')),
      };
      audit.record({ actor, action: 'day.sealed', subject: `day:${day.id}`, detail });
    });
    await this.#remove(day);
  }

  /** Time has passed since the files were compared, so they are checked again. */
  async #removeLeftRows(day: TradingDay): Promise<void> {
    await fileJobs.run(
      'checkDay',
      { database: this.#context.db.name, dayId: day.id },
      { signal: this.#stopping.signal },
    );
    await this.#remove(day);
  }

  async #remove(day: TradingDay): Promise<void> {
    const { signal } = this.#stopping;
    this.#tell({ day: day.day, stage: 'removing' });
    await removeRows(this.#context, day.id, signal);
    // The file is cut only when the log has been copied into it, which a quiet night might not bring about.
    for (let attempt = 0; attempt < DRAIN_ATTEMPTS; attempt++) {
      if (await walJobs.run('drainWal', this.#context.db.name, { lane: 'short', signal })) return;
      await sleep(DRAIN_REST_MS, undefined, { signal });
    }
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(work).finally(() => this.#tell(null));
    this.#last = result.catch(() => undefined);
    return result;
  }

  #tell(activity: Activity | null): void {
    this.#activity = activity;
    this.#context.changes.announce('sealing');
  }
}

/** It must exist already, or a disk that is not mounted would get its folder on the system's disk. */
async function checkPlace(place: string, dataDir: string): Promise<void> {
  if (!isAbsolute(place)) throw new Refusal(`Give the folder's whole path. "${place}" is only part of one.`);
  if (!(await stat(place).catch(() => undefined))?.isDirectory()) {
    throw new Refusal(`There is no folder ${place}. Connect its disk, or make the folder first.`);
  }
  const within = relative(await realpath(dataDir), await realpath(place));
  if (within.split(sep)[0] !== '..' && !isAbsolute(within)) {
    throw new Refusal(`${place} is in the data folder. Name a folder outside it, or bring the days back.`);
  }
}
