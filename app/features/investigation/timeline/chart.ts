import type { NbboEvent, RliEvent, RliSide } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import type { Db, Statement } from '../../../store/database.ts';
import type { Arrival } from '../input/steps.ts';

/** A symbol's first changes are all kept; after that, the last of each tenth of a second or hundred untimed steps. */
const KEPT_IN_FULL = 20_000;
const SLOT_NANOS = 100_000_000n;
const SLOT_STEPS = 100;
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

export interface TradePoint extends Point {
  readonly price: Price;
}

/** At most a point to each column of the chart. The first quote is the one in force at the start. */
export interface ChartSeries {
  readonly quotes: readonly QuotePoint[];
  readonly trades: readonly TradePoint[];
}

interface Latest {
  seq: number;
  time: Nanos | undefined;
  bid: Price | null;
  ask: Price | null;
  rli: RliSide;
  slot: number | bigint;
  changes: number;
}

/** The history of each symbol's NBBO and RLI. */
export class QuoteHistory {
  readonly #db: Db;
  readonly #insert: Statement;
  readonly #latest = new Map<string, Latest>();

  constructor(db: Db) {
    this.#db = db;
    this.#insert = db.prepare('INSERT OR REPLACE INTO quotes VALUES (?, ?, ?, ?, ?, ?)');
  }

  write({ seq, time }: Arrival, event: NbboEvent | RliEvent): void {
    const slot = time === undefined ? Math.floor(seq / SLOT_STEPS) : time / SLOT_NANOS;
    let latest = this.#latest.get(event.symbol);
    if (!latest) {
      latest = { seq, time, bid: null, ask: null, rli: 'none', slot, changes: 0 };
      this.#latest.set(event.symbol, latest);
    }
    if (latest.seq !== seq && (++latest.changes <= KEPT_IN_FULL || latest.slot !== slot))
      this.#save(event.symbol, latest);
    Object.assign(
      latest,
      { seq, time, slot },
      event.type === 'rli' ? { rli: event.side } : { bid: event.bid, ask: event.ask },
    );
  }

  flush(): void {
    for (const [symbol, latest] of this.#latest) this.#save(symbol, latest);
  }

  series(symbol: string, firstSeq: number, lastSeq: number): ChartSeries {
    const values = { symbol, firstSeq, lastSeq, width: BigInt(Math.ceil((lastSeq - firstSeq + 1) / COLUMNS)) };
    // With max(), SQLite takes the other columns from the row that has the maximum.
    const lastOf = <Row>(columns: string, from: string): Row[] =>
      this.#db
        .prepare<object, Row>(`SELECT max(seq) AS seq, time / 1000000 AS ms, ${columns} FROM ${from}`)
        .all(values);
    const inColumns = 'WHERE symbol = @symbol AND seq BETWEEN @firstSeq AND @lastSeq GROUP BY seq / @width';
    const opening = lastOf<QuotePoint>('bid, ask, rli', 'quotes WHERE symbol = @symbol AND seq < @firstSeq');
    return {
      quotes: [
        ...opening.filter(({ seq }) => seq !== null),
        ...lastOf<QuotePoint>('bid, ask, rli', `quotes ${inColumns}`),
      ],
      trades: lastOf('price', `tape ${inColumns}`),
    };
  }

  #save(symbol: string, { seq, time, bid, ask, rli }: Latest): void {
    this.#insert.run(symbol, seq, time, bid, ask, rli);
  }
}
