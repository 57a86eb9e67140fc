import { Book } from './book.ts';
import { type CancelReason, type EngineEvent, tradeIdOf } from './events.ts';
import type { Narrator } from './narrator.ts';
import type { Order } from './order.ts';
import { isAt, type Placement } from './placement.ts';
import { retailLiquidityIdentifier } from './pricing.ts';
import { toPrice } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import { Table } from './table.ts';
import type { Fault } from './values.ts';
import type { RmoView } from './views.ts';

/** All that an engine holds: its books, live orders and RMOs, and the events of the command in hand. */
export class Ledger {
  readonly rulebook: Rulebook;
  readonly books = new Map<string, Book>();
  readonly rmos = new Map<string, RmoView>();
  readonly orders = new Table<Order>();
  /** The Retail Orders among them, which leave with their member's status. */
  readonly retailOrders = new Set<Order>();
  seq = 0;
  lastStamp = 0;
  narrator: Narrator | null = null;
  private events: EngineEvent[] | null = null;
  private trades = 0;

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
  }

  /** A symbol needs no declaring. */
  bookOf(symbol: string): Book {
    let book = this.books.get(symbol);
    if (book === undefined) {
      book = new Book(symbol, this.rulebook);
      this.books.set(symbol, book);
    }
    return book;
  }

  emit(event: EngineEvent): void {
    // Most commands give one event, and a literal makes room for just that.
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

  /** Puts an order behind every other in time. */
  giveNewTime(order: Order): void {
    order.stamp = ++this.lastStamp;
    order.prioritySeq = this.seq;
  }

  rejectIf(id: string, fault: Fault | null): void {
    if (fault === null) return;
    this.emit({ type: 'rejected', seq: this.seq, id, reason: fault.reason, text: fault.text });
    this.narrator?.rejected(id, fault);
  }

  /** Puts an order on its book with a new time. */
  post(order: Order, placement: Placement): void {
    order.goal = placement.goal;
    order.ranked = placement.ranked;
    order.displayedPrice = placement.displayedPrice;
    order.displayedQty = order.displaySize;
    this.giveNewTime(order);
    this.register(order);
    order.side.add(order);
    order.side.setHeld(order, placement.held);
    this.narrator?.placed('posted', order);
  }

  register(order: Order): void {
    this.orders.add(order);
    if (order.retail !== undefined) this.retailOrders.add(order);
    order.side.book.restingOrders++;
  }

  /** Takes a resting order off its book. */
  remove(order: Order): void {
    const { book } = order.side;
    this.orders.remove(order);
    if (order.retail !== undefined) this.retailOrders.delete(order);
    order.side.remove(order);
    book.restingOrders--;
    book.setDue(order, false);
  }

  cancel(order: Order, reason: CancelReason): void {
    this.remove(order);
    this.cancelled(order, reason);
  }

  cancelled(order: Order, reason: CancelReason): void {
    const { id, leaves, side } = order;
    this.emit({ type: 'cancelled', seq: this.seq, id, symbol: side.book.symbol, qty: leaves, reason });
    this.narrator?.cancelled(order, reason);
  }

  /** Gives an order a new placement, for its side to queue it at. If its price changes, it takes a new time. */
  move(order: Order, placement: Placement): void {
    const { id, side } = order;
    order.goal = placement.goal;
    side.setHeld(order, placement.held);
    if (isAt(order, placement)) return;
    order.ranked = placement.ranked;
    order.displayedPrice = placement.displayedPrice;
    this.giveNewTime(order);
    this.emit({ type: 'repriced', seq: this.seq, id, symbol: side.book.symbol, price: toPrice(order.ranked) });
    this.narrator?.placed('moved', order);
  }

  /** The Protected NBBO and the Retail Liquidity Identifier go out only when they change. */
  publish(book: Book): void {
    const { symbol, bids, asks } = book;
    if (bids.depth.best >= bids.displayedOffer)
      throw new Error(`Engine invariant broken: ${symbol} displays a locked market`);
    if (bids.nbb !== book.publishedBid || asks.nbb !== book.publishedAsk) {
      book.publishedBid = bids.nbb;
      book.publishedAsk = asks.nbb;
      this.emit({ type: 'nbbo', seq: this.seq, symbol, bid: toPrice(bids.nbb), ask: toPrice(asks.nbb) });
    }
    const side = retailLiquidityIdentifier(book);
    if (side !== book.rli) {
      book.rli = side;
      this.emit({ type: 'rli', seq: this.seq, symbol, side });
    }
  }
}
