import type { Command } from '../../../../engine/commands.ts';
import type { BrokenEvent } from '../../../../engine/events.ts';
import { displayPrice } from '../../../../engine/price.ts';
import { symbolOf, termsOf } from '../../../protocol/orders/commands.ts';
import { orderNumber } from '../../../protocol/orders/ids.ts';
import { CANCELLED_BECAUSE, NO_PORT, type PortOrder, type Reply } from '../../../protocol/orders/reply.ts';
import type { Statement } from '../../../store/database.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { HOURS_SOURCE } from '../../controls/public.ts';
import type { OrderPort, Recipients } from './order-port.ts';
import type { PortOrders } from './port-orders.ts';
import {
  BY_THE_VENUE,
  type Cause,
  cancelOf,
  EXPIRED,
  type FeeOf,
  newOrder,
  type OrderReply,
  repliesTo,
  type Why,
} from './replies.ts';

interface Submission extends Cause {
  /** Its mass cancel is reported only on drop copies. */
  readonly isQuiet?: boolean;
}

/** Keeps each order's state in step with the journal, and tells its port and its member's drop copies. */
export class Reporter {
  readonly #venue: HostContext['venue'];
  readonly #orders: PortOrders;
  readonly #recipients: Recipients;
  readonly #feeOf: FeeOf;
  readonly #lastMessage: Statement<[], number | null>;
  /** Set only while the venue announces a command from `submit`. */
  #submitting: { readonly source: string; readonly submission: Submission } | undefined;

  constructor({ db, venue }: HostContext, orders: PortOrders, recipients: Recipients, feeOf: FeeOf) {
    this.#venue = venue;
    this.#orders = orders;
    this.#recipients = recipients;
    this.#feeOf = feeOf;
    this.#lastMessage = db.prepare<[], number | null>('SELECT max(id) FROM port_messages').pluck();
    venue.onEntry((entry, tx) => this.#report(tx, entry));
  }

  /** A number that has risen since the last request or reply, on any port. */
  serial(): number {
    return this.#lastMessage.get() ?? 0;
  }

  submit(tx: Transaction, source: string, command: Command, submission: Submission): JournalEntry {
    // An order that was waiting may start just ahead of this command, and so be submitted inside this call.
    const outer = this.#submitting;
    this.#submitting = { source, submission };
    try {
      return tx.submit(command, source);
    } finally {
      this.#submitting = outer;
    }
  }

  /** Answers a request that changed nothing. */
  refuse(tx: Transaction, port: OrderPort, reply: Reply): void {
    const numbered = { ...reply, serial: this.serial() };
    port.tell(tx, numbered);
    if (port.defaults.kind === 'orders') this.#copy(tx, port.member, port, numbered);
  }

  /** Makes and reports a change to an order that the engine does not have. */
  change(tx: Transaction, reply: OrderReply, isQuiet = false): void {
    this.#keep([reply]);
    this.#deliver(tx, { ...reply, serial: this.serial() }, isQuiet);
  }

  /** For a new drop copy: follows the member's resting orders that came through no port. */
  followResting(member: string): void {
    const { engine } = this.#venue;
    for (const id of engine.ordersOf(member)) {
      const view = this.#orders.get(id) ? undefined : engine.order(id);
      if (!view) continue;
      const { entered, qty, leaves, limit } = view;
      const terms = termsOf({ ...entered, qty, price: limit === null ? undefined : displayPrice(limit) });
      this.#orders.update({
        ...newOrder(entered, NO_PORT, terms),
        number: String(orderNumber(entered)),
        leaves,
        ...(leaves < qty && { status: 'partly-filled', filled: qty - leaves, value: null }),
      });
    }
  }

  #report(tx: Transaction, entry: JournalEntry): void {
    const [first] = entry.events;
    if (first?.type === 'broken') this.#reportBreak(tx, entry, first);
    const own = entry.source === this.#submitting?.source ? this.#submitting.submission : undefined;
    const submission: Submission = own ?? this.#fromElsewhere(entry.command);
    if (!submission.asked && this.#orders.size === 0) return;

    const sources = { orders: this.#orders, engine: this.#venue.engine, feeOf: this.#feeOf };
    const replies = repliesTo(entry, sources, submission);
    this.#keep(replies);
    for (const reply of replies) this.#deliver(tx, reply, submission.isQuiet && reply.text === submission.why?.[1]);
    if (this.#orders.waiting.size > 0 && first?.type !== 'rejected') this.#cancelWaiting(tx, entry, submission);
  }

  /** An order that came through no port is followed if its member has a drop copy. */
  #fromElsewhere(command: Command): Cause {
    if (command.type !== 'order' || !this.#recipients.dropsOf(command.member) || this.#orders.get(command.id))
      return {};
    const terms = termsOf(command);
    return { asked: { order: newOrder(command, NO_PORT, terms), terms } };
  }

  #reportBreak(tx: Transaction, { dayId, seq, command }: JournalEntry, { tradeId }: BrokenEvent): void {
    const event = { dayId, seq, index: 1, time: command.time };
    for (const fill of this.#orders.history.fillsOf(tradeId)) {
      this.#deliver(tx, { ...fill, kind: 'broken', event, original: fill.event });
    }
  }

  /** Whatever would take an order off the book also ends one that waits to get there. */
  #cancelWaiting(tx: Transaction, { command, source }: JournalEntry, submission: Submission): void {
    let why: Why;
    if (command.type === 'close') why = CANCELLED_BECAUSE.close;
    else if (command.type === 'member' && command.status === 'blocked') why = CANCELLED_BECAUSE.blocked;
    else if (command.type === 'cancel-all') why = source === HOURS_SOURCE ? EXPIRED : (submission.why ?? BY_THE_VENUE);
    else return;
    const { member, symbol, ids } = { member: undefined, symbol: undefined, ids: undefined, ...command };
    const listed = ids && new Set(ids);
    const fits = (order: PortOrder): boolean =>
      (member ?? order.member) === order.member &&
      (symbol === undefined || symbol === this.#venue.spelling(symbolOf(order.terms) ?? '')) &&
      (listed?.has(order.id) ?? true);
    for (const order of [...this.#orders.waiting.values().filter(fits)]) {
      this.change(tx, cancelOf(order, why), submission.isQuiet);
    }
  }

  #keep(replies: readonly OrderReply[]): void {
    const { history } = this.#orders;
    for (const order of new Map(replies.map(({ order }) => [order.id, order])).values()) this.#orders.update(order);
    for (const reply of replies) {
      const { kind, terms, order, fill } = reply;
      if (fill) history.keepFill(fill.tradeId, reply);
      // The ClOrdID of a cancel is used up too.
      if (kind === 'cancelled' && terms.OrigClOrdID && terms.ClOrdID) history.spend(order.port, terms.ClOrdID, order);
    }
  }

  #deliver(tx: Transaction, reply: OrderReply, isQuiet = false): void {
    const port = this.#recipients.portOf(reply.order.port);
    if (!isQuiet) port?.tell(tx, reply);
    this.#copy(tx, reply.order.member, port, reply);
  }

  #copy(tx: Transaction, member: string, port: OrderPort | undefined, reply: Reply): void {
    const drops = this.#recipients.dropsOf(member);
    if (!drops || reply.kind === 'cancel-rejected' || reply.kind === 'replace-rejected') return;
    const origin = { member, port: port?.name, isBoe: port !== undefined && port.protocol !== 'fix' };
    for (const drop of drops) drop.copy(tx, reply, origin);
  }
}
