import type { Command, OrderCommand, ReplaceCommand } from '../../../../engine/commands.ts';
import { Engine, RULEBOOKS } from '../../../../engine/index.ts';
import { formatPrice } from '../../../../engine/price.ts';
import { orderCommand } from '../../../protocol/orders/commands.ts';
import { waitingOrderNumber } from '../../../protocol/orders/ids.ts';
import { CANCELLED_BECAUSE, type PortOrder } from '../../../protocol/orders/reply.ts';
import { type OrderFields, REASON, RequestError } from '../../../protocol/orders/request.ts';
import { formatTime, millisOf, nanosOf } from '../../../runtime/time/instant.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { type Controls, controlsOf } from '../../controls/public.ts';
import type { Recipients } from './order-port.ts';
import type { PortOrders } from './port-orders.ts';
import { cancelOf, type OrderReply, replacementOf, whyRejected } from './replies.ts';
import type { Reporter } from './reporter.ts';

const eastern = (atMs: number): string => `${formatTime(nanosOf(atMs)).slice(11, 16)} Eastern`;

/** Gives each order the sessions of its time in force. One that comes early is acknowledged, and held until they start. */
export class OrderSessions {
  readonly #venue: HostContext['venue'];
  readonly #hours: Controls['hours'];
  readonly #reporter: Reporter;

  constructor(context: HostContext, orders: PortOrders, reporter: Reporter, recipients: Recipients) {
    this.#venue = context.venue;
    this.#hours = controlsOf(context).hours;
    this.#reporter = reporter;
    this.#hours.orders.onStart((id, tx) => {
      const order = orders.waiting.get(id);
      // Not the port's own source, since none of its messages stands for this command.
      if (order) this.#start(tx, `waited:${recipients.portOf(order.port)?.name}`, order);
    });
  }

  enter(tx: Transaction, source: string, order: PortOrder, command: OrderCommand): void {
    const { startMs, endMs } = this.#spanOf(order.terms);
    if (this.#venue.timeMs < startMs) {
      const waiting = { ...order, number: String(waitingOrderNumber(this.#reporter.serial())), waits: true } as const;
      this.#hold(tx, { kind: 'accepted', order: waiting, terms: order.terms });
      return;
    }
    this.#reporter.submit(tx, source, command, { asked: { order, terms: order.terms } });
    this.#hours.orders.endAt(order.id, endMs);
  }

  /** The order goes behind the others that wait. */
  replaceWaiting(tx: Transaction, order: PortOrder, command: ReplaceCommand, request: OrderFields): void {
    const leaves = command.qty ?? order.leaves;
    if (leaves === 0) this.#reporter.change(tx, cancelOf(order, CANCELLED_BECAUSE['replaced-to-filled'], request));
    else this.#hold(tx, replacementOf(order, command, leaves, request));
  }

  #hold(tx: Transaction, reply: OrderReply): void {
    const command = commandOf(reply.order);
    const symbol = this.#venue.spelling(command.symbol);
    const { startMs } = this.#spanOf(reply.order.terms);
    this.#checkInAdvance({ ...command, symbol });
    if (reply.kind === 'replaced') this.#hours.orders.forgetStart(symbol, command.id);
    this.#hours.orders.startAt(symbol, command.id, startMs);
    this.#reporter.change(tx, {
      ...reply,
      liquidity: 'W',
      text: `Held until its session starts at ${eastern(startMs)}.`,
    });
  }

  #start(tx: Transaction, source: string, order: PortOrder): void {
    try {
      // The console may have been stopped for the whole of the order's session.
      const { endMs } = this.#spanOf(order.terms);
      const refusal = this.#venue.refusesOrders();
      if (refusal !== undefined) throw new RequestError(refusal, REASON.admin);
      this.#reporter.submit(tx, source, commandOf(order), { asked: { order, terms: order.terms } });
      this.#hours.orders.endAt(order.id, endMs);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      this.#reporter.change(tx, cancelOf(order, [error.reason, error.message]));
    }
  }

  /** Refuses an order whose time has passed. */
  #spanOf({ TimeInForce = '0', ExpireTime }: OrderFields): ReturnType<Controls['hours']['spanOf']> {
    const expireMs = ExpireTime === undefined ? undefined : millisOf(BigInt(ExpireTime));
    const span = this.#hours.spanOf(TimeInForce, expireMs);
    const { startMs, endMs } = span;
    if (endMs === undefined || Math.max(this.#venue.timeMs, startMs) < endMs) return span;
    const text =
      endMs === expireMs
        ? 'ExpireTime has passed, or comes before the order could trade. It is in UTC.'
        : `TimeInForce ${TimeInForce} ended at ${eastern(endMs)}. Use 5 after hours.`;
    throw new RequestError(text, REASON.expired);
  }

  /** Tries the order on an empty book, so that a fault in it is told now and not at the open. */
  #checkInAdvance(order: OrderCommand): void {
    const { engine, day } = this.#venue;
    const { member, symbol } = order;
    const [rmo, limits, book] = [engine.rmo(member), engine.member(member), engine.symbol(symbol)];
    const price = (units: number | null | undefined): string | undefined => (units ? formatPrice(units) : undefined);
    const setting: (Command | false | undefined)[] = [
      { type: 'market', listedOnly: engine.market().listedOnly },
      { type: 'member', member, ...limits, maxValue: price(limits.maxValue) },
      { type: 'quote', symbol, bid: price(book?.away.bid), ask: price(book?.away.ask) },
      rmo && { type: 'rmo', member, ...rmo },
      book?.listed && { type: 'symbol', symbol, tick: price(book.tick), eligible: book.eligible },
    ];
    const trial = new Engine(RULEBOOKS[day.rulebook]);
    for (const command of setting) if (command) trial.apply(command);
    const [first] = trial.apply(order);
    if (first?.type !== 'rejected') return;
    const [reason, text] = whyRejected(first, order, member, engine);
    throw new RequestError(text, reason);
  }
}

function commandOf({ id, member, terms }: PortOrder): OrderCommand {
  return { ...orderCommand(member, terms), id };
}
