import type { Side, SymbolStatus } from '../../../engine/commands.ts';
import type { RliSide } from '../../../engine/events.ts';
import type { Price } from '../../../engine/price.ts';
import type { DepthView, LevelView, QuoteView } from '../../../engine/views.ts';
import { CONSOLIDATED } from '../common/records.ts';
import { Ladder } from './ladder.ts';

/** A displayed order, which is all that a feed tells of. */
export interface FeedOrder {
  readonly id: string;
  readonly side: Side;
  readonly qty: number;
  readonly price: Price;
  readonly member?: string;
  readonly venue?: string;
}

/** Two venues may give their orders the same ids. */
export function orderKey({ id, venue }: Pick<FeedOrder, 'id' | 'venue'>): string {
  return venue ? `${id} ${venue}` : id;
}

/** One symbol as feeds describe it: by its orders, by venues' published levels, or both. */
export class SymbolBook {
  readonly symbol: string;
  /** By `orderKey`, in time priority. */
  readonly orders = new Map<string, FeedOrder>();
  readonly venues = new Map<string, DepthView>();
  status: SymbolStatus = 'trading';
  rli: RliSide = 'none';
  readonly #ladders = { buy: new Ladder('buy'), sell: new Ladder('sell') };
  #consolidated: DepthView | undefined;

  constructor(symbol: string) {
    this.symbol = symbol;
  }

  get quote(): QuoteView {
    if (!this.#consolidated) return { bid: this.#ladders.buy.best, ask: this.#ladders.sell.best };
    const { bids, asks } = this.depth(1);
    return { bid: bids[0]?.price ?? null, ask: asks[0]?.price ?? null };
  }

  roundLotQuote(roundLot: number): QuoteView {
    return { bid: this.#ladders.buy.reaching(roundLot), ask: this.#ladders.sell.reaching(roundLot) };
  }

  depth(levels: number): DepthView {
    const [bids, asks] = [this.#ladders.buy.top(levels), this.#ladders.sell.top(levels)];
    const best = this.#consolidated;
    if (!best) return { bids, asks };
    return {
      bids: overlaid(bids, best.bids, -1).slice(0, levels),
      asks: overlaid(asks, best.asks, 1).slice(0, levels),
    };
  }

  /** Adds an order or changes it. One with no shares left is gone. */
  put(order: FeedOrder, keepsPlace: boolean): void {
    const key = orderKey(order);
    const old = this.orders.get(key);
    if (old) this.#ladders[old.side].add(old.price, -old.qty);
    if (!keepsPlace || order.qty <= 0) this.orders.delete(key);
    if (order.qty <= 0) return;
    this.orders.set(key, order);
    this.#ladders[order.side].add(order.price, order.qty);
  }

  publish(venue: string, depth: DepthView): void {
    this.withdraw(venue);
    this.venues.set(venue, depth);
    if (venue === CONSOLIDATED) this.#consolidated = depth;
    else this.#count(depth, 1);
  }

  withdraw(venue: string): void {
    const old = this.venues.get(venue);
    if (venue === CONSOLIDATED) this.#consolidated = undefined;
    else if (old) this.#count(old, -1);
    this.venues.delete(venue);
  }

  #count({ bids, asks }: DepthView, sign: number): void {
    for (const { price, qty } of bids) this.#ladders.buy.add(price, sign * qty);
    for (const { price, qty } of asks) this.#ladders.sell.add(price, sign * qty);
  }
}

/** Consolidated levels are some venue's too, so their shares are not added to the venues' own. */
function overlaid(own: readonly LevelView[], consolidated: readonly LevelView[], sign: number): LevelView[] {
  const levels = [...own, ...consolidated].sort((a, b) => sign * (a.price - b.price) || b.qty - a.qty);
  return levels.filter(({ price }, at) => price !== levels[at - 1]?.price);
}
