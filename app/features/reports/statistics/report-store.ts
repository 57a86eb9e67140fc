import { storedSpellings } from '../../../protocol/symbology.ts';
import type { StoredProjection } from '../../../replay/projection-store/projection-store.ts';
import { timeOn } from '../../../replay/totals/rli-time.ts';
import type { Db } from '../../../store/database.ts';
import { FILLS_SCHEMA, saveFills } from './fills.ts';
import { countMarkOuts } from './mark-out-figures.ts';
import { OTHER_FLOW } from './mark-outs.ts';
import {
  type DayTotals,
  REPORT_TOTALS,
  type ReportOptions,
  type ReportState,
  type SymbolTotals,
  totalsAfter,
} from './projection.ts';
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
  version: 4,
  schema: SCHEMA,
  breaksIn: (days) => days.flatMap(({ breaks }) => breaks),
  save: saving(() => true),
  unsaved: ({ live, days }) => ({
    live,
    days: days.slice(-1).map((last) => totalsAfter(last, { day: last.day, seq: last.firstSeq, clock: last.to })),
  }),
};

/**
 * For a store that is thrown away after one report, of this symbol or of all. It keeps no fills, so its memory does not
 * grow with the number of orders, and it writes no other symbol's sums.
 */
export function storeForOneReport(symbol = ALL): ReportStore {
  const spellings: readonly string[] = storedSpellings(symbol);
  return { ...REPORT_STORE, options: { keepsFills: false }, save: saving((each) => spellings.includes(each)) };
}

function saving(isWanted: (symbol: string) => boolean): ReportStore['save'] {
  return (db, { id }, days) => {
    for (const totals of days) {
      for (const save of [saveDay, saveRli, saveFills]) save(db, id, totals);
      saveSums(db, id, totals, isWanted);
    }
  };
}

function saveDay(db: Db, run: number, { day, traded, from = 0n, to = 0n }: DayTotals): void {
  db.prepare(
    `INSERT INTO days VALUES (@run, @day, @traded, @onRecord)
     ON CONFLICT DO UPDATE SET traded = max(traded, @traded), on_record = on_record + @onRecord`,
  ).run({ run, day, traded: Number(traded), onRecord: to - from });
}

/** Also stores each symbol's, each member's and the venue's total, so that any filter reads one row a day. */
function saveSums(db: Db, run: number, { day, symbols }: DayTotals, isWanted: (symbol: string) => boolean): void {
  db.function('add_sums', (a, b) => String(Sums.parse(a as string).include(Sums.parse(b as string))));
  const add = db.prepare(
    'INSERT INTO sums VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET measures = add_sums(measures, excluded.measures)',
  );
  const save = (symbol: string, parts: ReadonlyMap<string, Sums>): void => {
    for (const [member, sums] of parts) if (member !== ALL) add.run(run, day, symbol, member, String(sums));
    if (parts.size > 0) add.run(run, day, symbol, ALL, String(Sums.of(parts.values())));
  };
  const ofVenue = new Map<string, Sums>();
  for (const [symbol, totals] of symbols) {
    addSymbol(ofVenue, totals);
    if (isWanted(symbol)) save(symbol, addSymbol(new Map(), totals));
  }
  save(ALL, ofVenue);
}

/** `parts` has each RMO's sums, and under `ALL` what is no RMO's. */
function addSymbol(parts: Map<string, Sums>, { trades, members, markOuts }: SymbolTotals): Map<string, Sums> {
  const partOf = (member: string): Sums => {
    const sums = parts.get(member) ?? new Sums();
    parts.set(member, sums);
    return sums;
  };
  if (trades.volume > 0) partOf(ALL).add('venue-volume', BigInt(trades.volume));
  for (const [member, { measures, providers }] of members) {
    const sums = partOf(member).include(new Sums(measures));
    for (const [provider, { fills, shares, improvement }] of providers) {
      sums.add(`provider-fills.${provider}`, BigInt(fills));
      sums.add(`provider-shares.${provider}`, BigInt(shares));
      sums.add(`provider-improvement.${provider}`, improvement);
    }
  }
  for (const [flow, totals] of markOuts.flows) {
    if (flow === OTHER_FLOW) countMarkOuts(partOf(ALL), 'other', totals);
    else countMarkOuts(partOf(flow), 'retail', totals);
  }
  return parts;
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
