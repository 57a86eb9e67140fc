import type { Side } from '../../../../engine/commands.ts';
import { type Decimal, formatPrice, type Price } from '../../../../engine/price.ts';
import { conditions } from '../../../replay/filter/sql.ts';
import type { Filter } from '../../../replay/filter/vocabulary.ts';
import { formatTime } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import { type Drill, type FillKind, PROGRAM_KINDS, type StepUp } from './vocabulary.ts';

export const FILLS_SCHEMA = `CREATE TABLE fills (
  day TEXT, session INTEGER, seq INTEGER, ordinal INTEGER, time INTEGER,
  symbol TEXT, member TEXT, order_id TEXT, side TEXT, order_size INTEGER, bucket INTEGER,
  qty INTEGER, price INTEGER, nbb INTEGER, nbo INTEGER, improvement INTEGER, contra TEXT,
  kind TEXT, band TEXT, step_up TEXT,
  PRIMARY KEY (day, session, seq, ordinal)
) STRICT, WITHOUT ROWID`;

export const INSERT_FILL = `INSERT INTO fills VALUES (${Array(20).fill('?')})`;

/** A Retail Order's side of a trade. */
export interface Fill {
  /** In the journal, the trading day's id. */
  readonly session: number;
  readonly seq: number;
  /** Its place among the command's fills. */
  readonly ordinal: number;
  readonly time: string | null;
  readonly venue: string;
  readonly symbol: string;
  readonly member: string;
  readonly order: string;
  readonly side: Side;
  readonly orderSize: number;
  readonly qty: number;
  readonly price: Price;
  readonly nbb: Price | null;
  readonly nbo: Price | null;
  /** A share. */
  readonly improvement: Price;
  /** The member on the other side. */
  readonly contra: string;
  readonly kind: FillKind;
  readonly stepUp: StepUp | null;
}

export interface FillTotals {
  readonly fills: number;
  readonly shares: number;
  readonly improvement: Decimal;
}

/** The fills behind a figure, oldest first. A `limit` of -1 is none. */
export function* fillsOf(db: Db, filter: Filter, drill: Drill, offset = 0, limit = -1): Generator<Fill> {
  const [matching, values] = matchingFills(filter, drill);
  const rows = db.prepare<unknown[], Fill>(
    `SELECT session, fills.seq, ordinal, CAST(time AS TEXT) AS time, venue, symbol, member, order_id AS "order", side,
       order_size AS orderSize, qty, price, nbb, nbo, improvement, contra, kind, step_up AS stepUp
     ${matching} ORDER BY day, session, fills.seq, ordinal LIMIT ? OFFSET ?`,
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

function matchingFills(filter: Filter, drill: Drill): [sql: string, values: unknown[]] {
  const { bucket, band, kinds = PROGRAM_KINDS, stepUps, ...narrowed } = drill;
  const [where, values] = conditions({ ...filter, ...narrowed }, { bucket, band, kind: kinds, step_up: stepUps });
  return [`FROM fills CROSS JOIN sessions ON id = session WHERE ${where}`, values];
}
