import type { Side } from './commands.ts';
import type { RliSide } from './events.ts';
import type { Order } from './order.ts';
import { CENT, type Price } from './price.ts';
import { NONE, type Rank } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import { BookSide } from './side.ts';

/** One symbol: its settings, its two sides, and what has been published about it. */
export class Book {
  readonly symbol: string;
  readonly rulebook: Rulebook;
  readonly bids: BookSide;
  readonly asks: BookSide;
  halted = false;
  /** From $1.00 up. */
  tick: Price = CENT;
  roundLot = 100;
  restingOrders = 0;

  /** Whether the NBBO has changed since non-displayed orders were last priced. */
  nbboMoved = false;
  /** Orders that have moved onto contra interest and wait for their turn to trade. Only a halt makes them wait long. */
  due: Set<Order> | null = null;

  publishedBid: Rank = NONE;
  publishedAsk: Rank = NONE;
  rli: RliSide = 'none';

  constructor(symbol: string, rulebook: Rulebook) {
    this.symbol = symbol;
    this.rulebook = rulebook;
    this.bids = new BookSide(this, 'buy');
    this.asks = new BookSide(this, 'sell');
    this.bids.contra = this.asks;
    this.asks.contra = this.bids;
  }

  get awayCrossed(): boolean {
    return this.bids.away > this.bids.awayOffer;
  }

  side(name: Side): BookSide {
    return name === 'buy' ? this.bids : this.asks;
  }

  setAway(bid: Price | null, ask: Price | null): void {
    this.bids.away = bid ?? NONE;
    this.asks.away = ask === null ? NONE : -ask;
  }

  setTick(tick: Price): void {
    this.tick = tick;
    this.bids.slidAgainst = this.asks.slidAgainst = null;
    this.setNbbo(this.bids.nbb, this.asks.nbb);
  }

  /** The Protected NBBO changes only here, so the one that an incoming order meets governs all of its fills. */
  refreshNbbo(): void {
    const bid = this.bids.protectedBid();
    const ask = this.asks.protectedBid();
    if (bid !== this.bids.nbb || ask !== this.asks.nbb) this.setNbbo(bid, ask);
  }

  setDue(order: Order, due: boolean): void {
    if (due) this.due = (this.due ?? new Set()).add(order);
    else if (this.due?.delete(order) && this.due.size === 0) this.due = null;
  }

  private setNbbo(bid: Rank, ask: Rank): void {
    this.bids.setNbbo(bid, -ask);
    this.asks.setNbbo(ask, -bid);
    this.nbboMoved = true;
  }
}
