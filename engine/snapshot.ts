import type { Book } from './book.ts';
import type { OrderCommand } from './commands.ts';
import { symbolView } from './inspection.ts';
import { byTime, Order } from './order.ts';
import type { Price } from './price.ts';
import { NONE, type Rank, toPrice, UNLIMITED } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import type { EngineState } from './state.ts';
import type { RmoView, SymbolView } from './views.ts';

export const SNAPSHOT_VERSION = 1;

/** Everything that can affect a later event, as plain data that survives JSON. */
export interface EngineSnapshot {
  readonly version: typeof SNAPSHOT_VERSION;
  readonly rulebook: Rulebook;
  readonly seq: number;
  readonly lastStamp: number;
  readonly rmos: readonly (RmoView & { readonly member: string })[];
  readonly symbols: readonly SymbolSnapshot[];
  /** Earliest first. */
  readonly orders: readonly OrderSnapshot[];
}

type SymbolSnapshot = Pick<SymbolView, 'symbol' | 'status' | 'tick' | 'roundLot' | 'away'>;

/** The field names are part of the stored format. `saveOrder` shows what each is called in `Order`. */
interface OrderSnapshot {
  readonly entered: OrderCommand;
  readonly qty: number;
  readonly leaves: number;
  readonly displayedQty: number;
  readonly limit: Price | null;
  readonly goal: Price | null;
  readonly ranked: Price | null;
  readonly displayedPrice: Price | null;
  readonly stamp: number;
  readonly held: boolean;
  readonly due: boolean;
}

export function takeSnapshot(state: EngineState, ids?: ReadonlySet<string>): EngineSnapshot {
  const { rulebook, seq, lastTimePriority, rmos, books, orders } = state;
  const saved = ids ? Array.from(ids, (id) => orders.get(id)).filter((order) => order !== undefined) : orders.values();
  return {
    version: SNAPSHOT_VERSION,
    rulebook,
    seq,
    lastStamp: lastTimePriority,
    rmos: Array.from(rmos, ([member, rmo]) => ({ member, ...rmo })),
    symbols: books.map(saveSymbol),
    orders: saved.sort(byTime).map(saveOrder),
  };
}

function saveSymbol(book: Book): SymbolSnapshot {
  const { symbol, status, tick, roundLot, away } = symbolView(book);
  return { symbol, status, tick, roundLot, away };
}

function saveOrder(order: Order): OrderSnapshot {
  const { entered, side, qty, leaves, displayedQty, timePriority } = order;
  return {
    entered,
    qty,
    leaves,
    displayedQty,
    limit: toPrice(order.limit),
    goal: toPrice(order.targetPrice),
    ranked: toPrice(order.ranked),
    displayedPrice: toPrice(order.displayedPrice),
    stamp: timePriority,
    held: order.slid,
    due: side.book.pendingMatch?.has(order) ?? false,
  };
}

/** `state` must be empty. */
export function restoreSnapshot(state: EngineState, snapshot: EngineSnapshot): void {
  if (snapshot.version !== SNAPSHOT_VERSION) {
    throw new Error(`The snapshot has format ${snapshot.version}, and this engine reads format ${SNAPSHOT_VERSION}.`);
  }
  state.seq = snapshot.seq;
  state.lastTimePriority = snapshot.lastStamp;
  for (const { member, status, principal } of snapshot.rmos) state.rmos.set(member, { status, principal });
  for (const { symbol, status, tick, roundLot, away } of snapshot.symbols) {
    const book = state.bookOf(symbol);
    book.halted = status === 'halted';
    book.roundLot = roundLot;
    book.setTick(tick);
    book.setAway(away.bid, away.ask);
  }
  const orders = snapshot.orders.map((saved) => restoreOrder(saved, state.bookOf(saved.entered.symbol)));
  for (const order of orders.sort(byTime)) {
    state.register(order);
    order.side.add(order);
  }
  for (const book of state.books) {
    book.refreshNbbo();
    state.publish(book);
  }
  // These NBBO and RLI events went out before the snapshot was taken, so they are dropped.
  state.takeEvents();
}

function restoreOrder(saved: OrderSnapshot, book: Book): Order {
  const side = book.side(saved.entered.side);
  const rank = (price: Price | null, missing: Rank): Rank => (price === null ? missing : side.sign * price);
  const order = new Order(saved.entered, side);
  order.qty = saved.qty;
  order.leaves = saved.leaves;
  order.displayedQty = saved.displayedQty;
  order.limit = rank(saved.limit, UNLIMITED);
  order.targetPrice = rank(saved.goal, NONE);
  order.ranked = rank(saved.ranked, NONE);
  order.displayedPrice = rank(saved.displayedPrice, NONE);
  order.timePriority = saved.stamp;
  side.setSlid(order, saved.held);
  book.setPendingMatch(order, saved.due);
  return order;
}
