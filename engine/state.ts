import { Book } from './book.ts';
import { MarketControls, UNRESTRICTED_MEMBER } from './controls.ts';
import { type CancelReason, type EngineEvent, type TradeEvent, tradeIdOf } from './events.ts';
import type { Order } from './order.ts';
import { OrderIndex } from './order-index.ts';
import { OrdersByMember } from './orders-by-member.ts';
import { isAt, type Placement } from './placement.ts';
import { programImprovement, retailLiquidityIdentifier } from './pricing.ts';
import { toPrice } from './rank.ts';
import type { Rejection } from './rejections.ts';
import type { Rulebook } from './rulebooks.ts';
import type { DecisionTracer } from './tracer.ts';
import { NOT_RETAIL, TradeLog } from './trade-log.ts';
import type { MemberView, RmoView } from './views.ts';

/** All that an engine holds: its books, live orders, members and settings, and the events of the current command. */
export class EngineState {
  readonly rulebook: Rulebook;
  /** In order of first appearance. */
  readonly books: Book[] = [];
  readonly rmos = new Map<string, RmoView>();
  readonly market = new MarketControls();
  readonly members = new Map<string, MemberView>();
  /** The member of each order that a block cancelled, while the block lasts: a replace names only the order. */
  readonly blockedOrders = new Map<string, string>();
  readonly orders = new OrderIndex<Order>();
  /** The resting Retail Orders, which are cancelled when their member stops being an RMO. */
  readonly retailOrders = new OrdersByMember();
  /** False once restored from a snapshot that lacks the earlier trades and listings. */
  hasHistory = true;
  seq = 0;
  lastTimePriority = 0;
  tracer: DecisionTracer | null = null;
  /** Not a `Map`, which on a miss in the processor's cache also reads each key that shares the bucket. */
  private readonly bySymbol: Record<string, Book | undefined> = Object.create(null);
  private byMember: OrdersByMember | null = null;
  private events: EngineEvent[] | null = null;
  private trades = 0;

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
  }

  findBook(symbol: string): Book | undefined {
    return this.bySymbol[symbol];
  }

  addBook(book: Book): Book {
    this.books.push(book);
    this.bySymbol[book.symbol] = book;
    return book;
  }

  /** Opens a book the first time that a symbol is named. */
  bookOf(symbol: string): Book {
    return this.findBook(symbol) ?? this.addBook(new Book(symbol, this.rulebook, this.market));
  }

  memberOf(name: string): MemberView {
    return (this.members.size > 0 && this.members.get(name)) || UNRESTRICTED_MEMBER;
  }

  /** The first call indexes every resting order, and the index is then kept. Most replays never ask, so never pay. */
  ordersByMember(): OrdersByMember {
    if (this.byMember === null) {
      this.byMember = new OrdersByMember();
      for (const order of this.orders.values()) this.byMember.add(order);
    }
    return this.byMember;
  }

  emit(event: EngineEvent): void {
    // Most commands give one event. A literal allocates one slot, where a push onto an empty array allocates 17.
    if (this.events === null) this.events = [event];
    else this.events.push(event);
  }

  takeEvents(): EngineEvent[] {
    const events = this.events ?? [];
    this.events = null;
    this.trades = 0;
    return events;
  }

  nextTradeId(): string {
    return tradeIdOf(this.seq, ++this.trades);
  }

  /** Keeps what a break of the trade would need. `place` is its own among its command's trades. */
  logTrade(book: Book, trade: TradeEvent, place = this.trades): void {
    const improvement = trade.retail === undefined ? NOT_RETAIL : programImprovement(this.rulebook, trade);
    book.trades ??= new TradeLog();
    book.trades.add(trade.seq, place, trade.qty, trade.price, improvement);
  }

  /** Puts an order behind every other in time. */
  giveNewTime(order: Order): void {
    order.timePriority = ++this.lastTimePriority;
  }

  rejectIf(id: string, rejection: Rejection | null): void {
    if (rejection === null) return;
    this.emit({ type: 'rejected', seq: this.seq, id, reason: rejection.reason, text: rejection.text });
    this.tracer?.rejected(id, rejection);
  }

  /** Puts an order on its book with a new time. */
  post(order: Order, placement: Placement): void {
    order.targetPrice = placement.targetPrice;
    order.ranked = placement.ranked;
    order.displayedPrice = placement.displayedPrice;
    order.displayedQty = order.displaySize;
    this.giveNewTime(order);
    this.register(order);
    order.side.add(order);
    order.side.setSlid(order, placement.slid);
    this.tracer?.placed('posted', order);
  }

  register(order: Order): void {
    this.orders.add(order);
    this.byMember?.add(order);
    if (order.retail !== undefined) this.retailOrders.add(order);
    order.side.book.restingOrders++;
  }

  /** Takes a resting order off its book. */
  remove(order: Order): void {
    const { book } = order.side;
    this.orders.remove(order);
    this.byMember?.remove(order);
    if (order.retail !== undefined) this.retailOrders.remove(order);
    order.side.remove(order);
    book.restingOrders--;
    book.setPendingMatch(order, false);
  }

  cancel(order: Order, reason: CancelReason): void {
    this.remove(order);
    this.cancelled(order, reason);
  }

  cancelled(order: Order, reason: CancelReason): void {
    const { id, leaves, side } = order;
    this.emit({ type: 'cancelled', seq: this.seq, id, symbol: side.book.symbol, qty: leaves, reason });
    this.tracer?.cancelled(order, reason);
  }

  /** Records an order's new placement; the caller queues it there. A change of price costs it its time priority. */
  move(order: Order, placement: Placement): void {
    const { id, side } = order;
    order.targetPrice = placement.targetPrice;
    side.setSlid(order, placement.slid);
    if (isAt(order, placement)) return;
    order.ranked = placement.ranked;
    order.displayedPrice = placement.displayedPrice;
    this.giveNewTime(order);
    this.emit({ type: 'repriced', seq: this.seq, id, symbol: side.book.symbol, price: toPrice(order.ranked) });
    this.tracer?.placed('moved', order);
  }

  /** The Protected NBBO and the Retail Liquidity Identifier go out only when they change. */
  publish(book: Book): void {
    const { symbol, bids, asks } = book;
    if (bids.depth.best >= bids.displayedFar)
      throw new Error(`Engine invariant broken: ${symbol} displays a locked market`);
    if (bids.near !== book.publishedBid || asks.near !== book.publishedAsk) {
      book.publishedBid = bids.near;
      book.publishedAsk = asks.near;
      this.emit({ type: 'nbbo', seq: this.seq, symbol, bid: toPrice(bids.near), ask: toPrice(asks.near) });
    }
    const side = retailLiquidityIdentifier(book);
    if (side !== book.rli) {
      book.rli = side;
      this.emit({ type: 'rli', seq: this.seq, symbol, side });
    }
  }
}
