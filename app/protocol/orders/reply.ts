import type { CancelReason, RejectReason } from '../../../engine/events.ts';
import type { Decimal, Price } from '../../../engine/price.ts';
import type { EventPlace } from './ids.ts';
import { type OrderFields, REASON, type Reason } from './request.ts';

export type OrderStatus = 'new' | 'partly-filled' | 'filled' | 'cancelled' | 'rejected';

/** The `port` of an order that the desk entered, which is followed only for its member's drop copy. */
export const NO_PORT = 0;

/** An order as its member knows it. */
export interface PortOrder {
  /** The engine's id, which is also FIX's OrderID. */
  readonly id: string;
  readonly port: number;
  readonly member: string;
  /** Its id in BOE and on the feed, as decimal text. */
  readonly number: string;
  /** As entered, with the port's defaults, and then as replaced. */
  readonly terms: OrderFields;
  readonly status: OrderStatus;
  readonly leaves: number;
  readonly filled: number;
  /** The sum of price times shares over its fills, in $0.0001, as decimal text; `null` if some are not known. */
  readonly value: string | null;
  /** Shares that PreventMatch `d` took off the order and left in its OrderQty. */
  readonly withheld?: number;
  /** It is acknowledged, and enters the book when its session starts. */
  readonly waits?: true;
}

export type TimedEvent = EventPlace & { readonly time: string };

/** What a member pays for a fill, in dollars. A rebate is negative. */
export interface Fee {
  /** At most two characters. */
  readonly code: string;
  readonly amount: Decimal;
}

export interface Fill {
  readonly tradeId: string;
  readonly qty: number;
  readonly price: Price;
  readonly fee?: Fee;
}

/** What a member is told, before FIX or BOE spells it. */
export interface Reply {
  readonly kind:
    | 'accepted'
    | 'rejected'
    | 'replaced'
    | 'restated'
    | 'fill'
    | 'broken'
    | 'cancelled'
    | 'cancel-rejected'
    | 'replace-rejected';
  readonly terms: OrderFields;
  /** Left out when there is no such order. */
  readonly order?: Pick<PortOrder, 'id' | 'status'> & Partial<PortOrder>;
  /** Left out when the gateway answers without the engine. `serial` then tells the reply from all others. */
  readonly event?: TimedEvent;
  readonly serial?: number;
  readonly fill?: Fill;
  /** For a break, the event of the fill. */
  readonly original?: TimedEvent;
  /** `A` added, `R` removed, `X` routed or `W` waiting. A fill may have a second letter. */
  readonly liquidity?: string;
  readonly restatement?: 'slide' | 'self-trade' | 'venue' | 'started';
  readonly rejectedAs?: RejectReason;
  readonly workingPrice?: Price | null;
  readonly displayPrice?: Price | null;
  readonly reason?: Reason;
  readonly text?: string;
}

export const REJECTED_BECAUSE: Readonly<Record<RejectReason, Reason>> = {
  'not-rmo': REASON.other,
  'price-increment': REASON.other,
  unsupported: REASON.other,
  invalid: REASON.other,
  'duplicate-id': REASON.duplicateId,
  'unknown-order': REASON.unknownOrder,
  halted: REASON.halted,
  closed: REASON.admin,
  blocked: REASON.memberRisk,
  'risk-limit': REASON.marketAccessLimit,
  'unknown-symbol': REASON.unsupportedSymbol,
  'stale-quote': REASON.other,
};

export const CANCELLED_BECAUSE: Readonly<Record<CancelReason, readonly [Reason, string]>> = {
  requested: [REASON.userRequest, 'Cancelled at your request'],
  'replaced-to-filled': [REASON.userRequest, 'Replaced to no more than the filled quantity'],
  immediate: [REASON.liquidityExhausted, 'No more could trade at once'],
  'fill-or-kill': [REASON.liquidityExhausted, 'Could not be filled in full'],
  'minimum-quantity': [REASON.liquidityExhausted, 'The minimum quantity was not available'],
  'would-lock-or-cross': [REASON.wouldLockOrCross, 'Would lock or cross the market'],
  'post-only': [REASON.wouldRemove, 'Post Only, and would remove liquidity'],
  'not-rmo': [REASON.other, 'The member is no longer an RMO'],
  close: [REASON.expired, 'The trading day has ended'],
  'mass-cancel': [REASON.userRequest, 'Cancelled in a mass cancel'],
  blocked: [REASON.memberRisk, 'The member is blocked'],
  ineligible: [REASON.admin, 'The symbol is no longer in the RPI Program'],
  'price-band': [REASON.priceBand, 'Priced through a limit up-limit down band'],
  'short-sale': [REASON.shortSalePrice, 'A short sale at or below the national best bid'],
  'self-trade': [REASON.wash, 'Would have traded with an order of the same member'],
};
