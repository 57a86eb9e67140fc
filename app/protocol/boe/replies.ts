import { formatPrice, type Price } from '../../../engine/price.ts';
import { type Nanos, parseTime } from '../../runtime/time/instant.ts';
import { execNumber } from '../orders/ids.ts';
import type { Reply } from '../orders/reply.ts';
import type { BoeMessage, BoeType } from './message.ts';

const TYPES: Readonly<Record<Reply['kind'], BoeType>> = {
  accepted: 'Order Acknowledgment',
  rejected: 'Order Rejected',
  replaced: 'Order Modified',
  restated: 'Order Restated',
  fill: 'Order Execution',
  cancelled: 'Order Cancelled',
  'cancel-rejected': 'Cancel Rejected',
  'replace-rejected': 'Modify Rejected',
};

const REPRICED = 'P';

const priceText = (price: Price | null | undefined): string | undefined =>
  price == null ? undefined : formatPrice(price);

/** Gives every value that the reply has; each version's layout takes those that it has room for. */
export function boeReply(reply: Reply, now: Nanos, contraBroker: string): BoeMessage {
  const { kind, terms, order, event, fill } = reply;
  return {
    type: TYPES[kind],
    values: {
      ...terms,
      // A BOE cancel has no ClOrdID of its own.
      ClOrdID: terms.ClOrdID ?? terms.OrigClOrdID,
      Time: String((event && parseTime(event.time)) ?? now),
      OrderID: order?.number,
      Leaves: String(order?.leaves ?? 0),
      WorkingPrice: priceText(reply.workingPrice),
      DisplayPrice: priceText(reply.displayPrice),
      ExecID: event && String(execNumber(event)),
      LastShares: fill && String(fill.qty),
      LastPx: priceText(fill?.price),
      BaseLiq: fill?.liquidity[0],
      SubLiq: fill?.liquidity[1],
      ContraBroker: fill && contraBroker,
      FeeCode: fill?.fee?.code,
      AccessFee: fill?.fee?.amount,
      Reason: reply.reason ?? (kind === 'restated' ? REPRICED : undefined),
      Text: reply.text,
    },
  };
}
