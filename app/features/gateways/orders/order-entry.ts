import type { Command } from '../../../../engine/commands.ts';
import type { TradeEvent } from '../../../../engine/events.ts';
import { RULEBOOKS } from '../../../../engine/rulebooks.ts';
import { checkSameOrder, orderCommand, replaceCommand } from '../../../protocol/orders/commands.ts';
import { type PortDefaults, withDefaults } from '../../../protocol/orders/defaults.ts';
import type { Fee, PortOrder, Reply } from '../../../protocol/orders/reply.ts';
import {
  ORDER_FIELDS,
  type OrderFields,
  type OrderRequest,
  REASON,
  RequestError,
} from '../../../protocol/orders/request.ts';
import { FEED_SYMBOL } from '../../../protocol/pitch/codec.ts';
import { isMiscased } from '../../../protocol/symbology.ts';
import { formatTime, nanosOf } from '../../../runtime/time/instant.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { type Controls, controlsOf } from '../../controls/public.ts';
import { massCancel } from './mass-cancel.ts';
import { PortOrders } from './port-orders.ts';
import { type Asked, repliesTo } from './replies.ts';

/** A port, as order entry sees it. */
export interface OrderPort {
  readonly id: number;
  readonly name: string;
  readonly member: string;
  readonly defaults: PortDefaults;
  /** Counts a new order or a replace, and throws a `RequestError` if it is over the port's rate. */
  countOrder(): void;
  tell(tx: Transaction, reply: Reply): void;
}

const SOURCE = 'port:';

export const sourceOf = (port: { readonly name: string }): string => `${SOURCE}${port.name}`;

const EVERY_PORT = { name: '*' };

const CL_ORD_ID = /^(?:(?![,;|@"])[!-~]){1,20}$/;

/** Far more than any real value needs, and within what a session file takes, so that the journal can be exported. */
const MAX_VALUE_LENGTH = 36;

const REFUSED_AS = { new: 'rejected', cancel: 'cancel-rejected', replace: 'replace-rejected' } as const;

/** Takes members' requests to the engine, and every event about their orders back to them. */
export class OrderEntry {
  readonly orders: PortOrders;
  /** Prices one side of a trade, inside the trade's transaction. */
  feeOf: (trade: TradeEvent, role: 'maker' | 'taker') => Fee | undefined = () => undefined;
  readonly #venue: HostContext['venue'];
  readonly #controls: Controls;
  readonly #portOf: (id: number) => OrderPort | undefined;
  /** The cause of the command that a port is submitting. Set only while the venue announces that command. */
  #cause: { readonly asked?: Asked; readonly why?: string } = {};

  constructor(context: HostContext, portOf: (id: number) => OrderPort | undefined) {
    this.orders = new PortOrders(context);
    this.#venue = context.venue;
    this.#controls = controlsOf(context);
    this.#portOf = portOf;
    context.venue.onEntry((entry, tx) => this.#report(tx, entry));
    context.venue.onRollback(() => this.orders.reload());
  }

  /** `fault` refuses a request that the protocol could read only in part. */
  request(tx: Transaction, port: OrderPort, { kind, terms }: OrderRequest, fault?: string): void {
    const named = kind === 'new' ? undefined : this.#find(port, terms);
    // Its time in force may have just ended.
    if (named) tx.catchUp({ type: 'cancel', id: named.id }, sourceOf(port));
    const target = named && this.orders.get(named.id);
    try {
      if (fault) throw new RequestError(fault);
      if (kind !== 'cancel') port.countOrder();
      checkSpelling(kind, terms);
      if (kind === 'new') this.#enter(tx, port, terms);
      else if (!target) throw this.#missing(port, terms);
      else if (kind === 'replace') this.#replace(tx, port, target, terms);
      else {
        checkSameOrder(terms, target.terms);
        this.#submit(tx, port, { type: 'cancel', id: target.id }, { asked: { order: target, terms } });
      }
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const order = target ?? (kind === 'new' ? undefined : this.orders.spent(port.id, terms.OrigClOrdID ?? ''));
      port.tell(tx, { kind: REFUSED_AS[kind], terms, order, reason: error.reason, text: error.message });
    }
    const unreplaced = target && this.orders.get(target.id)?.terms.ClOrdID === target.terms.ClOrdID;
    if (kind === 'replace' && unreplaced && terms.CancelOrigOnReject === 'Y') {
      this.#submit(tx, port, { type: 'cancel', id: target.id }, { why: 'Cancelled because its replace was rejected' });
    }
  }

  /** Whether this port has already sent a request with this ClOrdID today. */
  hasSeen(port: OrderPort, clOrdId: string): boolean {
    return (
      this.orders.named(port.member, clOrdId)?.port === port.id || this.orders.spent(port.id, clOrdId) !== undefined
    );
  }

  /** One command for all of these ports, since a cancel by itself can move a peg of theirs into a trade. */
  cancelAll(tx: Transaction, ports: readonly OrderPort[], why: string): void {
    const holding = ports.filter((port) => this.orders.countOf(port.id) > 0);
    const ids = holding.flatMap((port) => this.orders.ofPort(port.id).map(({ id }) => id));
    const [only] = holding;
    if (!only) return;
    if (holding.length > 1) this.#submit(tx, EVERY_PORT, { type: 'cancel-all', ids }, { why });
    else this.#submit(tx, only, massCancel(this.#venue.engine, only.member, ids), { why });
  }

  #enter(tx: Transaction, port: OrderPort, given: OrderFields): void {
    this.#checkUnused(port, given);
    const { OrderID, OrigClOrdID, ...terms } = withDefaults(given, port.defaults, RULEBOOKS[this.#venue.day.rulebook]);
    const command = orderCommand(port.member, terms);
    if (!FEED_SYMBOL.test(command.symbol) || isMiscased(terms.Symbol ?? '')) {
      throw new RequestError(
        'A symbol is at most 8 ASCII characters, in capitals, with any suffix as CMS, CQS or Nasdaq spells it.',
        REASON.unsupportedSymbol,
      );
    }
    if (this.#venue.engine.order(command.id)) {
      throw new RequestError(`ClOrdID ${terms.ClOrdID} began an order that is still live.`, REASON.duplicateId);
    }
    const refusal = this.#controls.refusalOf(tx, command);
    if (refusal) throw new RequestError(refusal, REASON.admin);
    const endMs = this.#endOf(terms);
    const { id, member, qty } = command;
    const order: PortOrder = {
      id,
      port: port.id,
      member,
      number: '',
      terms,
      status: 'new',
      leaves: qty,
      filled: 0,
      value: '0',
    };
    this.#submit(tx, port, command, { asked: { order, terms } });
    this.#controls.hours.orders.endAt(id, endMs);
  }

  /** Refuses an order whose time in force does not cover the present. */
  #endOf({ TimeInForce = '0' }: OrderFields): number | undefined {
    const { startMs, endMs } = this.#controls.hours.spanOf(TimeInForce);
    const { timeMs } = this.#venue;
    const at = (atMs: number): string => `${formatTime(nanosOf(atMs)).slice(11, 16)} Eastern`;
    if (timeMs < startMs) throw new RequestError(`TimeInForce ${TimeInForce} starts at ${at(startMs)}.`, REASON.admin);
    if (endMs !== undefined && timeMs >= endMs) {
      throw new RequestError(`TimeInForce ${TimeInForce} ended at ${at(endMs)}. Use 5 after hours.`, REASON.expired);
    }
    return endMs;
  }

  #replace(tx: Transaction, port: OrderPort, order: PortOrder, terms: OrderFields): void {
    this.#checkUnused(port, terms);
    this.#submit(tx, port, replaceCommand(order.id, terms, order.terms), { asked: { order, terms } });
  }

  #checkUnused(port: OrderPort, { ClOrdID = '' }: OrderFields): void {
    if (this.orders.named(port.member, ClOrdID)) {
      throw new RequestError(`ClOrdID ${ClOrdID} names a live order.`, REASON.duplicateId);
    }
  }

  /** Another port's order is, to this one, an order that does not exist. */
  #find(port: OrderPort, { OrigClOrdID, OrderID = '' }: OrderFields): PortOrder | undefined {
    const order = OrigClOrdID === undefined ? this.orders.get(OrderID) : this.orders.named(port.member, OrigClOrdID);
    return order?.port === port.id ? order : undefined;
  }

  #missing(port: OrderPort, { OrigClOrdID = '' }: OrderFields): RequestError {
    return this.orders.spent(port.id, OrigClOrdID)
      ? new RequestError('Too late: that ClOrdID is no longer live.', REASON.tooLate)
      : new RequestError('This port has no such order.', REASON.unknownOrder);
  }

  #submit(
    tx: Transaction,
    port: Pick<OrderPort, 'name'>,
    command: Command,
    cause: { asked?: Asked; why?: string },
  ): void {
    // An order that was waiting may start just ahead of this command, and so be submitted inside this call.
    const outer = this.#cause;
    this.#cause = cause;
    try {
      tx.submit(command, sourceOf(port));
    } finally {
      this.#cause = outer;
    }
  }

  #report(tx: Transaction, entry: JournalEntry): void {
    const { asked, why } = entry.source.startsWith(SOURCE) ? this.#cause : {};
    if (!asked && this.orders.size === 0) return;
    const replies = repliesTo(entry, this.orders, this.#venue.engine, this.feeOf, asked, why);
    for (const order of new Map(replies.map(({ order }) => [order.id, order])).values()) this.orders.update(order);
    // The ClOrdID of a cancel is used up too.
    const cancel = replies.find(({ kind, terms }) => kind === 'cancelled' && terms.OrigClOrdID !== undefined);
    if (cancel?.terms.ClOrdID) this.orders.spend(cancel.order.port, cancel.terms.ClOrdID, cancel.order);
    for (const reply of replies) this.#portOf(reply.order.port)?.tell(tx, reply);
  }
}

function checkSpelling(kind: OrderRequest['kind'], terms: OrderFields): void {
  // A BOE cancel has no ClOrdID of its own.
  if ((kind !== 'cancel' || terms.ClOrdID !== undefined) && !CL_ORD_ID.test(terms.ClOrdID ?? '')) {
    throw new RequestError('ClOrdID must be 1 to 20 ASCII characters, without space , ; | @ or ".');
  }
  const long = ORDER_FIELDS.find((term) => (terms[term]?.length ?? 0) > MAX_VALUE_LENGTH);
  if (long) throw new RequestError(`${long} is longer than ${MAX_VALUE_LENGTH} characters.`);
}
