import { type Decimal, formatPrice } from '../../../../engine/price.ts';
import { conditions } from '../../../replay/filter/sql.ts';
import type { Filter } from '../../../replay/filter/vocabulary.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import type { DayTotals } from './projection.ts';
import { bandOf, type RetailFill } from './retail-fill.ts';
import { bucketOf, type Drill, PROGRAM_KINDS, type ReadTo } from './vocabulary.ts';

export const FILLS_SCHEMA = `CREATE TABLE fills (
  day TEXT, run INTEGER, seq INTEGER, ordinal INTEGER, time INTEGER,
  symbol TEXT, member TEXT, order_id TEXT, side TEXT, order_size INTEGER, bucket INTEGER,
  qty INTEGER, price INTEGER, nbb INTEGER, nbo INTEGER, improvement INTEGER, contra TEXT,
  kind TEXT, band TEXT, step_up TEXT,
  PRIMARY KEY (day, run, seq, ordinal)
) STRICT, WITHOUT ROWID`;

/** A Retail fill as it is listed. */
export interface Fill extends Omit<RetailFill, 'time'> {
  /** The run's id: in the journal, that of the trading day. */
  readonly session: number;
  /** Its place among the command's fills. */
  readonly ordinal: number;
  readonly time: string | null;
  readonly venue: string;
}

export interface FillTotals {
  readonly fills: number;
  readonly shares: number;
  readonly improvement: Decimal;
}

export function saveFills(db: Db, run: number, { day, fills }: DayTotals): void {
  const insert = db.prepare(`INSERT INTO fills VALUES (${Array(20).fill('?')})`);
  let ordinal = 0;
  for (const [at, fill] of fills.entries()) {
    const { seq, time = null, orderSize, price } = fill;
    ordinal = seq === fills[at - 1]?.seq ? ordinal + 1 : 0;
    const order = [fill.symbol, fill.member, fill.order, fill.side, orderSize, bucketOf(orderSize)];
    const trade = [fill.qty, price, fill.nbb, fill.nbo, fill.improvement, fill.contra];
    insert.run(day, run, seq, ordinal, time, order, trade, fill.kind, bandOf(price), fill.stepUp);
  }
}

/** The fills behind a figure, oldest first. A `limit` of -1 is none. */
export function* fillsOf(db: Db, filter: Filter, drill: Drill, offset = 0, limit = -1): Generator<Fill> {
  const [matching, values] = matchingFills(filter, drill);
  const rows = db.prepare<unknown[], Fill>(
    `SELECT run AS session, fills.seq, ordinal, CAST(time AS TEXT) AS time, venue, symbol, member, order_id AS "order", side,
       order_size AS orderSize, qty, price, nbb, nbo, improvement, contra, kind, step_up AS stepUp
     ${matching} ORDER BY day, run, fills.seq, ordinal LIMIT ? OFFSET ?`,
  );
  for (const row of rows.iterate(values, limit, offset)) {
    yield { ...row, time: row.time && formatTime(BigInt(row.time)) };
  }
}

export function totalsOfFills(db: Db, filter: Filter, drill: Drill): FillTotals {
  const [matching, values] = matchingFills(filter, drill);
  const totals = db.prepare<unknown[], (bigint | null)[]>(
    `SELECT count(*), sum(qty), sum(qty * improvement) ${matching}`,
  );
  const [fills, shares, improvement] = totals.raw().safeIntegers().get(values) ?? [];
  return { fills: Number(fills), shares: Number(shares), improvement: formatPrice(improvement ?? 0n) };
}

/** For a store of the journal. */
export function readToOf(db: Db): ReadTo | undefined {
  return db.prepare<[], ReadTo>('SELECT id AS session, seq FROM runs ORDER BY id DESC').get();
}

function matchingFills(filter: Filter, drill: Drill): [sql: string, values: unknown[]] {
  const { bucket, band, kinds = PROGRAM_KINDS, stepUps, provider, readTo, ...narrowed } = drill;
  const [where, values] = conditions(
    { ...filter, ...narrowed },
    { bucket, band, kind: kinds, step_up: stepUps, contra: provider },
  );
  const [read, position] = readTo ? ['(run, fills.seq) <= (?, ?)', [readTo.session, readTo.seq]] : ['TRUE', []];
  return [`FROM fills CROSS JOIN runs ON id = run WHERE ${where} AND ${read}`, [...values, ...position]];
}
