import { displayPrice, type Price } from '../../../../engine/price.ts';
import { wireText } from '../../../protocol/fix/message.ts';
import { termFields } from '../../../protocol/fix/requests.ts';
import { MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import { formatTimestamp } from '../../../protocol/fix/timestamp.ts';
import { inBase36, ORDER_ID_WIDTH } from '../../../protocol/orders/ids.ts';
import type { OrderStatus, Reply } from '../../../protocol/orders/reply.ts';
import { REASON, type Reason } from '../../../protocol/orders/request.ts';
import { type Nanos, parseTime } from '../../../runtime/time/instant.ts';
import { byTag, type Draft, present } from './outbox.ts';

const STATUS: Readonly<Record<OrderStatus, string>> = {
  new: '0',
  'partly-filled': '1',
  filled: '2',
  cancelled: '4',
  rejected: '8',
};
const REPLACED = '5';
const RESTATED = 'D';

const ORD_REJ_REASON: Partial<Record<Reason, number>> = { [REASON.unsupportedSymbol]: 1, [REASON.duplicateId]: 6 };
const CXL_REJ_REASON: Partial<Record<Reason, number>> = { [REASON.tooLate]: 0, [REASON.unknownOrder]: 1 };
const EXCHANGE_OPTION = { order: 0, cancel: 2 };
const RESTATEMENT = { repriced: 3, exchangeOption: 4 };

/** The stamp for a reply that has no journal entry, such as a gateway's reject. */
export interface Refused {
  readonly execId: string;
  readonly time: Nanos;
}

export function fixReply(reply: Reply, refused: Refused): Draft {
  const { kind, terms, order, reason, text } = reply;
  const common = present([
    [TAG.OrderID, order?.id ?? 'NONE'],
    [TAG.Text, reason && wireText(`${reason}: ${text}`)],
  ]);
  const status = STATUS[order?.status ?? 'rejected'];
  if (kind !== 'cancel-rejected' && kind !== 'replace-rejected') {
    const echoed = termFields({ ...terms, OrderID: undefined, CancelOrigOnReject: undefined });
    return {
      type: MSG_TYPE.ExecutionReport,
      fields: [...common, ...echoed, ...reportFields(reply, status, refused)].sort(byTag),
    };
  }
  const fields = present([
    [TAG.ClOrdID, wireText(terms.ClOrdID ?? '')],
    [TAG.OrigClOrdID, wireText(terms.OrigClOrdID ?? 'NONE')],
    [TAG.OrdStatus, status],
    [TAG.CxlRejReason, (reason && CXL_REJ_REASON[reason]) ?? EXCHANGE_OPTION.cancel],
    [TAG.CxlRejResponseTo, kind === 'cancel-rejected' ? 1 : 2],
  ]);
  return { type: MSG_TYPE.OrderCancelReject, fields: [...common, ...fields].sort(byTag) };
}

function reportFields(reply: Reply, status: string, refused: Refused): Draft['fields'] {
  const { kind, terms, order, event, fill, reason } = reply;
  const filled = order?.filled ?? 0;
  // An order system takes a repeated ExecID for a duplicate, so the two sides of a trade differ in a last letter.
  const side = fill ? (terms.Side === '1' ? 'B' : 'S') : '';
  return present([
    [TAG.ExecID, event ? `${event.dayId}-${event.seq}-${event.index}${side}` : refused.execId],
    [TAG.ExecTransType, 0],
    [TAG.ExecType, kind === 'replaced' ? REPLACED : kind === 'restated' ? RESTATED : status],
    [TAG.OrdStatus, kind === 'replaced' && filled === 0 ? REPLACED : status],
    [TAG.TransactTime, formatTimestamp((event && parseTime(event.time)) ?? refused.time)],
    [TAG.LeavesQty, order?.leaves ?? 0],
    [TAG.CumQty, filled],
    [TAG.AvgPx, averagePrice(BigInt(order?.value ?? 0), BigInt(filled))],
    [TAG.LastShares, fill?.qty ?? 0],
    [TAG.LastPx, priceText(fill?.price) ?? 0],
    [TAG.TradeLiquidityIndicator, fill?.liquidity],
    [TAG.SecondaryOrderID, inBase36(order?.number, ORDER_ID_WIDTH)],
    [TAG.FeeCode, fill?.fee?.code],
    [TAG.AccessFee, fill?.fee?.amount],
    [TAG.WorkingPrice, priceText(reply.workingPrice)],
    [TAG.InitialDisplayPrice, priceText(reply.displayPrice)],
    [TAG.OrdRejReason, kind === 'rejected' ? ((reason && ORD_REJ_REASON[reason]) ?? EXCHANGE_OPTION.order) : undefined],
    [TAG.ExecRestatementReason, kind === 'restated' ? RESTATEMENT[reason ? 'exchangeOption' : 'repriced'] : undefined],
  ]);
}

function priceText(price: Price | null | undefined): string | undefined {
  return price == null ? undefined : displayPrice(price);
}

/** To six decimals, rounded half up. */
function averagePrice(value: bigint, shares: bigint): string {
  if (shares === 0n) return '0';
  const digits = String((value * 200n + shares) / (shares * 2n)).padStart(7, '0');
  return `${digits.slice(0, -6)}.${digits.slice(-6).replace(/0{1,4}$/, '')}`;
}
