import type { Side, SymbolStatus } from '../../../engine/commands.ts';
import type { RliSide } from '../../../engine/events.ts';
import type { Price } from '../../../engine/price.ts';
import type { DepthView, QuoteView } from '../../../engine/views.ts';
import { Ladder } from './ladder.ts';

/** A displayed order, which is all that a feed tells of. */
export interface FeedOrder {
  readonly id: string;
  readonly side: Side;
  readonly qty: number;
  readonly price: Price;
  readonly member?: string;
}

/** One symbol as feeds describe it: by its orders, by venues' published levels, or both. */
export class SymbolBook {
  readonly symbol: string;
  /** In time priority. */
  readonly orders = new Map<string, FeedOrder>();
  readonly venues = new Map<string, DepthView>();
  status: SymbolStatus = 'trading';
  rli: RliSide = 'none';
  readonly #ladders = { buy: new Ladder('buy'), sell: new Ladder('sell') };

  constructor(symbol: string) {
    this.symbol = symbol;
  }

  get quote(): QuoteView {
    return { bid: this.#ladders.buy.best, ask: this.#ladders.sell.best };
  }

  depth(levels: number): DepthView {
    return { bids: this.#ladders.buy.top(levels), asks: this.#ladders.sell.top(levels) };
  }

  /** Adds an order or changes it. One with no shares left is gone. */
  put(order: FeedOrder, keepsPlace: boolean): void {
    const old = this.orders.get(order.id);
    if (old) this.#ladders[old.side].add(old.price, -old.qty);
    if (!keepsPlace || order.qty <= 0) this.orders.delete(order.id);
    if (order.qty <= 0) return;
    this.orders.set(order.id, order);
    this.#ladders[order.side].add(order.price, order.qty);
  }

  publish(venue: string, depth: DepthView): void {
    const old = this.venues.get(venue);
    if (old) this.#count(old, -1);
    this.#count(depth, 1);
    this.venues.set(venue, depth);
  }

  #count({ bids, asks }: DepthView, sign: number): void {
    for (const { price, qty } of bids) this.#ladders.buy.add(price, sign * qty);
    for (const { price, qty } of asks) this.#ladders.sell.add(price, sign * qty);
  }
}
