import type { NbboEvent, RliEvent, RliSide } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import type { Step } from '../../../replay/core/step.ts';
import { NANOS_PER_MS } from '../../../runtime/time/instant.ts';
import type { Db, Statement } from '../../../store/database.ts';

/** A symbol's first changes are all kept; after that, the last of each tenth of a second or hundred untimed steps. */
const KEPT_IN_FULL = 20_000;
const SLOT_SIZE = 100;
const POINTS_A_ROW = 64;
const COLUMNS = 700;

interface Point {
  readonly seq: number;
  /** Since the epoch; `null` where the files give no time. */
  readonly ms: number | null;
}

export interface QuotePoint extends Point {
  readonly bid: Price | null;
  readonly ask: Price | null;
  readonly rli: RliSide;
}

/** The trades of one column, at the place and price of the last. Broken ones have a point of their own. */
export interface TradePoint extends Point {
  readonly price: Price;
  readonly qty: number;
  readonly count: number;
  /** The shares that the chosen member traded. */
  readonly ownQty: number;
  readonly isBroken: boolean;
}

export interface Range {
  readonly symbol: string;
  readonly firstSeq: number;
  readonly lastSeq: number;
}

/** At most a point to each column of the chart. The first quote is the one in force at the start. */
export interface ChartSeries {
  readonly quotes: readonly QuotePoint[];
  readonly trades: readonly TradePoint[];
}

type StoredPoint = [seq: number, ms: number | null, bid: Price | null, ask: Price | null, rli: RliSide];

/** The history of each symbol's NBBO and RLI. */
export class QuoteHistory {
  readonly #db: Db;
  readonly #insert: Statement;
  /** Each symbol's latest points, which are not yet in the database. */
  readonly #recent = new Map<string, { changes: number; readonly points: StoredPoint[] }>();

  constructor(db: Db) {
    this.#db = db;
    this.#insert = db.prepare('INSERT INTO quotes VALUES (?, ?, ?)');
  }

  add({ seq, time }: Step, event: NbboEvent | RliEvent): void {
    const ms = time === undefined ? null : Number(time / NANOS_PER_MS);
    const recent = this.#recent.get(event.symbol) ?? { changes: 0, points: [] };
    const { points } = recent;
    const last = points.at(-1);
    const point: StoredPoint =
      event.type === 'rli'
        ? [seq, ms, last?.[2] ?? null, last?.[3] ?? null, event.side]
        : [seq, ms, event.bid, event.ask, last?.[4] ?? 'none'];
    if (!last) this.#recent.set(event.symbol, recent);
    else if (last[0] === seq || (++recent.changes > KEPT_IN_FULL && slotOf(last) === slotOf(point))) points.pop();
    else if (points.length === POINTS_A_ROW)
      this.#insert.run(event.symbol, points[0]?.[0], JSON.stringify(points.splice(0)));
    points.push(point);
  }

  series(symbol: string, firstSeq: number, lastSeq: number, member?: string): ChartSeries {
    const width = Math.ceil((lastSeq - firstSeq + 1) / COLUMNS);
    const values = { symbol, firstSeq, lastSeq, width: BigInt(width) };
    const rows = this.#db.prepare<object, string>(
      `SELECT points FROM quotes WHERE symbol = @symbol AND first_seq <= @lastSeq AND first_seq >=
       (SELECT coalesce(max(first_seq), 0) FROM quotes WHERE symbol = @symbol AND first_seq < @firstSeq) ORDER BY first_seq`,
    );
    const byColumn = new Map<number, StoredPoint>();
    const plot = (points: readonly StoredPoint[]): void => {
      for (const point of points) {
        if (point[0] <= lastSeq) byColumn.set(point[0] < firstSeq ? -1 : Math.floor(point[0] / width), point);
      }
    };
    for (const row of rows.pluck().iterate(values)) plot(JSON.parse(row));
    plot(this.#recent.get(symbol)?.points ?? []);
    // With max(), SQLite takes the other columns from the row that has the maximum.
    const trades = this.#db.prepare<object, TradePoint & { no: number }>(
      `SELECT max(no) AS no, seq, time / 1000000 AS ms, price, sum(qty) AS qty, count(*) AS count,
         total(qty * (@member IN (takerMember, makerMember))) AS ownQty, brokenSeq IS NOT NULL AS isBroken
       FROM tape WHERE symbol = @symbol AND seq BETWEEN @firstSeq AND @lastSeq
       GROUP BY seq / @width, isBroken, iif(@width = 1, price, 0) ORDER BY no`,
    );
    return {
      quotes: Array.from(byColumn.values(), ([seq, ms, bid, ask, rli]) => ({ seq, ms, bid, ask, rli })),
      trades: trades
        .all({ ...values, member })
        .map(({ no, ...trade }) => ({ ...trade, isBroken: Boolean(trade.isBroken) })),
    };
  }
}

function slotOf([seq, ms]: StoredPoint): number {
  return Math.floor((ms ?? seq) / SLOT_SIZE);
}
