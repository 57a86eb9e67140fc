import type { Side } from '../../../../engine/commands.ts';
import { type Basis, type BrokenEvent, parseTradeId } from '../../../../engine/events.ts';
import type { Price } from '../../../../engine/price.ts';
import type { PrintEvent } from '../../../formats/market-data/book.ts';
import type { Step } from '../../../replay/core/step.ts';
import type { Db, Statement } from '../../../store/database.ts';
import { type Fill, type Filter, isoTime } from '../input/steps.ts';

export interface TapeRow {
  /** From 1, over all symbols. */
  readonly no: number;
  readonly seq: number;
  readonly time: string | null;
  readonly symbol: string;
  readonly qty: number;
  readonly price: Price;
  /** The taker's. */
  readonly side: Side | null;
  readonly basis: Basis | null;
  readonly improvement: Price | null;
  readonly taker: string | null;
  readonly maker: string | null;
  readonly takerMember: string | null;
  readonly makerMember: string | null;
  readonly execId: string | null;
  /** `null` for a trade in market data. */
  readonly tradeId: string | null;
  /** The step that broke it, and its time; `null` if it stands. */
  readonly brokenSeq: number | null;
  readonly brokenTime: string | null;
}

const ROWS = `SELECT no, seq, CAST(time AS TEXT) AS time, symbol, qty, price, side, basis, improvement, taker, maker,
  takerMember, makerMember, execId, tradeId, brokenSeq, CAST(brokenTime AS TEXT) AS brokenTime FROM tape`;

export function opposite(side: Side): Side {
  return side === 'buy' ? 'sell' : 'buy';
}

/** Every trade of a timeline. */
export class Tape {
  readonly #db: Db;
  readonly #insert: Statement;

  constructor(db: Db) {
    this.#db = db;
    this.#insert = db.prepare('INSERT INTO tape VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)');
  }

  write({ seq, time, recorded }: Step, event: Fill | PrintEvent): void {
    const trade: Omit<Fill, 'type'> =
      event.type === 'trade' ? event : { ...event, side: event.side && opposite(event.side), maker: event.id };
    const { symbol, qty, price, side, basis, improvement, taker, maker, takerMember, makerMember } = trade;
    const report = recorded.find(
      ({ recorded: fact }) => fact.type === 'trade' && (fact.maker ?? maker) === maker && fact.price === price,
    );
    const execId = report?.recorded.type === 'trade' ? report.recorded.execId : null;
    const parties = [taker, maker, takerMember, makerMember];
    this.#insert.run(seq, time, symbol, qty, price, side, basis, improvement, ...parties, execId, trade.tradeId);
  }

  /** A broken trade stays on the tape. */
  markBroken({ seq, time }: Step, { symbol, tradeId }: BrokenEvent): void {
    this.#db
      .prepare('UPDATE tape SET brokenSeq = ?, brokenTime = ? WHERE symbol = ? AND seq = ? AND tradeId = ?')
      .run(seq, time, symbol, parseTradeId(tradeId)?.seq, tradeId);
  }

  /** Newest first. The trades of step `seq` itself pass the member filter, since they are what is being looked at. */
  upTo(seq: number, { symbol, member }: Filter, limit: number): TapeRow[] {
    const values = { seq, symbol, member, limit };
    const latest = (where: string): TapeRow[] =>
      this.#select(`WHERE ${where} AND seq <= @seq ORDER BY seq DESC, no DESC LIMIT @limit`, values);
    if (member === undefined) return latest('symbol = @symbol');
    // The plus keeps SQLite on the member's index.
    const rows = ['seq = @seq', 'takerMember = @member', 'makerMember = @member'].flatMap((where) =>
      latest(`+symbol = @symbol AND ${where}`),
    );
    const distinct = new Map(rows.map((row) => [row.no, row]));
    return [...distinct.values()].sort((a, b) => b.no - a.no).slice(0, limit);
  }

  /** Oldest first, in one symbol or in all. */
  between(firstSeq: number, lastSeq: number, symbol: string | undefined, limit: number): TapeRow[] {
    const where = `seq BETWEEN @firstSeq AND @lastSeq ${symbol === undefined ? '' : 'AND symbol = @symbol'}`;
    return this.#select(`WHERE ${where} ORDER BY seq, no LIMIT @limit`, { firstSeq, lastSeq, symbol, limit });
  }

  /** By `#` and its number, by its `tradeId`, or by the ExecID of either side's report. */
  find(text: string): TapeRow | undefined {
    const no = /^#\s*(\d{1,15})$/.exec(text)?.[1];
    if (no) return this.#select('WHERE no = @no', { no: Number(no) })[0];
    const seq = parseTradeId(text)?.seq;
    const [named] = seq === undefined ? [] : this.#select('WHERE seq = @seq AND tradeId = @text', { seq, text });
    if (named) return named;
    const values = { text, trade: text.replace(/[BS]$/, '') };
    return this.#select('WHERE execId IN (@text, @trade) LIMIT 1', values)[0];
  }

  /** Trades that others got on an order's side while it rested: up to `limit` on each side of `nearSeq`, and how many. */
  missedBy(order: Rested, nearSeq: number, limit: number): { rows: TapeRow[]; count: number } {
    const where = `WHERE symbol = @symbol AND side = @takerSide AND maker IS NOT @id`;
    const values = {
      ...order,
      takerSide: opposite(order.side),
      limit,
      near: Math.min(Math.max(nearSeq, order.from), order.to),
    };
    const before = this.#select(
      `${where} AND seq > @from AND seq <= @near ORDER BY seq DESC, no DESC LIMIT @limit`,
      values,
    );
    const after = this.#select(`${where} AND seq > @near AND seq <= @to ORDER BY seq, no LIMIT @limit`, values);
    const count = this.#db.prepare<object, number>(`SELECT count(*) FROM tape ${where} AND seq > @from AND seq <= @to`);
    return { rows: [...before.reverse(), ...after], count: count.pluck().get(values) ?? 0 };
  }

  #select(clause: string, values: object): TapeRow[] {
    const rows = this.#db.prepare<object, TapeRow>(`${ROWS} ${clause}`).all(values);
    return rows.map((row) => ({ ...row, time: isoTime(row.time), brokenTime: isoTime(row.brokenTime) }));
  }
}

/** An order that rested after step `from`, through step `to`. */
export interface Rested {
  readonly id: string;
  readonly symbol: string;
  readonly side: Side;
  readonly from: number;
  readonly to: number;
}
