import type { Decimal } from '../../../engine/price.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import type { OrderFields, OrderRequest } from './request.ts';

// Order-entry messages as a bystander reads them from a log, the same for FIX and BOE.

/** The member's end of a message, whichever way it went. */
export interface Addressed {
  /** A CompID, or the address of a BOE connection. */
  readonly session: string;
  /** Cboe tells one firm's FIX sessions apart by this. */
  readonly subId?: string;
  /** Who logged on, which is the member unless the message names one. */
  readonly login: string;
  /** The MPID that a service bureau or a drop copy names. */
  readonly member?: string;
  readonly time?: Nanos;
  readonly terms: OrderFields;
}

export interface LoggedRequest extends Addressed, OrderRequest {
  readonly type: 'request';
  readonly seq?: number;
  /** It says that it may have been sent before. */
  readonly isResent?: boolean;
  /** The CompID that it was sent to. */
  readonly venue?: string;
}

/** `refused` answers a request that never reached the book; `rejected` is the book's own answer to an order. */
export type ReportKind =
  | 'accepted'
  | 'rejected'
  | 'refused'
  | 'replaced'
  | 'restated'
  | 'fill'
  | 'routed'
  | 'cancelled'
  | 'broken'
  | 'corrected';

export interface LoggedReport extends Addressed {
  readonly type: 'report';
  readonly kind: ReportKind;
  /** On this gateway, without the last letter that tells a trade's two reports apart. */
  readonly execId?: string;
  /** The ExecID that a break or a correction is about. */
  readonly execRefId?: string;
  /** The sequence number of a refused request, where nothing else names it. */
  readonly refSeq?: number;
  /** This gateway's OrderID, which is the engine's id for the order. */
  readonly engineId?: string;
  readonly leaves?: number;
  /** Shares that PreventMatch `d` took off the order and left in its OrderQty. */
  readonly withheld?: number;
  readonly qty?: number;
  /** Of a fill, or the new one of a correction. As written, since another venue's may be finer than $0.0001. */
  readonly price?: Decimal;
  /** `A` added, `R` removed or `X` routed, and then `E` for RPI interest. */
  readonly liquidity?: string;
  /** Cboe's letter. */
  readonly reason?: string;
  readonly text?: string;
}

export type LoggedMessage = LoggedRequest | LoggedReport;

export function memberOf({ member, login }: Addressed): string {
  return member ?? login;
}

export function isSameSession(a: Pick<Addressed, 'session' | 'subId'>, b: Addressed): boolean {
  return a.session === b.session && (a.subId === b.subId || a.subId === undefined || b.subId === undefined);
}

export function roleOf({ liquidity }: LoggedReport): 'maker' | 'taker' | undefined {
  return liquidity?.[0] === 'A' ? 'maker' : liquidity?.[0] === 'R' ? 'taker' : undefined;
}

/** Whether it is an order that never rests, going by its own terms. */
export function isImmediate({ kind, terms }: OrderRequest): boolean {
  return kind === 'new' && (['3', '4'].includes(terms.TimeInForce ?? '') || terms.OrdType === '1');
}
