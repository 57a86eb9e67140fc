import type { Book } from './book.ts';
import type { Command, OrderCommand } from './commands.ts';
import type { EngineEvent } from './events.ts';
import { symbolView } from './inspection.ts';
import { amount, byTime, Order } from './order.ts';
import type { Price } from './price.ts';
import { NONE, type Rank, toPrice, UNLIMITED } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import type { EngineState } from './state.ts';
import { TradeLog } from './trade-log.ts';
import type { MarketView, MemberView, RmoView, SymbolView } from './views.ts';

export const SNAPSHOT_VERSION = 1;

/** Everything that can affect a later event, as plain data that survives JSON. */
export interface EngineSnapshot {
  readonly version: typeof SNAPSHOT_VERSION;
  readonly rulebook: Rulebook;
  readonly seq: number;
  readonly lastStamp: number;
  readonly rmos: readonly (RmoView & { readonly member: string })[];
  // An optional field is left out while it has its default.
  /** Whether it holds every trade and listing so far. One made by version 1.0 holds none. */
  readonly hasHistory?: true;
  readonly market?: MarketView;
  readonly members?: readonly (MemberView & { readonly member: string })[];
  readonly blockedOrders?: readonly (readonly [id: string, member: string])[];
  readonly symbols: readonly SymbolSnapshot[];
  /** Earliest first. */
  readonly orders: readonly OrderSnapshot[];
}

/** `status` is the symbol's own, whatever the market's. */
interface SymbolSnapshot
  extends Pick<SymbolView, 'symbol' | 'status' | 'tick' | 'roundLot' | 'away'>,
    Partial<Pick<SymbolView, 'listed' | 'lowerBand' | 'upperBand' | 'shortSaleTest' | 'stale' | 'eligible'>> {
  /** The rows of its `TradeLog`. */
  readonly trades?: readonly number[];
}

/** The field names are part of the stored format. `saveOrder` shows what each is called in `Order`. */
interface OrderSnapshot {
  readonly entered: OrderCommand;
  readonly qty: number;
  readonly leaves: number;
  readonly displayedQty: number;
  readonly limit: Price | null;
  readonly workingLimit?: Price | null;
  readonly goal: Price | null;
  readonly ranked: Price | null;
  readonly displayedPrice: Price | null;
  readonly stamp: number;
  readonly held: boolean;
  readonly due: boolean;
}

export function takeSnapshot(state: EngineState, ids?: ReadonlySet<string>): EngineSnapshot {
  const { rulebook, seq, lastTimePriority, rmos, market, members, blockedOrders, books, orders } = state;
  const saved = ids ? Array.from(ids, (id) => orders.get(id)).filter((order) => order !== undefined) : orders.values();
  return {
    version: SNAPSHOT_VERSION,
    rulebook,
    seq,
    lastStamp: lastTimePriority,
    rmos: Array.from(rmos, ([member, rmo]) => ({ member, ...rmo })),
    symbols: books.map((book) => saveSymbol(book, ids === undefined)),
    orders: saved.sort(byTime).map(saveOrder),
    ...((market.status !== 'open' || market.collar > 0 || market.listedOnly) && { market: market.view() }),
    ...(members.size > 0 && { members: Array.from(members, ([member, controls]) => ({ member, ...controls })) }),
    ...(blockedOrders.size > 0 && { blockedOrders: [...blockedOrders] }),
    ...(state.hasHistory && ids === undefined && { hasHistory: true }),
  };
}

function saveSymbol(book: Book, withTrades: boolean): SymbolSnapshot {
  const { symbol, ownHalt, tick, roundLot, away, listed, lowerBand, upperBand, shortSaleTest, stale, eligible } =
    symbolView(book);
  return {
    symbol,
    status: ownHalt ? 'halted' : 'trading',
    tick,
    roundLot,
    away,
    // Only a `symbol` command sets a control, and it lists the symbol too.
    ...(listed && { listed, lowerBand, upperBand, shortSaleTest, stale, eligible }),
    ...(withTrades && book.trades && { trades: book.trades.save() }),
  };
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
    ...(order.workingLimit !== order.limit && { workingLimit: toPrice(order.workingLimit) }),
  };
}

/** `state` must be empty. */
export function restoreSnapshot(state: EngineState, snapshot: EngineSnapshot): void {
  if (snapshot.version !== SNAPSHOT_VERSION) {
    throw new Error(`The snapshot has format ${snapshot.version}, and this engine reads format ${SNAPSHOT_VERSION}.`);
  }
  state.seq = snapshot.seq;
  state.hasHistory = snapshot.hasHistory === true;
  state.lastTimePriority = snapshot.lastStamp;
  for (const { member, status, principal } of snapshot.rmos) state.rmos.set(member, { status, principal });
  if (snapshot.market) Object.assign(state.market, snapshot.market, { collar: amount(snapshot.market.collar ?? '0') });
  for (const { member, ...controls } of snapshot.members ?? []) state.members.set(member, controls);
  for (const [id, member] of snapshot.blockedOrders ?? []) state.blockedOrders.set(id, member);
  for (const saved of snapshot.symbols) restoreSymbol(saved, state.bookOf(saved.symbol));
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

/** A command that was applied before a snapshot was made, with the events that it gave. */
export interface PastCommand {
  readonly seq: number;
  readonly command: Command;
  readonly events: readonly EngineEvent[];
}

/** Takes from the day's commands the trades and listings that a snapshot lacks, so that an earlier trade can be broken. */
export function restoreHistory(state: EngineState, day: Iterable<PastCommand>): void {
  for (const book of state.books) book.trades = null;
  for (const { seq, command, events } of day) {
    if (seq > state.seq) break;
    if (command.type === 'symbol' && events[0]?.type !== 'rejected') state.bookOf(command.symbol).listed = true;
    if (events[0]?.type === 'broken') state.bookOf(events[0].symbol).trades?.break(events[0].tradeId);
    const trades = events.filter((event) => event.type === 'trade');
    for (const [at, trade] of trades.entries()) state.logTrade(state.bookOf(trade.symbol), trade, at + 1);
  }
  state.hasHistory = true;
}

function restoreSymbol(saved: SymbolSnapshot, book: Book): void {
  book.halted = saved.status === 'halted';
  book.listed = saved.listed ?? false;
  book.eligible = saved.eligible ?? true;
  book.roundLot = saved.roundLot;
  book.setTick(saved.tick);
  book.setAway(saved.away.bid, saved.away.ask);
  book.setStale(saved.stale ?? false);
  book.setBounds(saved.lowerBand ?? null, saved.upperBand ?? null, saved.shortSaleTest ?? false);
  if (saved.trades?.length) book.trades = new TradeLog(saved.trades);
}

function restoreOrder(saved: OrderSnapshot, book: Book): Order {
  const side = book.side(saved.entered.side);
  const rank = (price: Price | null, missing: Rank): Rank => (price === null ? missing : side.sign * price);
  const order = new Order(saved.entered, side);
  order.qty = saved.qty;
  order.leaves = saved.leaves;
  order.displayedQty = saved.displayedQty;
  order.limit = rank(saved.limit, UNLIMITED);
  order.workingLimit = rank(saved.workingLimit ?? saved.limit, UNLIMITED);
  order.targetPrice = rank(saved.goal, NONE);
  order.ranked = rank(saved.ranked, NONE);
  order.displayedPrice = rank(saved.displayedPrice, NONE);
  order.timePriority = saved.stamp;
  side.setSlid(order, saved.held);
  book.setPendingMatch(order, saved.due);
  return order;
}
