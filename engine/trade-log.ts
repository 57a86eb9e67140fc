import { type BrokenEvent, parseTradeId } from './events.ts';
import type { Price } from './price.ts';

// The columns of a row. A broken trade has no shares.
const [SEQ, PLACE, QTY, PRICE, IMPROVEMENT] = [0, 1, 2, 3, 4];
const COLUMNS = 5;
const FIRST_ROWS = 8;
/** In place of the improvement, for a taker that is not an incoming Retail Order. */
export const NOT_RETAIL = -1;

/** What a break needs to know of one symbol's trades. It holds only numbers, which the garbage collector never visits. */
export class TradeLog {
  private cells: Float64Array;
  private length: number;

  constructor(saved: readonly number[] = []) {
    this.cells = new Float64Array(Math.max(saved.length, FIRST_ROWS * COLUMNS));
    this.cells.set(saved);
    this.length = saved.length;
  }

  add(seq: number, place: number, qty: number, price: Price, improvement: Price): void {
    if (this.length === this.cells.length) {
      const full = this.cells;
      this.cells = new Float64Array(2 * full.length);
      this.cells.set(full);
    }
    const { cells, length: row } = this;
    cells[row + SEQ] = seq;
    cells[row + PLACE] = place;
    cells[row + QTY] = qty;
    cells[row + PRICE] = price;
    cells[row + IMPROVEMENT] = improvement;
    this.length += COLUMNS;
  }

  /** Marks a trade as broken, or says why it cannot be. */
  break(tradeId: string): Omit<BrokenEvent, 'type' | 'seq' | 'tradeId' | 'symbol'> | 'unknown' | 'already-broken' {
    const row = this.rowOf(tradeId);
    if (row === undefined) return 'unknown';
    const [qty, price, improvement] = [this.cell(row, QTY), this.cell(row, PRICE), this.cell(row, IMPROVEMENT)];
    if (qty === 0) return 'already-broken';
    this.cells[row + QTY] = 0;
    return { qty, price, isRetail: improvement !== NOT_RETAIL, improvement: Math.max(improvement, 0), ...this.range() };
  }

  save(): number[] {
    return Array.from(this.cells.subarray(0, this.length));
  }

  /** A binary search, since trades are logged in the order of their ids. */
  private rowOf(tradeId: string): number | undefined {
    const id = parseTradeId(tradeId);
    if (id === undefined) return undefined;
    for (let [from, to] = [0, this.length / COLUMNS]; from < to; ) {
      const middle = (from + to) >>> 1;
      const row = middle * COLUMNS;
      const order = this.cell(row, SEQ) - id.seq || this.cell(row, PLACE) - id.place;
      if (order === 0) return row;
      if (order < 0) from = middle + 1;
      else to = middle;
    }
    return undefined;
  }

  private range(): Pick<BrokenEvent, 'low' | 'high' | 'last'> {
    let [low, high, last] = [Number.POSITIVE_INFINITY, 0, 0];
    for (let row = 0; row < this.length; row += COLUMNS) {
      if (this.cell(row, QTY) === 0) continue;
      last = this.cell(row, PRICE);
      low = Math.min(low, last);
      high = Math.max(high, last);
    }
    return last === 0 ? { low: null, high: null, last: null } : { low, high, last };
  }

  private cell(row: number, column: number): number {
    return this.cells[row + column] as number;
  }
}
