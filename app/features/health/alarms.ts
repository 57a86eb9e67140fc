import { z } from 'zod';
import { formatTime } from '../../runtime/time/instant.ts';
import { Setting } from '../../store/settings.ts';
import type { HostContext } from '../../venue/feature.ts';

const MAX_OPEN = 200;
const ACKNOWLEDGED_KEPT = 50;
const MAX_TEXT = 1_000;
const OVERFLOW = { key: 'overflow', text: `More than ${MAX_OPEN} alarms are open. The log has the rest.` };

const alarmSchema = z.object({
  id: z.int(),
  key: z.string(),
  text: z.string(),
  raisedAt: z.string(),
  lastAt: z.string(),
  count: z.int(),
  acknowledged: z.object({ by: z.string(), at: z.string() }).optional(),
});

export type Alarm = z.infer<typeof alarmSchema>;

/**
 * The open alarms and the latest acknowledged ones, newest first. The audit trail has them all. An alarm shows before
 * it is stored, since the store may be what failed.
 */
export class Alarms {
  readonly #context: HostContext;
  readonly #setting: Setting<Alarm[]>;
  readonly #unstored = new Set<Alarm>();
  #alarms: Alarm[];
  #lastId: number;
  #hasRepeats = false;

  constructor(context: HostContext) {
    this.#context = context;
    this.#setting = new Setting(context.db, 'health.alarms', z.array(alarmSchema), []);
    this.#alarms = [...this.#setting.get()];
    this.#lastId = this.#alarms[0]?.id ?? 0;
    context.banners.onAlarm((key, text) => this.#raise(key, text));
    // A commit that took commands shows that the store works again.
    context.venue.onCommit((entries) => {
      if (entries.length > 0 && this.#unstored.size > 0) void this.store();
    });
  }

  all(): readonly Alarm[] {
    return this.#alarms;
  }

  open(): Alarm[] {
    return this.#alarms.filter((alarm) => !alarm.acknowledged);
  }

  /** Resolves to how many it acknowledged. The first operator's word stands. */
  async acknowledge(ids: readonly number[], by: string): Promise<number> {
    const { venue, audit, clock, log } = this.#context;
    return venue.transact(({ afterCommit }) => {
      const acknowledged = { by, at: formatTime(clock()) };
      const alarms = this.#storeAlarms(afterCommit);
      const chosen = alarms.filter((alarm) => !alarm.acknowledged && ids.includes(alarm.id));
      for (const alarm of chosen) {
        const { id, key, text, count } = alarm;
        alarm.acknowledged = acknowledged;
        audit.record({ actor: by, action: 'alarm.acknowledged', subject: `alarm:${id}`, detail: { key, text, count } });
      }
      this.#setting.set(pruned(alarms));
      afterCommit(() => {
        for (const { id, key } of chosen) log.info({ alarm: id, key, operator: by }, 'alarm.acknowledged');
        for (const alarm of this.#alarms)
          if (chosen.some(({ id }) => id === alarm.id)) alarm.acknowledged = acknowledged;
        this.#alarms = pruned(this.#alarms);
      });
      return chosen.length;
    });
  }

  /** Repeats alone wait for this or for the next alarm, so that a recurring fault does not add a commit each time. */
  async store(): Promise<void> {
    if (this.#unstored.size === 0 && !this.#hasRepeats) return;
    const { venue, changes } = this.#context;
    await venue.transact(({ afterCommit }) => this.#setting.set(this.#storeAlarms(afterCommit))).catch(() => undefined);
    changes.announce('records');
  }

  #raise(key: string, given: string): void {
    const { clock, changes, log } = this.#context;
    const text = given.slice(0, MAX_TEXT);
    const now = formatTime(clock());
    const open = this.open();
    const known = open.find((alarm) => alarm.key === key);
    changes.announce('health');
    if (known?.text !== text) log.error({ key, text }, 'alarm.raised');
    if (known) {
      Object.assign(known, { text, lastAt: now, count: known.count + 1 });
      this.#hasRepeats = true;
    } else if (open.length >= MAX_OPEN && key !== OVERFLOW.key) this.#raise(OVERFLOW.key, OVERFLOW.text);
    else {
      const alarm = { id: ++this.#lastId, key, text, raisedAt: now, lastAt: now, count: 1 };
      this.#alarms.unshift(alarm);
      this.#unstored.add(alarm);
      void this.store();
    }
  }

  /** Records the new alarms, and gives the list to store. Earlier work in the same commit shows only in the store. */
  #storeAlarms(afterCommit: (effect: () => void) => void): Alarm[] {
    const stored = new Map(this.#setting.get().map((alarm) => [alarm.id, alarm]));
    const fresh = [...this.#unstored];
    for (const { id, key, text, raisedAt } of fresh.filter((alarm) => !stored.has(alarm.id))) {
      const detail = { key, text, raisedAt };
      this.#context.audit.record({ actor: 'system', action: 'alarm.raised', subject: `alarm:${id}`, detail });
    }
    afterCommit(() => {
      for (const alarm of fresh) this.#unstored.delete(alarm);
      this.#hasRepeats = false;
    });
    return this.#alarms.map((alarm) => ({
      ...alarm,
      acknowledged: alarm.acknowledged ?? stored.get(alarm.id)?.acknowledged,
    }));
  }
}

function pruned(alarms: readonly Alarm[]): Alarm[] {
  let acknowledged = 0;
  return alarms.filter((alarm) => !alarm.acknowledged || ++acknowledged <= ACKNOWLEDGED_KEPT);
}
