import type { MarketStatus, MemberStatus, OrderCommand, RmoStatus, Side, SymbolStatus } from './commands.ts';
import type { Interest, RliSide } from './events.ts';
import type { Decimal, Price } from './price.ts';

/** A resting order as it stands now. Plain data, detached from the book. */
export interface OrderView {
  readonly id: string;
  readonly member: string;
  readonly symbol: string;
  readonly side: Side;
  readonly interest: Interest;
  /** The order as it was entered, but for a `maxFloor` or `short` that a replace has changed. */
  readonly entered: OrderCommand;
  /** The total after any replace, filled shares included. */
  readonly qty: number;
  readonly leaves: number;
  readonly displayedQty: number;
  readonly limit: Price | null;
  readonly ranked: Price | null;
  readonly displayedPrice: Price | null;
  readonly executable: Price | null;
  /** How far an Enhanced RPI Order can step up: 11.24(g)(2). */
  readonly reach: Price | null;
  /** The priority band at its price, from 1: 11.12(a)(2). */
  readonly band: number;
  /** Time priority: lower is earlier. A counter, comparable only within one engine. */
  readonly stamp: number;
  /** Whether it is RPI interest whose ranked price improves, which keeps the RLI on. */
  readonly holdsRli: boolean;
  /** Why the order cannot trade now, as a sentence; `null` when it can. */
  readonly ineligible: string | null;
}

export interface QuoteView {
  readonly bid: Price | null;
  readonly ask: Price | null;
}

export interface SymbolView {
  readonly symbol: string;
  /** Also `halted` while the whole market is. */
  readonly status: SymbolStatus;
  /** Whether it has a halt of its own, which outlasts the market's. */
  readonly ownHalt: boolean;
  /** Whether a `symbol` command has named it. */
  readonly listed: boolean;
  readonly lowerBand: Price | null;
  readonly upperBand: Price | null;
  readonly shortSaleTest: boolean;
  readonly stale: boolean;
  readonly eligible: boolean;
  readonly tick: Price;
  readonly roundLot: number;
  readonly away: QuoteView;
  readonly nbbo: QuoteView;
  readonly rli: RliSide;
  readonly restingOrders: number;
}

/** One symbol's resting orders, each side in priority. */
export interface BookView extends SymbolView {
  readonly bids: readonly OrderView[];
  readonly asks: readonly OrderView[];
}

export interface LevelView {
  readonly price: Price;
  readonly qty: number;
}

/** Displayed size by displayed price, best first. */
export interface DepthView {
  readonly bids: readonly LevelView[];
  readonly asks: readonly LevelView[];
}

/** A member's status as a Retail Member Organization. */
export interface RmoView {
  readonly status: RmoStatus;
  /** Cleared to enter Retail Orders as principal. */
  readonly principal: boolean;
}

export interface MarketView {
  readonly status: MarketStatus;
  /** A percentage, such as `"7.5"`. */
  readonly collar: Decimal | null;
  readonly listedOnly: boolean;
}

/** A member's status, and its limits on one order. A limit of 0 is none. */
export interface MemberView {
  readonly status: MemberStatus;
  readonly maxQty: number;
  readonly maxValue: Price;
}
