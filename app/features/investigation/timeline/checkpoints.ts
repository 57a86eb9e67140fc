import type { Engine, EngineSnapshot, OrderView } from '../../../../engine/index.ts';
import type { MarketDataBook, MarketSnapshot } from '../../../formats/market-data/book.ts';
import type { Db } from '../../../store/database.ts';
import { type Packed, pack, unpack } from '../input/scratch-db.ts';

/** How many orders a side, first in priority, can be looked at. */
export const SHOWN_DEPTH = 200;

const MIN_INTERVAL = 8_192;
/** Up to this many steps, an interval is made several times the size of its checkpoint, which saves time in indexing. */
const LONG_INTERVAL = 32_768;

export interface Books {
  readonly engine: Engine;
  /** Set in place of the engine's book when the timeline is of market data. */
  readonly market: MarketDataBook | undefined;
}

interface Checkpoint {
  readonly engine: EngineSnapshot;
  readonly market: MarketSnapshot | undefined;
}

type SavedOrder = EngineSnapshot['orders'][number];

/**
 * Saves the books every so often. A checkpoint is written when the interval after it is over, and leaves out the plain
 * orders deep in the book that the interval did not touch. Those change no event and never come into view, so neither
 * writing a checkpoint nor playing from it costs more as the book grows.
 */
export class CheckpointWriter {
  readonly #db: Db;
  readonly #books: () => Books;
  /** Every resting order as it was when the interval began. */
  readonly #resting = new Map<string, SavedOrder>();
  /** The orders that the interval touches, and those that were not plain when it began. */
  #needed = new Set<string>();
  #start: Checkpoint;
  #startSeq = 0;
  #steps = 0;
  #length = MIN_INTERVAL;

  constructor(db: Db, books: () => Books) {
    const { engine, market } = books();
    this.#db = db;
    this.#books = books;
    this.#start = { engine: engine.snapshot(), market: market?.snapshot() };
  }

  touch(id: string): void {
    this.#needed.add(id);
  }

  /** Call it after each step, once its orders have been touched. */
  endStep(seq: number): void {
    if (++this.#steps >= this.#length) this.flush(seq);
  }

  /** Ends the interval at step `seq`, the latest. */
  flush(seq: number): void {
    if (this.#steps === 0 && seq > 0) return;
    const { engine, market } = this.#books();
    const needed = this.#needed;
    for (const id of engine.symbols().flatMap((symbol) => frontOfBook(engine, symbol, needed))) needed.add(id);
    const end = engine.snapshot(needed);

    const orders: SavedOrder[] = [];
    for (const id of needed) {
      const order = this.#resting.get(id);
      if (order && orders.push(order)) this.#resting.delete(id);
    }
    saveCheckpoint(this.#db, this.#startSeq, { ...this.#start, engine: { ...this.#start.engine, orders } });

    this.#needed = new Set();
    for (const order of end.orders) {
      this.#resting.set(order.entered.id, order);
      if (!isPlain(order) || order.held || order.due) this.#needed.add(order.entered.id);
    }
    this.#start = { engine: end, market: market?.snapshot() };
    // Many symbols make every checkpoint large. Fewer checkpoints keep their cost level for each step.
    const size =
      this.#start.market?.books.reduce((sum, book) => sum + 1 + book.orders.length, 0) ??
      end.orders.length + end.symbols.length;
    this.#length = Math.max(MIN_INTERVAL, size, Math.min(4 * size, LONG_INTERVAL));
    [this.#startSeq, this.#steps] = [seq, 0];
  }
}

/** The best orders of each side, down to where enough untouched plain ones have been passed. */
function frontOfBook(engine: Engine, symbol: string, touched: ReadonlySet<string>): string[] {
  for (let depth = 2 * SHOWN_DEPTH; ; depth *= 4) {
    const book = engine.book(symbol, depth);
    if (!book) return [];
    const { bids, asks, away, roundLot } = book;
    // An away quote can mark an order that it locks or crosses as slid, with no event to say so.
    const isClear = ({ side, ranked }: OrderView): boolean =>
      side === 'buy' ? (ranked ?? 0) < (away.ask ?? Number.POSITIVE_INFINITY) : (ranked ?? 0) > (away.bid ?? 0);
    const [buys, sells] = [bids, asks].map((side) => {
      // Enough to fill the view, and to make up the round lot that sets the NBBO even if each is of one share.
      let wanted = Math.max(SHOWN_DEPTH, roundLot);
      const last = side.findIndex((order) => !touched.has(order.id) && isPlain(order) && isClear(order) && !--wanted);
      return last >= 0 ? side.slice(0, last + 1) : side.length < depth ? side : undefined;
    });
    if (buys && sells) return [...buys, ...sells].map(({ id }) => id);
  }
}

/** Displayed at its own limit, where only price and time place it. */
function isPlain({ entered, limit, ranked, displayedPrice }: SavedOrder | OrderView): boolean {
  return (
    limit !== null && displayedPrice === limit && ranked === limit && !entered.discretion && !entered.retailPriority
  );
}

/** The checkpoint from which step `seq` can be played. */
export function checkpointBefore(db: Db, seq: number): number {
  return db.prepare<[number], number | null>('SELECT max(seq) FROM checkpoints WHERE seq < ?').pluck().get(seq) ?? 0;
}

/** The orders' field names are written once, not for each order. The one field that may be missing comes last. */
function saveCheckpoint(db: Db, seq: number, { engine: { orders, ...engine }, market }: Checkpoint): void {
  const fullest = orders.find((order) => 'workingLimit' in order) ?? orders[0];
  const state = { engine, market, fields: Object.keys(fullest ?? {}), rows: orders.map(Object.values) };
  db.prepare('INSERT OR REPLACE INTO checkpoints VALUES (?, ?)').run(seq, pack(state));
}

export function loadCheckpoint(db: Db, seq: number): Checkpoint {
  const packed = db.prepare('SELECT state FROM checkpoints WHERE seq = ?').pluck().get(seq) as Packed;
  const { engine, market, fields, rows } = unpack<Checkpoint & { fields: string[]; rows: unknown[][] }>(packed);
  const orders = rows.map((row) => {
    const order: Record<string, unknown> = {};
    for (const [at, field] of fields.entries()) order[field] = row[at];
    return order as unknown as SavedOrder;
  });
  return { engine: { ...engine, orders }, market };
}
