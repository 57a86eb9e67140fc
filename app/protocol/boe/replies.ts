import { formatPrice, type Price } from '../../../engine/price.ts';
import { type Nanos, parseTime } from '../../runtime/time/instant.ts';
import { execNumber } from '../orders/ids.ts';
import type { PurgeAnswer } from '../orders/purge.ts';
import type { Reply } from '../orders/reply.ts';
import type { BoeMessage, BoeType } from './message.ts';

const TYPES: Readonly<Record<Reply['kind'], BoeType>> = {
  accepted: 'Order Acknowledgment',
  rejected: 'Order Rejected',
  replaced: 'Order Modified',
  restated: 'Order Restated',
  fill: 'Order Execution',
  broken: 'Trade Cancel or Correct',
  cancelled: 'Order Cancelled',
  'cancel-rejected': 'Cancel Rejected',
  'replace-rejected': 'Modify Rejected',
};

const RESTATEMENT = { slide: 'P', 'self-trade': 'W', venue: 'A', started: 'Q' } as const;

const priceText = (price: Price | null | undefined): string | undefined =>
  price == null ? undefined : formatPrice(price);

/** Gives every value that the reply has; each version's layout takes those that it has room for. */
export function boeReply(reply: Reply, now: Nanos, contraBroker: string): BoeMessage {
  const { kind, terms, order, event, fill, original, liquidity, restatement } = reply;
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
      ExecRefID: original && String(execNumber(original)),
      OrigTime: original && parseTime(original.time)?.toString(),
      LastShares: fill && String(fill.qty),
      LastPx: priceText(fill?.price),
      BaseLiq: liquidity?.[0],
      SubLiq: liquidity?.[1],
      ContraBroker: fill && contraBroker,
      FeeCode: fill?.fee?.code,
      AccessFee: fill?.fee?.amount,
      Reason: restatement ? RESTATEMENT[restatement] : reply.reason,
      Text: reply.text,
    },
  };
}

export function boePurgeAnswer(answer: PurgeAnswer, now: Nanos): BoeMessage {
  const values = { Time: String(now), MassCancelID: answer.id };
  return 'cancelled' in answer
    ? { type: 'Mass Cancel Acknowledgment', values: { ...values, CancelledOrderCount: String(answer.cancelled) } }
    : { type: 'Purge Rejected', values: { ...values, Reason: answer.reason, Text: answer.text } };
}
