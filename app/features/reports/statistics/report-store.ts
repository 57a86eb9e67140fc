import type { StoredProjection } from '../../../replay/projection-store/projection-store.ts';
import { timeOn } from '../../../replay/totals/rli-time.ts';
import type { Db } from '../../../store/database.ts';
import { FILLS_SCHEMA, saveFills } from './fills.ts';
import { type DayTotals, REPORT_TOTALS, type ReportOptions, type ReportState, totalsAfter } from './projection.ts';
import { Sums } from './sums.ts';

/** Stands for every symbol or every member. Neither is ever empty. */
export const ALL = '';

const SCHEMA = `
CREATE TABLE days (
  run INTEGER, day TEXT, traded INTEGER NOT NULL, on_record INTEGER NOT NULL,
  PRIMARY KEY (run, day)
) STRICT, WITHOUT ROWID;
CREATE TABLE sums (
  run INTEGER, day TEXT, symbol TEXT, member TEXT, measures TEXT NOT NULL,
  PRIMARY KEY (run, day, symbol, member)
) STRICT, WITHOUT ROWID;
CREATE TABLE rli (
  run INTEGER, day TEXT, symbol TEXT, buy INTEGER NOT NULL, sell INTEGER NOT NULL, either INTEGER NOT NULL,
  PRIMARY KEY (run, day, symbol)
) STRICT, WITHOUT ROWID;
${FILLS_SCHEMA}`;

type ReportStore = StoredProjection<ReportState, DayTotals[], ReportOptions>;

/** The tables that reports are drawn from. */
export const REPORT_STORE: ReportStore = {
  projection: REPORT_TOTALS,
  options: { keepsFills: true },
  version: 3,
  schema: SCHEMA,
  breaksIn: (days) => days.flatMap(({ breaks }) => breaks),
  save(db, { id }, days) {
    for (const totals of days) for (const save of [saveDay, saveSums, saveRli, saveFills]) save(db, id, totals);
  },
  unsaved: ({ live, days }) => ({
    live,
    days: days.slice(-1).map((last) => totalsAfter(last, { day: last.day, seq: last.firstSeq, clock: last.to })),
  }),
};

/** For a report whose trades will not be listed. Its memory does not grow with the number of orders. */
export const REPORT_STORE_WITHOUT_FILLS: ReportStore = { ...REPORT_STORE, options: { keepsFills: false } };

function saveDay(db: Db, run: number, { day, traded, from = 0n, to = 0n }: DayTotals): void {
  db.prepare(
    `INSERT INTO days VALUES (@run, @day, @traded, @onRecord)
     ON CONFLICT DO UPDATE SET traded = max(traded, @traded), on_record = on_record + @onRecord`,
  ).run({ run, day, traded: Number(traded), onRecord: to - from });
}

/** Also stores each symbol's, each member's and the venue's total, so that any filter reads one row a day. */
function saveSums(db: Db, run: number, { day, symbols }: DayTotals): void {
  db.function('add_sums', (a, b) => String(Sums.parse(a as string).include(Sums.parse(b as string))));
  const add = db.prepare(
    'INSERT INTO sums VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET measures = add_sums(measures, excluded.measures)',
  );
  const ofMembers = new Map<string, Sums>();
  for (const [symbol, { trades, members }] of symbols) {
    if (trades.volume === 0 && members.size === 0) continue;
    const ofSymbol = new Sums(new Map([['venue-volume', BigInt(trades.volume)]]));
    const save = (member: string, sums: Sums): void => {
      add.run(run, day, symbol, member, String(sums));
      ofMembers.set(member, (ofMembers.get(member) ?? new Sums()).include(sums));
    };
    for (const [member, measures] of members) {
      save(member, new Sums(measures));
      ofSymbol.include(new Sums(measures));
    }
    save(ALL, ofSymbol);
  }
  for (const [member, sums] of ofMembers) add.run(run, day, ALL, member, String(sums));
}

function saveRli(db: Db, run: number, { day, symbols, from = 0n, to = 0n }: DayTotals): void {
  const add = db.prepare(
    `INSERT INTO rli VALUES (?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET buy = buy + excluded.buy, sell = sell + excluded.sell, either = either + excluded.either`,
  );
  const sides = ['buy', 'sell', 'either'] as const;
  for (const [symbol, { rli, rliAtOpen }] of symbols) {
    const times = sides.map((side) => timeOn(rli[side], to) - timeOn(rliAtOpen[side], from));
    if (times.some((time) => time > 0n)) add.run(run, day, symbol, times);
  }
}
