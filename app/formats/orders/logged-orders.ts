import type { ShortSale, Side } from '../../../engine/commands.ts';
import { type Addressed, isSameSession, memberOf } from '../../protocol/orders/logged.ts';

export interface LoggedOrder {
  /** The engine's. */
  readonly id: string;
  readonly member: string;
  readonly session: string;
  readonly subId: string | undefined;
  readonly symbol: string | undefined;
  readonly side: Side | undefined;
  /** Its first ClOrdID, and then its latest few. */
  readonly clOrdIds: string[];
  /** The logs hold its entry, and do not merely speak of it. */
  readonly isEntered: boolean;
  /** The venue's. */
  orderId?: string;
  short?: ShortSale;
  isAcknowledged?: boolean;
  isDone?: boolean;
}

const CL_ORD_IDS_KEPT = 8;
/** A late report may still be about an order that is done. */
const DONE_KEPT = 20_000;
/** With no reports, nothing tells when an order is done. */
const UNACKNOWLEDGED_KEPT = 200_000;

/** One day's orders, by whatever a message calls them. */
export class LoggedOrders {
  readonly #byClOrdId = new Map<string, LoggedOrder[]>();
  readonly #byOrderId = new Map<string, LoggedOrder>();
  readonly #done = new Set<LoggedOrder>();
  readonly #unacknowledged = new Set<LoggedOrder>();

  add(order: LoggedOrder): void {
    for (const clOrdId of order.clOrdIds) this.#list(order, clOrdId);
    if (!order.isAcknowledged) this.#keep(order, this.#unacknowledged, UNACKNOWLEDGED_KEPT);
  }

  /** The latest order of that name on the message's own session or, failing that, of its member or its OrderID. */
  find(message: Addressed, clOrdId: string | undefined): LoggedOrder | undefined {
    const { member, terms } = message;
    const named = this.#byOrderId.get(terms.OrderID ?? '');
    if (clOrdId === undefined) return named;
    const alike = this.#byClOrdId.get(clOrdId) ?? [];
    const isOwn = (order: LoggedOrder): boolean =>
      isSameSession(order, message) && (member ?? order.member) === order.member;
    return (
      alike.findLast(isOwn) ??
      (named && alike.includes(named) ? named : alike.findLast((order) => order.member === memberOf(message)))
    );
  }

  /** The acknowledged order that is still live under an engine id which began as this ClOrdID. */
  holderOf(id: string, clOrdId: string): LoggedOrder | undefined {
    return this.#byClOrdId.get(clOrdId)?.findLast((order) => order.id === id && order.isAcknowledged && !order.isDone);
  }

  rename(order: LoggedOrder, clOrdId: string | undefined): void {
    if (clOrdId === undefined || order.clOrdIds.includes(clOrdId)) return;
    this.#list(order, clOrdId);
    if (order.clOrdIds.push(clOrdId) > CL_ORD_IDS_KEPT) this.#unlist(order, order.clOrdIds.splice(1, 1));
  }

  identify(order: LoggedOrder, orderId: string | undefined): void {
    if (orderId === undefined || orderId === order.orderId) return;
    this.#unidentify(order);
    order.orderId = orderId;
    this.#byOrderId.set(orderId, order);
  }

  finish(order: LoggedOrder): void {
    order.isDone = true;
    this.#unacknowledged.delete(order);
    this.#keep(order, this.#done, DONE_KEPT);
  }

  /** Forgets in large strides, since a set finds its first member slowly after many deletions. */
  #keep(order: LoggedOrder, kept: Set<LoggedOrder>, most: number): void {
    if (kept.add(order).size < 1.25 * most) return;
    for (const oldest of kept) {
      if (kept.size <= most) break;
      kept.delete(oldest);
      this.#unlist(oldest, oldest.clOrdIds);
      this.#unidentify(oldest);
    }
  }

  #list(order: LoggedOrder, clOrdId: string): void {
    const isSuperseded = (other: LoggedOrder): boolean =>
      other.member === order.member && other.session === order.session && other.id === order.id;
    const others = this.#byClOrdId.get(clOrdId)?.filter((other) => !isSuperseded(other)) ?? [];
    this.#byClOrdId.set(clOrdId, [...others, order]);
  }

  #unlist(order: LoggedOrder, clOrdIds: readonly string[]): void {
    for (const clOrdId of clOrdIds) {
      const others = this.#byClOrdId.get(clOrdId)?.filter((other) => other !== order) ?? [];
      if (others.length > 0) this.#byClOrdId.set(clOrdId, others);
      else this.#byClOrdId.delete(clOrdId);
    }
  }

  #unidentify(order: LoggedOrder): void {
    if (order.orderId !== undefined && this.#byOrderId.get(order.orderId) === order)
      this.#byOrderId.delete(order.orderId);
  }
}
