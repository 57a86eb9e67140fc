import type { Command, OrderCommand, ReplaceCommand } from '../../../../engine/commands.ts';
import type { EngineEvent, RejectedEvent, ReplacedEvent, TradeEvent } from '../../../../engine/events.ts';
import { parsePrice } from '../../../../engine/price.ts';
import { sellSide } from '../../../protocol/orders/commands.ts';
import { orderNumber } from '../../../protocol/orders/ids.ts';
import {
  CANCELLED_BECAUSE,
  type Fee,
  type PortOrder,
  REJECTED_BECAUSE,
  type Reply,
} from '../../../protocol/orders/reply.ts';
import { type OrderFields, REASON, type Reason } from '../../../protocol/orders/request.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { LiveEngine } from '../../../venue/venue.ts';
import { HOURS_SOURCE } from '../../controls/public.ts';
import type { PortOrders } from './port-orders.ts';

export type Why = readonly [reason: Reason, text: string];

/** What lies behind a journal entry. */
export interface Cause {
  /** The request, if it is about one order. For a new order, `order` is not yet live. */
  readonly asked?: { readonly order: PortOrder; readonly terms: OrderFields };
  /** For cancels that no request about the order asked for. */
  readonly why?: Why;
}

export type FeeOf = (trade: TradeEvent, role: 'maker' | 'taker') => Fee | undefined;

export interface Sources {
  readonly orders: Pick<PortOrders, 'get'>;
  readonly engine: LiveEngine;
  readonly feeOf: FeeOf;
}

export type OrderReply = Omit<Reply, 'order'> & { readonly order: PortOrder };

type Change = Omit<OrderReply, 'terms' | 'event'> & { readonly terms?: OrderFields };

export const EXPIRED: Why = [REASON.expired, 'Its time in force has ended, or the market has closed'];
export const BY_THE_VENUE: Why = [REASON.admin, 'Cancelled by the venue'];

/** What each member is told of a journal entry, in the order of its events. Each reply has its order as it then stands. */
export function repliesTo(entry: JournalEntry, { orders, engine, feeOf }: Sources, cause: Cause): OrderReply[] {
  const { dayId, seq, command, events } = entry;
  const { asked, why = BY_THE_VENUE } = cause;
  const replies: OrderReply[] = [];
  const changed = new Map<string, PortOrder>(asked && [[asked.order.id, asked.order]]);

  /** Where the order stands once the command is done. */
  function outcome(id: string): Pick<Reply, 'workingPrice' | 'displayPrice' | 'liquidity'> {
    const view = engine.order(id);
    if (view) return { workingPrice: view.ranked, displayPrice: view.displayedPrice, liquidity: 'A' };
    return { liquidity: events.some((event) => event.type === 'routed' && event.id === id) ? 'X' : 'R' };
  }

  function changeOf(event: EngineEvent, order: PortOrder): Change | undefined {
    switch (event.type) {
      case 'accepted': {
        const { waits, ...booked } = order;
        if (waits) return { kind: 'restated', restatement: 'started', order: booked, ...outcome(order.id) };
        return { kind: 'accepted', order: { ...order, number: String(orderNumber(command)) }, ...outcome(order.id) };
      }
      case 'trade':
        return fillOf(event, order, feeOf);
      case 'rejected':
        return asked && rejectionOf(event, command, order, asked.terms, engine);
      case 'replaced': {
        if (event.decrement !== undefined || command.type !== 'replace') return decrementOf(event, order);
        const replaced = { ...replacementOf(order, command, event.leaves, asked?.terms), ...outcome(order.id) };
        if (asked) return replaced;
        const because = { reason: REASON.admin, text: 'Changed by the venue' };
        return { ...replaced, kind: 'restated', restatement: 'venue', terms: replaced.order.terms, ...because };
      }
      case 'repriced':
        // A peg moves with every quote, as its member expects.
        if (order.terms.ExecInst) return undefined;
        return { kind: 'restated', restatement: 'slide', order, ...outcome(order.id), workingPrice: event.price };
      case 'cancelled': {
        const because = entry.source === HOURS_SOURCE ? EXPIRED : CANCELLED_BECAUSE[event.reason];
        if (because[0] !== REASON.userRequest) return cancelOf(order, because);
        return asked ? cancelOf(order, because, asked.terms) : cancelOf(order, why);
      }
      case 'routed':
        return cancelOf(order, [REASON.routed, 'Routed to an away market']);
      default:
        return undefined;
    }
  }

  for (const [at, event] of events.entries()) {
    for (const id of orderIdsOf(event)) {
      const order = changed.get(id) ?? orders.get(id);
      // The engine's order under the id of one that waits is another's.
      const change = order && (!order.waits || order === asked?.order) && changeOf(event, order);
      if (!change) continue;
      changed.set(id, change.order);
      replies.push({ terms: change.order.terms, ...change, event: { dayId, seq, index: at + 1, time: command.time } });
    }
  }
  return replies;
}

export function orderIdsOf(event: EngineEvent): string[] {
  if (event.type === 'trade') return [event.taker, event.maker];
  return 'id' in event ? [event.id] : [];
}

export function newOrder({ id, member, qty }: OrderCommand, port: number, terms: OrderFields): PortOrder {
  return { id, port, member, number: '', terms, status: 'new', leaves: qty, filled: 0, value: '0' };
}

/** `request` is the member's own, if it made one. */
export function cancelOf(order: PortOrder, [reason, text]: Why, request?: OrderFields): OrderReply {
  const terms = request ? answering(order, request) : order.terms;
  return { kind: 'cancelled', order: { ...order, status: 'cancelled', leaves: 0 }, terms, reason, text };
}

export function replacementOf(
  order: PortOrder,
  { price, toMarket, maxFloor, short }: ReplaceCommand,
  leaves: number,
  request: OrderFields = {},
): OrderReply {
  const { ClOrdID, Account, Price } = order.terms;
  const terms = {
    ...order.terms,
    ClOrdID: request.ClOrdID ?? ClOrdID,
    OrderQty: String(order.filled + leaves + (order.withheld ?? 0)),
    Price: toMarket ? undefined : (price ?? Price),
    ...(toMarket && { OrdType: '1' }),
    ...(maxFloor && { MaxFloor: String(maxFloor) }),
    ...(short && order.terms.Side !== '1' && { Side: sellSide(short) }),
  };
  const text = (request.Account ?? Account) === Account ? undefined : 'A replace does not change Account.';
  return { kind: 'replaced', order: { ...order, terms, leaves }, terms: { ...terms, OrigClOrdID: ClOrdID }, text };
}

export function whyRejected(
  { reason, text }: RejectedEvent,
  command: Command,
  member: string,
  engine: LiveEngine,
): Why {
  const { maxQty } = engine.member(member);
  const isTooLarge = reason === 'risk-limit' && maxQty > 0 && 'qty' in command && (command.qty ?? 0) > maxQty;
  return [isTooLarge ? REASON.tooLarge : REJECTED_BECAUSE[reason], `${text} (${reason})`];
}

function rejectionOf(
  event: RejectedEvent,
  command: Command,
  order: PortOrder,
  request: OrderFields,
  engine: LiveEngine,
): Change {
  const [reason, text] = whyRejected(event, command, order.member, engine);
  // It was acknowledged when it began to wait.
  if (order.waits) return cancelOf(order, [reason, text]);
  const because = { reason, text, rejectedAs: event.reason };
  if (command.type === 'order')
    return { kind: 'rejected', order: { ...order, status: 'rejected', leaves: 0 }, ...because };
  const kind = command.type === 'cancel' ? 'cancel-rejected' : 'replace-rejected';
  return { kind, order, terms: answering(order, request), ...because };
}

function answering({ terms }: PortOrder, request: OrderFields): OrderFields {
  return { ...terms, OrigClOrdID: terms.ClOrdID, ClOrdID: request.ClOrdID ?? terms.ClOrdID };
}

function decrementOf({ leaves, decrement = 0 }: ReplacedEvent, order: PortOrder): Change {
  const cut = order.terms.PreventMatch?.startsWith('d')
    ? { withheld: (order.withheld ?? 0) + decrement }
    : { terms: { ...order.terms, OrderQty: String(order.filled + leaves) } };
  return { kind: 'restated', restatement: 'self-trade', order: { ...order, leaves, ...cut } };
}

function fillOf(trade: TradeEvent, order: PortOrder, feeOf: FeeOf): Change {
  const { tradeId, qty, price } = trade;
  const role = order.id === trade.maker ? 'maker' : 'taker';
  const leaves = role === 'maker' ? trade.makerLeaves : trade.takerLeaves;
  const value = order.value && String(BigInt(order.value) + BigInt(price) * BigInt(qty));
  return {
    kind: 'fill',
    order: { ...order, status: leaves > 0 ? 'partly-filled' : 'filled', leaves, filled: order.filled + qty, value },
    fill: { tradeId, qty, price, fee: feeOf(trade, role) },
    liquidity: liquidityOf(trade, role, order.terms),
  };
}

function liquidityOf({ interest, price }: TradeEvent, role: 'maker' | 'taker', terms: OrderFields): string {
  const isMidpoint = terms.ExecInst === 'M' || terms.ExecInst === 'L';
  if (role === 'taker') return isMidpoint ? 'Rm' : 'R';
  if (interest === 'rpi' || interest === 'enhanced-rpi') return 'AE';
  if (isMidpoint) return 'Am';
  // A peg's limit is only a cap, so trading inside it is no improvement.
  const limit = terms.ExecInst ? undefined : parsePrice(terms.Price ?? '');
  const isImproved = typeof limit === 'number' && (terms.Side === '1' ? price < limit : price > limit);
  if (interest === 'hidden') return isImproved ? 'AI' : 'AH';
  return isImproved ? 'AV' : 'A';
}
