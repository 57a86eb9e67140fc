import type { RetailType, Side } from './commands.ts';
import type { Price } from './price.ts';

export type RejectReason =
  | 'not-rmo'
  | 'price-increment'
  | 'unsupported'
  | 'invalid'
  | 'duplicate-id'
  | 'unknown-order'
  | 'halted'
  | 'closed'
  | 'blocked'
  | 'risk-limit'
  | 'unknown-symbol'
  | 'stale-quote';

/** What set a trade's price. */
export type Basis = 'ranked' | 'step-up' | 'retail-limit' | 'half-tick' | 'discretion' | 'clearing';

/** The kinds of resting interest that the Program tells apart. */
export type Interest = 'displayed' | 'hidden' | 'rpi' | 'enhanced-rpi';

export type RliSide = 'buy' | 'sell' | 'both' | 'none';

export type CancelReason =
  | 'requested'
  | 'immediate'
  | 'fill-or-kill'
  | 'minimum-quantity'
  | 'would-lock-or-cross'
  | 'post-only'
  | 'replaced-to-filled'
  | 'not-rmo'
  | 'close'
  | 'mass-cancel'
  | 'blocked'
  | 'ineligible'
  | 'price-band'
  | 'short-sale'
  | 'self-trade';

interface Caused {
  /** The number, from 1, of the command that caused the event. */
  readonly seq: number;
}

export interface AcceptedEvent extends Caused {
  readonly type: 'accepted';
  readonly id: string;
  readonly symbol: string;
}

export interface ReplacedEvent extends Caused {
  readonly type: 'replaced';
  readonly id: string;
  readonly symbol: string;
  readonly leaves: number;
  /** Set when no replace asked for it: the shares that self-trade prevention took off the order. */
  readonly decrement?: number;
}

export interface RepricedEvent extends Caused {
  readonly type: 'repriced';
  readonly id: string;
  readonly symbol: string;
  /** The new ranked price; `null` for a peg that has lost its reference. */
  readonly price: Price | null;
}

export interface RejectedEvent extends Caused {
  readonly type: 'rejected';
  /** The order's id, or else the symbol, member or trade that the command names, or else the command's type. */
  readonly id: string;
  readonly reason: RejectReason;
  readonly text: string;
}

export interface TradeEvent extends Caused {
  readonly type: 'trade';
  /** The command's `seq`, a hyphen, and the trade's place from 1 among that command's trades, such as `42-2`. */
  readonly tradeId: string;
  readonly symbol: string;
  readonly taker: string;
  readonly maker: string;
  readonly qty: number;
  readonly price: Price;
  readonly basis: Basis;
  /** The taker's side. */
  readonly side: Side;
  readonly takerMember: string;
  readonly makerMember: string;
  readonly takerLeaves: number;
  readonly makerLeaves: number;
  /** The maker's kind of interest; reserve size is `hidden`. */
  readonly interest: Interest;
  /** The Protected NBBO when the taker arrived. */
  readonly nbb: Price | null;
  readonly nbo: Price | null;
  /** Set when the taker is an incoming Retail Order. */
  readonly retail?: RetailType;
  /** For a Retail taker, the price improvement per share over the NBB or NBO; 0 for a fill that does not improve. */
  readonly improvement?: Price;
  /** For a step-up over another order: that order and its executable price. */
  readonly passed?: string;
  readonly passedPrice?: Price;
  /** Set when the symbol is not eligible for the Program. */
  readonly outsideProgram?: true;
}

/** A trade no longer stands. This carries all that is needed to take it out of its symbol's totals. */
export interface BrokenEvent extends Caused {
  readonly type: 'broken';
  readonly tradeId: string;
  readonly symbol: string;
  readonly qty: number;
  readonly price: Price;
  /** Whether its taker was an incoming Retail Order. */
  readonly isRetail: boolean;
  /** Its `programImprovement`. */
  readonly improvement: Price;
  /** Among the symbol's trades that still stand; `null` if none does. */
  readonly low: Price | null;
  readonly high: Price | null;
  readonly last: Price | null;
}

export interface CancelledEvent extends Caused {
  readonly type: 'cancelled';
  readonly id: string;
  readonly symbol: string;
  readonly qty: number;
  readonly reason: CancelReason;
}

export interface RoutedEvent extends Caused {
  readonly type: 'routed';
  readonly id: string;
  readonly symbol: string;
  readonly qty: number;
  /** Set when it is identified to the away market as a Retail Order: EDGX 11.21(h). */
  readonly retail?: RetailType;
}

export interface RliEvent extends Caused {
  readonly type: 'rli';
  readonly symbol: string;
  readonly side: RliSide;
}

export interface NbboEvent extends Caused {
  readonly type: 'nbbo';
  readonly symbol: string;
  readonly bid: Price | null;
  readonly ask: Price | null;
}

export type EngineEvent =
  | AcceptedEvent
  | ReplacedEvent
  | RepricedEvent
  | RejectedEvent
  | TradeEvent
  | BrokenEvent
  | CancelledEvent
  | RoutedEvent
  | RliEvent
  | NbboEvent;

export function tradeIdOf(seq: number, place: number): string {
  return `${seq}-${place}`;
}

/** `undefined` for text that `tradeIdOf` never gives. */
export function parseTradeId(tradeId: string): { readonly seq: number; readonly place: number } | undefined {
  const parts = /^([1-9]\d{0,14})-([1-9]\d{0,14})$/.exec(tradeId);
  return parts ? { seq: Number(parts[1]), place: Number(parts[2]) } : undefined;
}
