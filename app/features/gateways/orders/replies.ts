import type { EngineEvent, Interest, TradeEvent } from '../../../../engine/events.ts';
import { orderNumber } from '../../../protocol/orders/ids.ts';
import {
  CANCELLED_BECAUSE,
  type Fee,
  type PortOrder,
  REJECTED_BECAUSE,
  type Reply,
} from '../../../protocol/orders/reply.ts';
import { type OrderFields, REASON } from '../../../protocol/orders/request.ts';
import type { JournalEntry } from '../../../store/journal.ts';
import type { LiveEngine } from '../../../venue/venue.ts';
import { HOURS_SOURCE } from '../../controls/public.ts';
import type { PortOrders } from './port-orders.ts';

/** The member's request behind an entry. For a new order, `order` is not yet live. */
export interface Asked {
  readonly order: PortOrder;
  readonly terms: OrderFields;
}

export type OrderReply = Omit<Reply, 'order'> & { readonly order: PortOrder };

type Change = Omit<OrderReply, 'terms' | 'event'> & { readonly terms?: OrderFields };

const SUB_LIQUIDITY: Readonly<Record<Interest, string>> = { displayed: '', hidden: 'H', rpi: 'E', 'enhanced-rpi': 'E' };

const EXPIRED = [REASON.expired, 'Its time in force has ended, or the market has closed'] as const;
const BY_THE_VENUE = 'Cancelled by the venue';

/**
 * What each port's member is told of a journal entry, in the order of its events. Each reply carries its order as
 * it stands after that event. `why` is the text for a cancel that the member did not ask for.
 */
export function repliesTo(
  entry: JournalEntry,
  orders: Pick<PortOrders, 'get'>,
  engine: LiveEngine,
  feeOf: (trade: TradeEvent, role: 'maker' | 'taker') => Fee | undefined,
  asked?: Asked,
  why = BY_THE_VENUE,
): OrderReply[] {
  const { dayId, seq, command } = entry;
  const replies: OrderReply[] = [];
  const changed = new Map<string, PortOrder>(asked && [[asked.order.id, asked.order]]);

  const prices = (id: string): Pick<Reply, 'workingPrice' | 'displayPrice'> => {
    const view = engine.order(id);
    return { workingPrice: view?.ranked, displayPrice: view?.displayedPrice };
  };
  const answering = (order: PortOrder): OrderFields => ({
    ...order.terms,
    OrigClOrdID: order.terms.ClOrdID,
    ClOrdID: asked?.terms.ClOrdID ?? order.terms.ClOrdID,
  });

  function changeOf(event: EngineEvent, order: PortOrder): Change | undefined {
    switch (event.type) {
      case 'accepted':
        return { kind: 'accepted', order: { ...order, number: String(orderNumber(command)) }, ...prices(order.id) };
      case 'trade':
        return fillOf(event, order, feeOf(event, order.id === event.maker ? 'maker' : 'taker'));
      case 'rejected': {
        if (!asked) return undefined;
        const because = { reason: REJECTED_BECAUSE[event.reason], text: `${event.text} (${event.reason})` };
        if (command.type === 'order')
          return { kind: 'rejected', order: { ...order, status: 'rejected', leaves: 0 }, ...because };
        return {
          kind: command.type === 'cancel' ? 'cancel-rejected' : 'replace-rejected',
          order,
          terms: answering(order),
          ...because,
        };
      }
      case 'replaced': {
        const Price = (command.type === 'replace' && command.price) || order.terms.Price;
        const own = { ...order.terms, OrderQty: String(order.filled + event.leaves), Price };
        const terms = { ...own, ClOrdID: asked?.terms.ClOrdID ?? own.ClOrdID, Side: asked?.terms.Side ?? own.Side };
        const replaced = { order: { ...order, terms, leaves: event.leaves }, ...prices(order.id) };
        if (!asked) return { kind: 'restated', ...replaced, reason: REASON.admin, text: 'Changed by the venue' };
        return { kind: 'replaced', ...replaced, terms: { ...terms, OrigClOrdID: own.ClOrdID } };
      }
      case 'repriced':
        // A peg moves with every quote, as its member expects.
        return order.terms.ExecInst
          ? undefined
          : { kind: 'restated', order, ...prices(order.id), workingPrice: event.price };
      case 'cancelled': {
        const [reason, text] = entry.source === HOURS_SOURCE ? EXPIRED : CANCELLED_BECAUSE[event.reason];
        const gone: Change = { kind: 'cancelled', order: { ...order, status: 'cancelled', leaves: 0 }, reason, text };
        if (reason !== REASON.userRequest) return gone;
        return asked ? { ...gone, terms: answering(order) } : { ...gone, reason: REASON.admin, text: why };
      }
      case 'routed': {
        const text = 'Routed to an away market';
        return { kind: 'cancelled', order: { ...order, status: 'cancelled', leaves: 0 }, reason: REASON.routed, text };
      }
      default:
        return undefined;
    }
  }

  for (const [at, event] of entry.events.entries()) {
    for (const id of orderIdsOf(event)) {
      const order = changed.get(id) ?? orders.get(id);
      const change = order && changeOf(event, order);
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

function fillOf(trade: TradeEvent, order: PortOrder, fee: Fee | undefined): Change {
  const rested = order.id === trade.maker;
  const leaves = rested ? trade.makerLeaves : trade.takerLeaves;
  const value = String(BigInt(order.value) + BigInt(trade.price) * BigInt(trade.qty));
  return {
    kind: 'fill',
    order: {
      ...order,
      status: leaves > 0 ? 'partly-filled' : 'filled',
      leaves,
      filled: order.filled + trade.qty,
      value,
    },
    fill: { qty: trade.qty, price: trade.price, liquidity: rested ? `A${SUB_LIQUIDITY[trade.interest]}` : 'R', fee },
  };
}
