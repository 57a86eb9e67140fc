import type { Decimal } from './price.ts';

export const SIDES = ['buy', 'sell'] as const;
export const TIMES_IN_FORCE = ['day', 'ioc', 'fok'] as const;
export const PEGS = ['primary', 'midpoint', 'midpoint-inside', 'supplemental'] as const;
export const SLIDES = ['display', 'adjust', 'cancel'] as const;
export const CAPACITIES = ['agency', 'riskless', 'principal'] as const;
export const RMO_STATUSES = ['approved', 'disqualified', 'withdrawn'] as const;
export const SYMBOL_STATUSES = ['trading', 'halted'] as const;
export const MARKET_STATUSES = ['open', 'halted', 'closed'] as const;
export const MEMBER_STATUSES = ['active', 'blocked'] as const;
export const SHORT_SALES = ['short', 'exempt'] as const;
export const SELF_TRADES = ['cancel-newest', 'cancel-oldest', 'cancel-both', 'cancel-smallest', 'decrement'] as const;

export type Side = (typeof SIDES)[number];
export type TimeInForce = (typeof TIMES_IN_FORCE)[number];
export type Peg = (typeof PEGS)[number];
export type Slide = (typeof SLIDES)[number];
export type Capacity = (typeof CAPACITIES)[number];
export type RmoStatus = (typeof RMO_STATUSES)[number];
export type SymbolStatus = (typeof SYMBOL_STATUSES)[number];
export type MarketStatus = (typeof MARKET_STATUSES)[number];
export type MemberStatus = (typeof MEMBER_STATUSES)[number];
export type ShortSale = (typeof SHORT_SALES)[number];
export type SelfTrade = (typeof SELF_TRADES)[number];
export type RetailType = 1 | 2;

interface Timed {
  /** ISO 8601 with an offset. For the record only: the engine orders by arrival and never reads it. */
  readonly time?: string;
}

/** The best protected prices on other venues. Leaving a side out clears it. */
export interface QuoteCommand extends Timed {
  readonly type: 'quote';
  readonly symbol: string;
  readonly bid?: Decimal;
  readonly ask?: Decimal;
}

export interface OrderCommand extends Timed {
  readonly type: 'order';
  readonly id: string;
  readonly member: string;
  readonly symbol: string;
  readonly side: Side;
  readonly qty: number;
  /** The limit. Without one the order is a market order, unless it is a peg. */
  readonly price?: Decimal;
  readonly tif?: TimeInForce;
  readonly display?: boolean;
  readonly retail?: RetailType;
  readonly rpi?: boolean;
  readonly stepUp?: Decimal;
  readonly peg?: Peg;
  /** Toward the other side, so positive for buys and sells alike. */
  readonly offset?: Decimal;
  readonly discretion?: Decimal;
  readonly maxFloor?: number;
  readonly minQty?: number;
  readonly postOnly?: boolean;
  readonly routable?: boolean;
  readonly retailPriority?: boolean;
  readonly attributed?: boolean;
  readonly slide?: Slide;
  readonly capacity?: Capacity;
  /** The member's own account for the order. Surveillance reads it; matching does not. */
  readonly account?: string;
  readonly short?: ShortSale;
  /** What happens in place of a fill with an order of the same member that also has one. */
  readonly selfTrade?: SelfTrade;
  /** Two orders in different groups may trade. */
  readonly selfTradeGroup?: string;
  /** `false` keeps a Retail Order from being identified as one when it is routed: EDGX 11.21(h). */
  readonly routeAsRetail?: boolean;
}

export interface CancelCommand extends Timed {
  readonly type: 'cancel';
  readonly id: string;
}

export interface ReplaceCommand extends Timed {
  readonly type: 'replace';
  readonly id: string;
  /** The new total, filled shares included. */
  readonly qty?: number;
  readonly price?: Decimal;
  /** Takes the limit away, so that the rest trades as a market order. */
  readonly toMarket?: boolean;
  /** A reserve order shows this from its next refill. 0 changes nothing. */
  readonly maxFloor?: number;
  /** Marks a sell again. */
  readonly short?: ShortSale | 'long';
}

export interface RmoCommand extends Timed {
  readonly type: 'rmo';
  readonly member: string;
  readonly status: RmoStatus;
  /** Cleared to enter Retail Orders as principal. */
  readonly principal?: boolean;
}

export interface SymbolCommand extends Timed {
  readonly type: 'symbol';
  readonly symbol: string;
  readonly status?: SymbolStatus;
  readonly tick?: Decimal;
  readonly roundLot?: number;
  /** The limit up-limit down bands; 0 for none. */
  readonly lowerBand?: Decimal;
  readonly upperBand?: Decimal;
  readonly shortSaleTest?: boolean;
  /** The away quote cannot be trusted. The symbol's next quote ends that. */
  readonly stale?: boolean;
  /** `false` puts the symbol outside the Program. */
  readonly eligible?: boolean;
}

/** Cancels the resting orders that fit every field given. With none, that is all of them. */
export interface CancelAllCommand extends Timed {
  readonly type: 'cancel-all';
  readonly member?: string;
  readonly symbol?: string;
  readonly ids?: readonly string[];
}

export interface MemberCommand extends Timed {
  readonly type: 'member';
  readonly member: string;
  readonly status?: MemberStatus;
  /** The most shares, and dollars, that one order may be for; 0 for no limit. */
  readonly maxQty?: number;
  readonly maxValue?: Decimal;
}

export interface MarketCommand extends Timed {
  readonly type: 'market';
  readonly status?: MarketStatus;
  /** A percentage; 0 for none. */
  readonly collar?: Decimal;
  /** Takes orders only in symbols that a `symbol` command has named. */
  readonly listedOnly?: boolean;
}

export interface BreakCommand extends Timed {
  readonly type: 'break';
  readonly symbol: string;
  readonly tradeId: string;
}

export interface CloseCommand extends Timed {
  readonly type: 'close';
}

/** Exactly a line of a session file, so that the journal, files and the API share one shape. */
export type Command =
  | QuoteCommand
  | OrderCommand
  | CancelCommand
  | ReplaceCommand
  | RmoCommand
  | SymbolCommand
  | CloseCommand
  | CancelAllCommand
  | MemberCommand
  | MarketCommand
  | BreakCommand;
