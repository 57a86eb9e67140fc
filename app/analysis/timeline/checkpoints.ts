import type { EngineEvent, EngineSnapshot } from '../../../engine/index.ts';
import type { MarketSnapshot } from '../../formats/market-data/book.ts';
import type { Db } from '../../store/database.ts';
import { pack, unpack } from './spool.ts';

/** How many orders a side, first in priority, can be looked at. */
export const SHOWN_DEPTH = 200;

const MIN_INTERVAL = 8_192;

export interface Books {
  readonly engine: EngineSnapshot;
  readonly market?: MarketSnapshot;
}

type SavedOrder = EngineSnapshot['orders'][number];

/**
 * Saves the books every so often. A checkpoint is written only when its interval is over, and leaves out the plain
 * orders deep in the book that nothing touched meanwhile: they changed no event and never came into view. So a seek
 * costs the same however deep the book has grown.
 */
export class CheckpointWriter {
  readonly #db: Db;
  readonly #snapshot: () => Books;
  #open: { readonly seq: number; readonly books: Books; readonly touched: Set<string> } | undefined;
  #interval = MIN_INTERVAL;

  constructor(db: Db, snapshot: () => Books) {
    this.#db = db;
    this.#snapshot = snapshot;
  }

  /** Call it before each step, with the number of the one before. */
  begin(seq: number): void {
    this.#open ??= { seq, books: this.#snapshot(), touched: new Set() };
  }

  touch(events: readonly EngineEvent[]): void {
    this.touchOrders(
      events.flatMap((event) => (event.type === 'trade' ? [event.taker, event.maker] : 'id' in event ? event.id : [])),
    );
  }

  touchOrders(ids: Iterable<string>): void {
    for (const id of ids) this.#open?.touched.add(id);
  }

  /** Writes the open checkpoint if its interval is over at `seq`, or in any case with `isEnd`. */
  end(seq: number, isEnd: boolean): void {
    const open = this.#open;
    if (!open || (!isEnd && seq - open.seq < this.#interval)) return;
    const { engine, market } = open.books;
    const orders = thin(engine, open.touched);
    this.#db
      .prepare('INSERT OR REPLACE INTO checkpoints VALUES (?, ?)')
      .run(open.seq, pack({ engine: { ...engine, orders }, market }));
    // A larger checkpoint is taken less often, which keeps their cost level for each step.
    const size =
      market?.books.reduce((sum, book) => sum + 1 + book.orders.length, 0) ?? orders.length + engine.symbols.length;
    this.#interval = Math.max(MIN_INTERVAL, size, Math.floor(engine.orders.length / 8));
    this.#open = undefined;
  }
}

/** The checkpoint from which step `seq` can be played. */
export function checkpointBefore(db: Db, seq: number): number {
  return db.prepare<[number], number | null>('SELECT max(seq) FROM checkpoints WHERE seq < ?').pluck().get(seq) ?? 0;
}

export function loadCheckpoint(db: Db, seq: number): Books {
  return unpack(db.prepare('SELECT state FROM checkpoints WHERE seq = ?').pluck().get(seq) as Buffer);
}

function thin({ orders, symbols }: EngineSnapshot, touched: ReadonlySet<string>): SavedOrder[] {
  const kept: SavedOrder[] = [];
  const idle = new Map(symbols.map(({ symbol }) => [symbol, { buy: [] as SavedOrder[], sell: [] as SavedOrder[] }]));
  for (const order of orders) {
    const { id, symbol, side } = order.entered;
    (isPlain(order) && !touched.has(id) ? idle.get(symbol)?.[side] : kept)?.push(order);
  }
  const best = symbols.flatMap(({ symbol, roundLot }) => {
    // Enough to fill the view, and to make up the round lot that sets the NBBO even if each is of one share.
    const count = Math.max(SHOWN_DEPTH, roundLot);
    const { buy = [], sell = [] } = idle.get(symbol) ?? {};
    return [...firstOf(buy, -1, count), ...firstOf(sell, 1, count)];
  });
  // The close cancels in order of entry, but its events are kept as they were, so that order need not be.
  return kept.concat(best);
}

/** Displayed at its own limit, where only price and time place it. */
function isPlain({ entered, limit, ranked, displayedPrice, held, due }: SavedOrder): boolean {
  return (
    displayedPrice === limit &&
    ranked === limit &&
    limit !== null &&
    !held &&
    !due &&
    !entered.discretion &&
    !entered.retailPriority
  );
}

/** `sign` is -1 where higher prices come first. */
function firstOf(orders: readonly SavedOrder[], sign: number, count: number): readonly SavedOrder[] {
  if (orders.length <= count) return orders;
  const key = (order: SavedOrder): number => sign * (order.ranked ?? 0);
  const keys = new Float64Array(orders.length);
  for (const [index, order] of orders.entries()) keys[index] = key(order);
  const worst = keys.sort()[count - 1] ?? 0;
  return orders
    .filter((order) => key(order) <= worst)
    .sort((a, b) => key(a) - key(b) || a.stamp - b.stamp)
    .slice(0, count);
}
