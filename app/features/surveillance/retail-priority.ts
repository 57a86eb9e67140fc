import type { OrderCommand } from '../../../engine/commands.ts';
import type { Step } from '../../replay/core/step.ts';
import type { Run } from '../../replay/projection-store/projection-store.ts';
import type { Calendar } from '../../runtime/calendar/calendar.ts';
import { addDays } from '../../runtime/calendar/days.ts';
import { type Day, formatTime } from '../../runtime/time/instant.ts';
import { counted } from '../../runtime/wording.ts';
import type { Db } from '../../store/database.ts';
import { type Evidence, type Finding, fingerprintOf, thresholdsFor } from './finding.ts';
import type { Thresholds } from './vocabulary.ts';

// `moment` is of the day's first order with Retail Priority.
export const ACCOUNTS_SCHEMA = `CREATE TABLE account_days (
  day TEXT, member TEXT, account TEXT, run INTEGER,
  orders INTEGER NOT NULL, priority INTEGER NOT NULL, venue TEXT, moment TEXT,
  PRIMARY KEY (day, member, account, run)
) STRICT, WITHOUT ROWID;
CREATE TABLE trading_days (day TEXT, run INTEGER, PRIMARY KEY (day, run)) STRICT, WITHOUT ROWID`;

/** An account's accepted orders on one day, Retail or not. */
export interface AccountDay {
  readonly day: Day;
  readonly member: string;
  readonly account: string;
  orders: number;
  /** How many had Retail Priority. */
  priority: number;
  firstPriority?: Omit<NonNullable<Evidence['moment']>, 'session'>;
}

interface AccountRow extends Omit<AccountDay, 'firstPriority'>, Pick<Finding, 'venue'> {
  readonly moment: string | null;
}

export function countAccountOrder(
  counts: Map<string, AccountDay>,
  { day, seq, time }: Step,
  order: OrderCommand,
): void {
  const { id, member, account, symbol } = order;
  if (account === undefined) return;
  const key = `${day}${member}\0${account}`;
  const count = counts.get(key) ?? { day, member, account, orders: 0, priority: 0 };
  if (count.orders++ === 0) counts.set(key, count);
  if (!order.retailPriority || count.priority++ > 0) return;
  count.firstPriority = { seq, time: time === undefined ? null : formatTime(time), order: id, symbol };
}

export function saveAccounts(db: Db, run: Run, counts: readonly AccountDay[], days: Iterable<Day>): void {
  const add = db.prepare(
    `INSERT INTO account_days VALUES (@day, @member, @account, @run, @orders, @priority, @venue, @moment)
     ON CONFLICT DO UPDATE SET orders = orders + @orders, priority = priority + @priority,
       venue = ifnull(venue, @venue), moment = ifnull(moment, @moment)`,
  );
  for (const { firstPriority, ...count } of counts) {
    const moment = firstPriority ? JSON.stringify({ session: run.id, ...firstPriority }) : null;
    add.run({ ...count, run: run.id, moment, venue: moment && run.rulebook.venue });
  }
  const addDay = db.prepare('INSERT OR IGNORE INTO trading_days VALUES (?, ?)');
  for (const day of days) addDay.run(day, run.id);
}

/** The months, as `YYYY-MM`, in which these runs, or any, accepted an order. */
export function tradingMonths(db: Db, runs: readonly number[] | undefined): string[] {
  const days = db.prepare<[], { run: number; day: Day }>('SELECT run, day FROM trading_days').all();
  return [...new Set(days.filter(({ run }) => runs?.includes(run) ?? true).map(({ day }) => day.slice(0, 7)))];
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
    `SELECT DISTINCT member, account FROM account_days WHERE day BETWEEN ? AND ?
     GROUP BY day, member, account HAVING sum(orders) > ?`,
  );
  // With min(), SQLite takes the venue and moment from the first run that has a moment.
  const ofDay = db.prepare<[Day, string, string], AccountRow>(
    `SELECT day, member, account, sum(orders) AS orders, sum(priority) AS priority, venue, moment,
       min(iif(moment IS NULL, NULL, run))
     FROM account_days WHERE (day, member, account) = (?, ?, ?) GROUP BY day`,
  );
  return suspects
    .raw()
    .all(first, last, thresholds.priorityOrders)
    .flatMap(([member, account]) => {
      const counts = traded.flatMap((day) => ofDay.get(day, member, account) ?? []);
      return findingOf(counts, days.size, thresholds) ?? [];
    });
}

function findingOf(counts: readonly AccountRow[], tradingDays: number, thresholds: Thresholds): Finding | undefined {
  const { priorityOrders: limit, priorityDays } = thresholds;
  const orders = counts.reduce((total, count) => total + count.orders, 0);
  const latest = counts.findLast(({ priority }) => priority > 0);
  // One busy day at the start of a month is not yet the month's average.
  if (!latest || orders <= limit * Math.max(tradingDays, priorityDays)) return undefined;
  const { day, venue, member, account } = latest;
  const month = day.slice(0, 7);
  const evidence = counts.map((count): Evidence => {
    const text = `${count.day}: ${counted(count.orders, 'order')}, ${count.priority.toLocaleString('en-US')} with Retail Priority`;
    return { text, orders: count.orders, ...(count.moment && { moment: JSON.parse(count.moment) }) };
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
