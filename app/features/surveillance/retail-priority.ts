import type { OrderCommand } from '../../../engine/commands.ts';
import type { Session } from '../../replay/projection-store/projection-store.ts';
import type { Step } from '../../replay/projection-store/steps.ts';
import type { Calendar } from '../../runtime/calendar/calendar.ts';
import { addDays } from '../../runtime/calendar/days.ts';
import { type Day, formatTime } from '../../runtime/time/instant.ts';
import type { Db } from '../../store/database.ts';
import { counted, type Evidence, type Finding, fingerprintOf, thresholdsFor } from './finding.ts';
import type { Thresholds } from './vocabulary.ts';

// `moment` is of the day's first order with Retail Priority.
export const ACCOUNTS_SCHEMA = `CREATE TABLE account_days (
  day TEXT, member TEXT, account TEXT, orders INTEGER NOT NULL, priority INTEGER NOT NULL, venue TEXT, moment TEXT,
  PRIMARY KEY (day, member, account)
) STRICT, WITHOUT ROWID;
CREATE TABLE trading_days (day TEXT, session INTEGER, PRIMARY KEY (day, session)) STRICT, WITHOUT ROWID`;

interface AccountDay {
  readonly day: Day;
  readonly member: string;
  readonly account: string;
  orders: number;
  priority: number;
  venue: Finding['venue'];
  moment: string | null;
}

/** Counts each account's accepted orders, Retail or not. */
export class AccountCounts {
  readonly #db: Db;
  readonly #session: Session;
  readonly #days = new Set<Day>();
  readonly #counts = new Map<string, AccountDay>();

  constructor(db: Db, session: Session) {
    this.#db = db;
    this.#session = session;
  }

  count({ day, seq, time }: Step, { id, member, account, symbol, retailPriority }: OrderCommand): void {
    this.#days.add(day);
    if (account === undefined) return;
    const key = `${day}${member}\0${account}`;
    const count = this.#counts.get(key) ?? { day, member, account, orders: 0, priority: 0, venue: null, moment: null };
    if (count.orders++ === 0) this.#counts.set(key, count);
    if (!retailPriority || count.priority++ > 0) return;
    const at = time === undefined ? null : formatTime(time);
    const moment: Evidence['moment'] = { session: this.#session.id, seq, time: at, order: id, symbol };
    Object.assign(count, { venue: this.#session.rulebook.venue, moment: JSON.stringify(moment) });
  }

  write(): void {
    const add = this.#db.prepare(
      `INSERT INTO account_days VALUES (@day, @member, @account, @orders, @priority, @venue, @moment)
       ON CONFLICT DO UPDATE SET orders = orders + @orders, priority = priority + @priority,
         venue = ifnull(venue, @venue), moment = ifnull(moment, @moment)`,
    );
    for (const count of this.#counts.values()) add.run(count);
    const note = this.#db.prepare('INSERT OR IGNORE INTO trading_days VALUES (?, ?)');
    for (const day of this.#days) note.run(day, this.#session.id);
    this.#counts.clear();
    this.#days.clear();
  }
}

/** Accounts that used Retail Priority in a calendar month (`YYYY-MM`) in which they averaged too many orders a day. */
export function retailPriorityFindings(db: Db, month: string, thresholds: Thresholds, calendar: Calendar): Finding[] {
  const traded = db
    .prepare<[string], Day>('SELECT DISTINCT day FROM trading_days WHERE day GLOB ? ORDER BY day')
    .pluck()
    .all(`${month}-*`);
  const [first, last] = [traded[0], traded.at(-1)];
  if (!first || !last) return [];
  // A file may hold only the days on which the account traded. The business days between them count too.
  const days = new Set(traded);
  for (let day = first; day < last; day = addDays(day, 1)) if (calendar.isBusinessDay(day)) days.add(day);
  // An average cannot pass the limit unless some day does.
  const suspects = db.prepare<[Day, Day, number], [string, string]>(
    'SELECT DISTINCT member, account FROM account_days WHERE day BETWEEN ? AND ? AND orders > ?',
  );
  const ofDay = db.prepare<[Day, string, string], AccountDay>(
    'SELECT * FROM account_days WHERE (day, member, account) = (?, ?, ?)',
  );
  return suspects
    .raw()
    .all(first, last, thresholds.priorityOrders)
    .flatMap(([member, account]) => {
      const counts = traded.flatMap((day) => ofDay.get(day, member, account) ?? []);
      return findingOf(counts, days.size, thresholds) ?? [];
    });
}

function findingOf(counts: readonly AccountDay[], tradingDays: number, thresholds: Thresholds): Finding | undefined {
  const { priorityOrders: limit, priorityDays } = thresholds;
  const orders = counts.reduce((total, count) => total + count.orders, 0);
  const latest = counts.findLast(({ priority }) => priority > 0);
  // One busy day at the start of a month is not yet the month's average.
  if (!latest || orders <= limit * Math.max(tradingDays, priorityDays)) return undefined;
  const { day, venue, member, account } = latest;
  const month = day.slice(0, 7);
  const evidence = counts.map((count): Evidence => {
    const text = `${count.day}: ${counted(count.orders, 'order')}, ${count.priority.toLocaleString('en-US')} with Retail Priority`;
    return count.moment ? { text, moment: JSON.parse(count.moment) } : { text };
  });
  const average = (Math.ceil((10 * orders) / tradingDays) / 10).toLocaleString('en-US');
  return {
    fingerprint: fingerprintOf('retail-priority', month, member, account),
    kind: 'retail-priority',
    ...{ day, venue, member, account, evidence },
    summary:
      `The account used Retail Priority in ${month}, and averaged ${average} orders a day over ` +
      `${counted(tradingDays, 'trading day')} of that month. The limit is ${limit}.`,
    occurrences: counts.filter((count) => count.orders > limit).length,
    symbols: [...new Set(evidence.flatMap(({ moment }) => moment?.symbol ?? []))],
    thresholds: thresholdsFor('retail-priority', thresholds),
  };
}
