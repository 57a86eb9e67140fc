import type { RetailType, SelfTrade, Side } from './commands.ts';
import type { Basis, CancelReason, Interest, RejectReason } from './events.ts';
import type { Price } from './price.ts';
import type { Prevention } from './self-trade.ts';
import type { QuoteView } from './views.ts';

/**
 * Receives the engine's decisions while a command is applied. Comments here describe an incoming sell.
 *
 * An order that may take liquidity gives `arrival`, its `round`s, `passed-over`s and `stopped`. What is left of it then
 * gives `posted`, `routed` or `cancelled`.
 */
export type Observer = (decision: Decision) => void;

export type Decision =
  | RejectedDecision
  | ArrivalDecision
  | RoundDecision
  | PassedOverDecision
  | StoppedDecision
  | PlacedDecision
  | RoutedDecision
  | CancelledDecision;

/** How many resting orders, first in priority, a match reports on when it is not told which to watch. */
export const REPORTED_ORDERS = 200;

export interface RejectedDecision {
  readonly type: 'rejected';
  readonly id: string;
  readonly reason: RejectReason;
  readonly text: string;
  /** Such as `11.24(a)(3)`; `null` for a malformed command, which breaks no particular rule. */
  readonly paragraph: string | null;
}

/** A resting order, or the part of it in one band, as the taker found it. */
export interface Standing {
  readonly id: string;
  readonly interest: Interest;
  readonly qty: number;
  readonly ranked: Price | null;
  readonly executable: Price | null;
  readonly band: number;
  /** Time priority: lower is earlier. */
  readonly stamp: number;
}

/** What set an incoming order's floor. */
export type FloorSource = 'limit' | 'away' | 'price-band' | 'short-sale' | 'collar';

export interface ArrivalDecision {
  readonly type: 'arrival';
  readonly id: string;
  readonly symbol: string;
  readonly side: Side;
  /** `moved`: a resting order that a change of price brought onto contra interest. */
  readonly cause: 'order' | 'replace' | 'moved';
  readonly qty: number;
  /** Set when it is an incoming Retail Order. */
  readonly retail: RetailType | null;
  readonly nbbo: QuoteView;
  readonly away: QuoteView;
  /** This book's best displayed prices, odd lots included. */
  readonly displayed: QuoteView;
  readonly midpoint: Price | null;
  /** Its limit, or for a peg the pegged price. `null` for a market order or a suspended peg. */
  readonly limit: Price | null;
  /** The higher of its limit and the away NBB, unless a control raises it. */
  readonly floor: Price | null;
  readonly floorSource: FloorSource;
  readonly stale: boolean;
  /** The fewest shares it will trade; 0 for no minimum. */
  readonly minimum: number;
}

/** Why no order could step up to the target, whatever its reach. */
export type StepUpBar =
  'head-is-enhanced' | 'market-order' | 'not-improving' | 'beyond-nbbo' | 'price-band' | 'displayed-quote';

export interface Candidate {
  readonly id: string;
  readonly ranked: Price | null;
  readonly stepUp: Price;
  readonly reach: Price | null;
  /** `short`: its reach does not cover the target. `later`: the same reach as the winner's, and a later time. */
  readonly outcome:
    | 'won'
    | 'barred'
    | 'short'
    | 'out-reached'
    | 'later'
    | 'minimum-quantity'
    | 'price-band'
    | 'short-sale';
}

export interface StepUpView {
  readonly target: Price | null;
  readonly from: 'next-tick' | 'midpoint' | 'retail-limit' | null;
  /** `null` when the target was allowed. */
  readonly bar: StepUpBar | null;
  /** Highest reach first. */
  readonly candidates: readonly Candidate[];
  readonly paragraph: string;
}

export interface FillView {
  readonly maker: Standing;
  readonly qty: number;
  readonly price: Price;
  readonly basis: Basis;
  readonly paragraph: string;
}

export interface RoundDecision {
  readonly type: 'round';
  readonly id: string;
  /** From 1. */
  readonly round: number;
  readonly remaining: number;
  /** The first resting order in priority that can trade at its own price. */
  readonly head: Standing | null;
  /** `null` unless the taker is a Retail Order and Enhanced RPI Orders rest. */
  readonly stepUp: StepUpView | null;
  /** The fill that this round found, if any. */
  readonly fill: FillView | null;
  /** False when the taker stopped before that fill or failed its minimum, or the fill was prevented. */
  readonly executed: boolean;
  /** Set when self-trade prevention takes the fill's place. It is void if the taker fails its minimum. */
  readonly prevention?: Prevention & { readonly selfTrade: SelfTrade };
}

export type PassReason =
  | 'peg-suspended'
  | 'rpi-needs-retail'
  | 'rpi-below-dollar'
  | 'not-improving'
  /** Below $1.00, ranked at or through this book's displayed offer. */
  | 'locked-below-dollar'
  | 'below-floor'
  /** It is ranked below the lower band. */
  | 'price-band'
  /** A short sale, whose step-up or discretion would have traded at or below the NBB. */
  | 'short-sale'
  | 'self-trade'
  /** Its own minimum quantity. */
  | 'minimum-quantity'
  /** A supplemental peg: the taker does not route, it is not at the NBB, or the pegs cannot fill the taker. */
  | 'supplemental'
  /** Under a clearing price, RPI interest goes first. */
  | 'rpi-first'
  | 'stepped-over'
  | 'out-reached'
  | 'behind-in-price'
  | 'behind-in-band'
  | 'behind-in-time'
  /** It could have traded, but the taker stopped for the reason in `stopped`. */
  | 'taker-stopped';

/** A resting contra order that got no fill. */
export interface PassedOverDecision {
  readonly type: 'passed-over';
  /** The taker. */
  readonly id: string;
  readonly resting: Standing;
  readonly reason: PassReason;
  /** The order that took the last fill instead, where the reason is a matter of priority. */
  readonly ahead: Standing | null;
  readonly paragraph: string;
}

export type StopReason =
  | 'filled'
  | 'nothing-left'
  /** Its next fill would not have been above the NBB, or under a clearing price not with RPI interest. */
  | 'type-1'
  | 'post-only'
  | 'fill-or-kill'
  | 'minimum-quantity'
  | 'self-trade'
  | 'never-takes'
  | 'peg-suspended';

export interface StoppedDecision {
  readonly type: 'stopped';
  readonly id: string;
  readonly reason: StopReason;
  readonly filled: number;
  /** What it could have taken. More than `filled` only when a minimum failed. */
  readonly available: number;
  readonly paragraph: string;
}

/** Why an order ranks where it does. */
export type PlacementReason =
  | 'limit'
  | 'peg'
  | 'peg-suspended'
  /** Non-displayed, and capped at the NBO. */
  | 'nbbo'
  /** Post Only or its minimum quantity keeps it from trading, so it ranks at the contra interest that it would cross. */
  | 'contra-interest'
  | 'display-slide'
  | 'price-adjust'
  | 'price-band'
  | 'short-sale'
  /** A peg, suspended while the quote is stale. */
  | 'stale-quote'
  /** It was slid, and the away quote has moved off. It is now displayed at the price that it would have locked. */
  | 'locking-price';

export interface PlacedDecision {
  /** `moved` and `refilled` give a resting order a new time. */
  readonly type: 'posted' | 'moved' | 'refilled';
  readonly id: string;
  readonly qty: number;
  readonly ranked: Price | null;
  readonly displayedPrice: Price | null;
  readonly band: number;
  readonly reason: PlacementReason;
  readonly nbbo: QuoteView;
  readonly away: QuoteView;
  readonly paragraph: string;
}

export interface RoutedDecision {
  readonly type: 'routed';
  readonly id: string;
  readonly qty: number;
  /** The away quote that it is marketable against. */
  readonly awayPrice: Price | null;
  readonly paragraph: string;
}

export interface CancelledDecision {
  readonly type: 'cancelled';
  readonly id: string;
  readonly qty: number;
  readonly reason: CancelReason;
  readonly paragraph: string | null;
}
