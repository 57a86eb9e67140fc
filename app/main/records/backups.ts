import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { z } from 'zod';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { formatTime, NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import { Setting } from '../../store/settings.ts';
import type { HostContext } from '../../venue/feature.ts';
import { backupName, makeVerifiedBackup } from './verified-backup.ts';

const RETRY_AFTER = 3_600n * NANOS_PER_SECOND;
const MS_PER_DAY = 86_400_000;
const BANNER = 'backup';

export const scheduleSchema = z.object({
  enabled: z.boolean(),
  /** On the console's machine. */
  folder: z.string().max(1_000),
  /** Eastern. */
  at: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Give the time of day as HH:MM, such as 20:30.'),
  incremental: z.boolean(),
});

export type Schedule = z.infer<typeof scheduleSchema>;

const lastSchema = z.object({ time: z.string(), file: z.string() }).nullable();

export interface BackupStatus {
  readonly schedule: Schedule;
  /** The last scheduled backup that verified. */
  readonly last: z.infer<typeof lastSchema>;
  readonly failure: string | null;
}

/** The running console's backups: those that an operator asks for, and one a day if they are scheduled. */
export class Backups {
  readonly #context: HostContext;
  readonly #signal: AbortSignal;
  readonly #schedule: Setting<Schedule>;
  readonly #last: Setting<BackupStatus['last']>;
  #failed: { readonly at: Nanos; readonly text: string } | undefined;
  #running: Promise<void> | undefined;

  constructor(context: HostContext, signal: AbortSignal) {
    this.#context = context;
    this.#signal = signal;
    const off = { enabled: false, folder: '', at: '20:30', incremental: true };
    this.#schedule = new Setting(context.db, 'backups.schedule', scheduleSchema, off);
    this.#last = new Setting(context.db, 'backups.last', lastSchema, null);
  }

  get status(): BackupStatus {
    return { schedule: this.#schedule.get(), last: this.#last.get(), failure: this.#failed?.text ?? null };
  }

  /** A new folder gets its first backup at once, which shows whether it works. */
  async setSchedule(schedule: Schedule, actor: string): Promise<void> {
    const { venue, audit } = this.#context;
    if (schedule.enabled) await this.#assertUsable(schedule.folder);
    await venue.transact(() => {
      if (schedule.folder !== this.#schedule.get().folder) this.#last.set(null);
      this.#schedule.set(schedule);
      audit.record({ actor, action: 'backup-schedule.set', subject: 'folder', detail: schedule });
    });
    this.#setFailure(undefined);
    void this.runIfDue();
  }

  /** Resolves when the scheduled backup, if one is due or running, has ended. It never rejects. */
  runIfDue(): Promise<void> {
    this.#running ??= this.#runIfDue()
      .catch((error) => this.#context.log.error({ err: error }, 'backup.failed'))
      .finally(() => {
        this.#running = undefined;
      });
    return this.#running;
  }

  async ended(): Promise<void> {
    await this.#running;
  }

  /** An operator's own backup. One that does not verify is kept too, since it may be the only copy. */
  async makeFor(actor: string, target: string): Promise<void> {
    const fail = async (text: string): Promise<void> => {
      this.#context.banners.alarm(BANNER, `A backup failed. ${text}`);
      await this.#recordFailure(actor, text);
    };
    const fault = await this.#make(actor, target, false).catch(async (error) => {
      if (!this.#signal.aborted) await fail(messageOf(error));
      throw error;
    });
    if (fault) await fail(fault);
  }

  async #runIfDue(): Promise<void> {
    if (this.#signal.aborted) return;
    const { enabled, folder, at, incremental } = this.#schedule.get();
    const { clock, venue, changes } = this.#context;
    const now = clock();
    const last = this.#last.get();
    if (!enabled || (last && backupDay(last.time, at) === backupDay(formatTime(now), at))) return;
    if (this.#failed && now >= this.#failed.at && now < this.#failed.at + RETRY_AFTER) return;
    const file = join(folder, backupName(now));
    let fault: string | undefined;
    try {
      // Never made here: an absent folder may be a disk that is not mounted.
      await this.#assertUsable(folder);
      fault = await this.#make('system', file, incremental);
      if (!fault) await venue.transact(() => this.#last.set({ time: formatTime(now), file }));
    } catch (error) {
      if (this.#signal.aborted) return;
      fault = messageOf(error);
    }
    this.#setFailure(fault);
    if (fault) await this.#recordFailure('system', fault);
    changes.announce('records');
  }

  /** Gives what is wrong with the copy, if anything. */
  async #make(actor: string, target: string, incremental: boolean): Promise<string | undefined> {
    const { db, venue, audit, prover } = this.#context;
    await prover.anchor('backup', (work) => venue.transact(work));
    const { faults, head } = await makeVerifiedBackup({ path: db.name, target, incremental }, this.#signal);
    const detail = { bytes: (await stat(target)).size, incremental, verified: faults.length === 0, head: head.hash };
    await venue.transact(() => audit.record({ actor, action: 'backup.made', subject: 'folder', detail }));
    return faults[0] && `The copy does not verify. ${faults[0]}`;
  }

  #setFailure(text: string | undefined): void {
    const { banners, clock } = this.#context;
    this.#failed = text === undefined ? undefined : { at: clock(), text };
    if (text === undefined) banners.clear(BANNER);
    else
      banners.raise({
        key: BANNER,
        tone: 'danger',
        text: `The scheduled backup failed, and is tried again every hour. ${text}`,
      });
  }

  /** The disk that failed the backup may refuse this too. The alarm stands either way. */
  async #recordFailure(actor: string, reason: string): Promise<void> {
    const { venue, audit } = this.#context;
    const record = { actor, action: 'backup.failed', subject: 'folder', detail: { reason } };
    await venue.transact(() => audit.record(record)).catch(() => undefined);
  }

  async #assertUsable(folder: string): Promise<void> {
    if (!isAbsolute(folder)) throw new Refusal("Give the backups' folder as a whole path on the console's machine.");
    const found = await stat(folder).catch(() => undefined);
    if (!found?.isDirectory()) throw new Refusal(`There is no folder at ${folder}. Make it, or connect its disk.`);
    const fromData = relative(await realpath(this.#context.dataDir), await realpath(folder));
    if (fromData.split(sep)[0] !== '..' && !isAbsolute(fromData)) {
      throw new Refusal('Backups inside the data folder would be lost with it. Choose a folder on another disk.');
    }
  }
}

/** The day of the last scheduled moment at or before an Eastern `time`, as a count of days. */
function backupDay(time: string, at: string): number {
  return Date.parse(time.slice(0, 10)) / MS_PER_DAY - (time.slice(11, 16) < at ? 1 : 0);
}
