import type { Side } from './commands.ts';
import type { MarketControls } from './controls.ts';
import type { RliSide } from './events.ts';
import type { Order } from './order.ts';
import { CENT, type Price } from './price.ts';
import { NONE, type Rank, UNLIMITED } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import { BookSide } from './side.ts';
import type { TradeLog } from './trade-log.ts';

/** One symbol: its settings, its two sides, and what has been published about it. */
export class Book {
  readonly symbol: string;
  readonly rulebook: Rulebook;
  readonly market: MarketControls;
  readonly bids: BookSide;
  readonly asks: BookSide;
  /** Its own halt. */
  halted = false;
  listed = false;
  shortSaleTest = false;
  stale = false;
  eligible = true;
  /** The minimum increment for prices of $1.00 and above. */
  tick: Price = CENT;
  roundLot = 100;
  restingOrders = 0;
  /** `null` until its first trade. */
  trades: TradeLog | null = null;

  /** Whether the NBBO has changed since non-displayed orders were last priced. */
  nbboMoved = false;
  /** Repriced orders that reach contra interest and have yet to be matched. Only in a halt do any outlast a command. */
  pendingMatch: Set<Order> | null = null;

  publishedBid: Rank;
  publishedAsk: Rank;
  rli: RliSide = 'none';

  constructor(symbol: string, rulebook: Rulebook, market: MarketControls) {
    this.symbol = symbol;
    this.rulebook = rulebook;
    this.market = market;
    this.publishedBid = this.publishedAsk = NONE;
    this.bids = new BookSide(this, 'buy');
    this.asks = new BookSide(this, 'sell');
    this.bids.contra = this.asks;
    this.asks.contra = this.bids;
  }

  /** By a halt of its own, or because the market is halted or closed. */
  get isHalted(): boolean {
    return this.halted || this.market.status !== 'open';
  }

  get awayCrossed(): boolean {
    return this.bids.awayNear > this.bids.awayFar;
  }

  side(name: Side): BookSide {
    return name === 'buy' ? this.bids : this.asks;
  }

  setAway(bid: Price | null, ask: Price | null): void {
    this.bids.awayNear = bid ?? NONE;
    this.asks.awayNear = ask === null ? NONE : -ask;
  }

  setTick(tick: Price): void {
    this.tick = tick;
    this.bids.slidAgainst = this.asks.slidAgainst = null;
    // A short sale under the price test rests a tick from the NBB.
    this.asks.farMoved = true;
    this.setNbbo(this.bids.near, this.asks.near);
  }

  setStale(stale: boolean): void {
    this.stale = stale;
    this.nbboMoved = true;
  }

  /** Non-displayed orders follow at the next repricing, as they would a new NBBO. */
  setBounds(lowerBand: Price | null, upperBand: Price | null, shortSaleTest: boolean): void {
    this.bids.priceBand = upperBand ?? UNLIMITED;
    this.asks.priceBand = lowerBand === null ? UNLIMITED : -lowerBand;
    this.shortSaleTest = shortSaleTest;
    this.nbboMoved = this.bids.farMoved = this.asks.farMoved = true;
  }

  /** The Protected NBBO changes only here, never during a match, so all of an order's fills see the same one. */
  refreshNbbo(): void {
    const bid = this.bids.protectedNear();
    const ask = this.asks.protectedNear();
    if (bid !== this.bids.near || ask !== this.asks.near) this.setNbbo(bid, ask);
  }

  setPendingMatch(order: Order, pending: boolean): void {
    if (pending) this.pendingMatch = (this.pendingMatch ?? new Set()).add(order);
    else if (this.pendingMatch?.delete(order) && this.pendingMatch.size === 0) this.pendingMatch = null;
  }

  private setNbbo(bid: Rank, ask: Rank): void {
    this.bids.setNbbo(bid, -ask);
    this.asks.setNbbo(ask, -bid);
    this.nbboMoved = true;
  }
}
