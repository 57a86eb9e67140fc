import { z } from 'zod';
import { Calendar } from '../../../runtime/calendar/calendar.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import { type Day, easternDay, formatTime, type Nanos } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { Operators } from '../../../store/operators.ts';
import { Setting } from '../../../store/settings.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { People } from './people.ts';
import { openRecords, type Records } from './records.ts';
import { openSettings, type Settings } from './settings.ts';

/** The rule leaves the time frame to the exchange, 11.24(d)(3). This holds until the exchange sets its own. */
const DEFAULT_TIME_FRAME_DAYS = 20;

/** The records as they stand at one moment. */
export interface View {
  readonly records: Records;
  readonly operators: Operators;
  readonly people: People;
  readonly settings: Settings;
  readonly calendar: Calendar;
  /** The business days that the RPI Panel has for an appeal. */
  readonly timeFrame: Setting<number>;
  readonly time: string;
  readonly today: Day;
}

/** One operator's work inside one transaction. */
export interface WriteScope extends View {
  readonly caller: Operator;
  audit(subject: string, action: string, detail: Readonly<Record<string, unknown>>): void;
  /** The same transaction, for work that is another operator's. */
  as(operator: Operator): WriteScope;
}

export type StoreContext = Pick<HostContext, 'db' | 'clock' | 'audit'>;

export function viewOf(db: Db, now: Nanos, records: Records = openRecords(db)): View {
  const settings = openSettings(db);
  return {
    records,
    settings,
    people: new People(db, settings.titles),
    operators: new Operators(db),
    calendar: new Calendar(records.closings.all()),
    timeFrame: new Setting(db, 'panel-time-frame', z.int(), DEFAULT_TIME_FRAME_DAYS),
    time: formatTime(now),
    today: easternDay(now),
  };
}

/** Opens the membership records for reading, or for one operator to write. */
export class MembershipStore {
  readonly #context: StoreContext;
  readonly #records: Records;

  constructor(context: StoreContext) {
    this.#context = context;
    this.#records = openRecords(context.db);
  }

  view(): View {
    return viewOf(this.#context.db, this.#context.clock(), this.#records);
  }

  /** Only inside `venue.transact`. */
  writeAs(caller: Operator): WriteScope {
    return {
      ...this.view(),
      caller,
      as: (operator) => this.writeAs(operator),
      audit: (subject, action, detail) =>
        this.#context.audit.record({ actor: caller.username, action, subject, detail }),
    };
  }
}

/** Everything about a member is audited under one subject, which makes its history. */
export function subjectOf({ mpid }: { readonly mpid: string }): string {
  return `member:${mpid}`;
}

export function nameOf({ operators }: View, username: string): string {
  return operators.find(username)?.name ?? username;
}

/** `what` starts the sentence: `The appeal cannot have been received`. */
export function assertNotFuture({ today }: View, day: Day, what: string): void {
  if (day > today) throw new Refusal(`${what} on ${day}: today is ${today}, Eastern time.`);
}
