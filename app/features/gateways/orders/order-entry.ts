import type { OrderCommand } from '../../../../engine/commands.ts';
import { RULEBOOKS } from '../../../../engine/rulebooks.ts';
import { checkLocate, checkNewOrder, checkSpelling } from '../../../protocol/orders/checks.ts';
import { orderCommand, replaceCommand } from '../../../protocol/orders/commands.ts';
import { withDefaults } from '../../../protocol/orders/defaults.ts';
import { CANCELLED_BECAUSE, type PortOrder } from '../../../protocol/orders/reply.ts';
import {
  type OrderFields,
  type OrderRequest,
  orderIdOf,
  REASON,
  RequestError,
} from '../../../protocol/orders/request.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { type Controls, controlsOf } from '../../controls/public.ts';
import type { PastOrder } from './day-history.ts';
import { Lockouts } from './lockouts.ts';
import { type OrderPort, type Recipients, sourceOf } from './order-port.ts';
import { OrderSessions } from './order-sessions.ts';
import { PortOrders } from './port-orders.ts';
import { Purges } from './purges.ts';
import { cancelOf, type FeeOf, newOrder, type Why } from './replies.ts';
import { Reporter } from './reporter.ts';

const REFUSED_AS = { new: 'rejected', cancel: 'cancel-rejected', replace: 'replace-rejected' } as const;
const REPLACE_REJECTED: Why = [REASON.admin, 'Cancelled because its replace was rejected'];

/** Takes members' requests to the engine. */
export class OrderEntry {
  readonly orders: PortOrders;
  readonly lockouts: Lockouts;
  readonly purges: Purges;
  readonly reporter: Reporter;
  /** Prices one side of a trade, inside the trade's transaction. */
  feeOf: FeeOf = () => undefined;
  readonly #venue: HostContext['venue'];
  readonly #controls: Controls;
  readonly #sessions: OrderSessions;

  constructor(context: HostContext, recipients: Recipients) {
    this.#venue = context.venue;
    this.#controls = controlsOf(context);
    this.orders = new PortOrders(context);
    this.lockouts = new Lockouts(context);
    this.reporter = new Reporter(context, this.orders, recipients, (trade, role) => this.feeOf(trade, role));
    this.purges = new Purges(context.venue, this.orders, this.reporter, this.lockouts);
    this.#sessions = new OrderSessions(context, this.orders, this.reporter, recipients);
    context.venue.onRollback(() => this.orders.reload());
  }

  /** `fault` refuses a request that the protocol could read only in part, or that the port does not take. */
  request(tx: Transaction, port: OrderPort, request: OrderRequest, fault?: string): void {
    const { kind, terms } = request;
    const named = kind === 'new' ? undefined : this.#find(port, terms);
    // Its time in force may have just ended.
    if (named) tx.catchUp({ type: 'cancel', id: named.id }, sourceOf(port));
    const target = named && this.orders.get(named.id);
    const past = kind === 'new' || target ? undefined : this.#findPast(port, terms);
    try {
      if (fault) throw new RequestError(fault);
      if (kind !== 'cancel') port.countOrder();
      checkSpelling(request);
      if (kind === 'new') this.#enter(tx, port, terms);
      else if (past) throw new RequestError('Too late: that ClOrdID is no longer live.', REASON.tooLate);
      else if (!target) throw new RequestError('This port has no such order.', REASON.unknownOrder);
      else if (kind === 'replace') this.#replace(tx, port, target, terms);
      else this.#cancel(tx, port, target, CANCELLED_BECAUSE.requested, terms);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const because = { reason: error.reason, text: error.message };
      this.reporter.refuse(tx, port, { kind: REFUSED_AS[kind], terms, order: target ?? past, ...because });
    }
    if (kind !== 'replace' || !target || terms.CancelOrigOnReject !== 'Y') return;
    const order = this.orders.get(target.id);
    if (order && order.terms.ClOrdID === target.terms.ClOrdID) this.#cancel(tx, port, order, REPLACE_REJECTED);
  }

  /** Whether this port has already sent a request with this ClOrdID today. */
  hasSeen(port: OrderPort, clOrdId: string): boolean {
    const { orders } = this;
    return orders.named(port.member, clOrdId)?.port === port.id || orders.history.spent(port.id, clOrdId) !== undefined;
  }

  #enter(tx: Transaction, port: OrderPort, given: OrderFields): void {
    this.#checkUnused(port, given);
    const rulebook = RULEBOOKS[this.#venue.day.rulebook];
    const { OrderID, OrigClOrdID, RiskReset, ...terms } = withDefaults(given, port.defaults, rulebook);
    const command = this.#withFreeId(orderCommand(port.member, terms), terms);
    checkNewOrder(terms, command, rulebook);
    if (RiskReset) this.lockouts.reset(port.member, given);
    this.#checkAdmitted(port, terms);
    const refusal = this.#controls.refusalOf(tx, command);
    if (refusal) throw new RequestError(refusal, REASON.admin);
    this.#sessions.enter(tx, sourceOf(port), newOrder(command, port.id, terms), command);
  }

  #withFreeId(command: OrderCommand, { ClOrdID = '' }: OrderFields): OrderCommand {
    const { id, member } = command;
    if (this.orders.get(id) ?? this.#venue.engine.order(id)) {
      throw new RequestError(`ClOrdID ${ClOrdID} began an order that is still live.`, REASON.duplicateId);
    }
    if (!this.orders.history.finished(id)) return command;
    return { ...command, id: orderIdOf(member, ClOrdID, this.reporter.serial()) };
  }

  #replace(tx: Transaction, port: OrderPort, order: PortOrder, terms: OrderFields): void {
    this.#checkUnused(port, terms);
    const asked = replaceCommand(order.id, terms, order.terms);
    const { withheld = 0 } = order;
    const command = withheld > 0 && asked.qty ? { ...asked, qty: Math.max(asked.qty - withheld, 0) } : asked;
    checkLocate(terms);
    this.#checkAdmitted(port, order.terms);
    if (command.toMarket && this.#controls.hours.isExtendedHours) {
      throw new RequestError('Market orders are taken only in regular hours.', REASON.admin);
    }
    if (order.waits) this.#sessions.replaceWaiting(tx, order, command, terms);
    else this.reporter.submit(tx, sourceOf(port), command, { asked: { order, terms } });
  }

  /** `terms` is the member's request, if it made one. */
  #cancel(tx: Transaction, port: OrderPort, order: PortOrder, why: Why, terms?: OrderFields): void {
    if (order.waits) this.reporter.change(tx, cancelOf(order, why, terms));
    else {
      const cause = terms ? { asked: { order, terms } } : { why };
      this.reporter.submit(tx, sourceOf(port), { type: 'cancel', id: order.id }, cause);
    }
  }

  #checkUnused(port: OrderPort, { ClOrdID = '' }: OrderFields): void {
    if (this.orders.named(port.member, ClOrdID)) {
      throw new RequestError(`ClOrdID ${ClOrdID} names a live order.`, REASON.duplicateId);
    }
  }

  #checkAdmitted({ member }: OrderPort, terms: OrderFields): void {
    const refusal = this.#venue.refusesOrders();
    if (refusal !== undefined) throw new RequestError(refusal, REASON.admin);
    this.lockouts.check(member, terms);
  }

  /** Another port's order is, to this one, an order that does not exist. */
  #find(port: OrderPort, { OrigClOrdID, OrderID = '' }: OrderFields): PortOrder | undefined {
    const order = OrigClOrdID === undefined ? this.orders.get(OrderID) : this.orders.named(port.member, OrigClOrdID);
    return order?.port === port.id ? order : undefined;
  }

  /** The order that a name no longer reaches, as it stands now. */
  #findPast(port: OrderPort, { OrigClOrdID, OrderID = '' }: OrderFields): PastOrder | undefined {
    const { history } = this.orders;
    const spent = OrigClOrdID === undefined ? undefined : history.spent(port.id, OrigClOrdID);
    if (spent) return this.orders.get(spent.id) ?? history.finished(spent.id) ?? spent;
    const finished = OrigClOrdID === undefined ? history.finished(OrderID) : undefined;
    return finished?.port === port.id ? finished : undefined;
  }
}
