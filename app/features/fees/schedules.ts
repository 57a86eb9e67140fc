import { z } from 'zod';
import { VENUES } from '../../replay/filter/vocabulary.ts';
import { isDay } from '../../runtime/calendar/days.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { type Day, formatTime, nanosOf } from '../../runtime/time/instant.ts';
import type { VenueName } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import { formatMoney, MONEY_TEXT, parseMoney } from './money.ts';
import { FeePricer } from './pricing.ts';
import { FEE_KINDS, type Rates } from './vocabulary.ts';

/** Far above any exchange's fee, so it stops only a rate typed in cents or by the hundred shares. */
const MAX_RATE = parseMoney('0.01');

const rateSchema = z.object({
  code: z
    .string()
    .toUpperCase()
    .regex(/^[A-Z0-9]{1,2}$/, 'A fee code is one or two letters or digits.'),
  rate: z
    .string()
    .regex(MONEY_TEXT, 'A rate is dollars a share, with at most five decimals: 0.0025, or -0.0025 for a rebate.')
    .transform(parseMoney)
    .refine((rate) => -MAX_RATE <= rate && rate <= MAX_RATE, 'A rate is at most $0.01 a share, either way.')
    .transform(formatMoney),
});

export const newScheduleSchema = z.object({
  /** By default, the one that is running. */
  venue: z.enum(VENUES).optional(),
  effectiveDay: z.string().refine(isDay, 'Write the day as 2026-12-01.'),
  rates: z.record(z.enum(FEE_KINDS), rateSchema),
  note: z.string().trim().max(200, 'A note is at most 200 characters.').default(''),
});

export interface Schedule {
  readonly id: number;
  readonly venue: VenueName;
  readonly effectiveDay: Day;
  readonly rates: Rates;
  readonly note: string;
  readonly setBy: string;
  readonly setAt: string;
  readonly state: 'pending' | 'in-force' | 'superseded';
}

type Row = Omit<Schedule, 'rates' | 'state'> & { readonly rates: string };

/** The dated fee schedules. Change them inside a transaction. */
export class Schedules {
  readonly #context: HostContext;
  readonly #pricer: FeePricer;

  constructor(context: HostContext) {
    this.#context = context;
    this.#pricer = new FeePricer(context.db);
  }

  /** Latest first. */
  list(): Schedule[] {
    const rows = this.#context.db
      .prepare<[], Row>(
        `SELECT id, venue, effective_day AS effectiveDay, rates, note, set_by AS setBy, set_at AS setAt
         FROM fee_schedules ORDER BY effective_day DESC, id DESC`,
      )
      .all();
    return rows.map((row) => ({ ...row, rates: JSON.parse(row.rates), state: this.#stateOf(row) }));
  }

  add(given: z.output<typeof newScheduleSchema>, actor: string): number {
    const { db, audit, venue: live } = this.#context;
    const { venue = live.day.venue, effectiveDay, rates, note } = given;
    if (effectiveDay < live.day.day) {
      throw new Refusal(`A past fill's fee never changes, so a schedule starts today, ${live.day.day}, or later.`);
    }
    const setAt = formatTime(nanosOf(live.timeMs));
    const { lastInsertRowid: id } = db
      .prepare('INSERT INTO fee_schedules VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)')
      .run(venue, effectiveDay, live.day.id, live.engine.seq, JSON.stringify(rates), note, actor, setAt);
    const detail = { venue, effectiveDay, ...rates, note };
    audit.record({ actor, action: 'fee-schedule.set', subject: `fee-schedule:${id}`, detail });
    return Number(id);
  }

  withdraw(id: number, actor: string): void {
    const { db, audit } = this.#context;
    const schedule = this.list().find((each) => each.id === id);
    if (!schedule) throw new Refusal('There is no such schedule. Choose one from the list.');
    const { venue, effectiveDay, rates } = schedule;
    // Not today's date: a clock that was wrong may have left a later day in the journal.
    if (db.prepare('SELECT 1 FROM trading_days WHERE day >= ?').get(effectiveDay)) {
      throw new Refusal(`${effectiveDay} has begun, so this schedule may have priced fills. Set a new one instead.`);
    }
    db.prepare('DELETE FROM fee_schedules WHERE id = ?').run(id);
    const detail = { venue, effectiveDay, ...rates };
    audit.record({ actor, action: 'fee-schedule.withdrawn', subject: `fee-schedule:${id}`, detail });
  }

  #stateOf({ id, venue, effectiveDay }: Row): Schedule['state'] {
    const { day: today, engine } = this.#context.venue;
    const isAhead = effectiveDay > today.day;
    const day = { id: today.id, venue, day: isAhead ? effectiveDay : today.day };
    if (this.#pricer.scheduleAt(day, engine.seq + 1) !== id) return 'superseded';
    return isAhead ? 'pending' : 'in-force';
  }
}
