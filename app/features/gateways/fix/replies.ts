import type { RejectReason } from '../../../../engine/events.ts';
import { displayPrice, type Price } from '../../../../engine/price.ts';
import { type Field, wireText } from '../../../protocol/fix/message.ts';
import { echoedFields } from '../../../protocol/fix/requests.ts';
import { MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import { formatTimestamp } from '../../../protocol/fix/timestamp.ts';
import { type EventPlace, EXEC_ID_WIDTH, execNumber, inBase36, ORDER_ID_WIDTH } from '../../../protocol/orders/ids.ts';
import type { PurgeAnswer } from '../../../protocol/orders/purge.ts';
import type { OrderStatus, Reply, TimedEvent } from '../../../protocol/orders/reply.ts';
import { REASON, type Reason } from '../../../protocol/orders/request.ts';
import { type Nanos, parseTime } from '../../../runtime/time/instant.ts';
import type { Origin } from '../orders/order-port.ts';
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
const MASS_CANCEL_COMPLETE = 'M';
const TRANS_TYPE = { new: 0, cancel: 1, status: 3 };

const ORD_REJ_REASON: Partial<Record<Reason | RejectReason, number>> = {
  [REASON.unsupportedSymbol]: 1,
  closed: 2,
  'risk-limit': 3,
  [REASON.duplicateId]: 6,
};
const CXL_REJ_REASON: Partial<Record<Reason, number>> = { [REASON.tooLate]: 0, [REASON.unknownOrder]: 1 };
const EXCHANGE_OPTION = { order: 0, cancel: 2 };
const RESPONSE_TO = { cancel: 1, replace: 2 };
const RESTATEMENT = { venue: 4, started: 4, 'self-trade': 5, slide: 6 } as const;

/** A Trade Cancel repeats only these of the order's terms. */
const ON_A_BREAK: ReadonlySet<number> = new Set([
  ...[TAG.ClOrdID, TAG.Symbol, TAG.SymbolSfx, TAG.Side, TAG.ClearingFirm, TAG.ClearingAccount],
]);

export interface Sending {
  readonly dayId: number;
  /** For a reply that has no journal entry, such as a gateway's reject. */
  readonly time: Nanos;
  readonly contraBroker: string;
  /** Set for a drop copy. It then has the ids that the order's own port gave. */
  readonly origin?: Origin;
}

export function fixReply(reply: Reply, sending: Sending): Draft {
  const { kind, terms, order, event, fill } = reply;
  if (kind === 'cancel-rejected' || kind === 'replace-rejected') return cancelReject(reply);
  const { origin } = sending;
  const number = inBase36(order?.number, ORDER_ID_WIDTH);
  const echoed = echoedFields(terms, origin?.isBoe ? 'latin1' : undefined);
  const common = present([
    [TAG.DeliverToCompID, origin?.member],
    [TAG.DeliverToSubID, origin?.port],
    [TAG.OrderID, (origin?.isBoe ? number : order?.id) || 'NONE'],
    [TAG.ExecID, event ? execId(reply, event, kind === 'fill' && origin?.isBoe) : `${sending.dayId}-R${reply.serial}`],
    [TAG.TransactTime, timestampOf(event, sending)],
    [TAG.LastShares, fill?.qty ?? 0],
    [TAG.LastPx, priceText(fill?.price) ?? 0],
    [TAG.TradeLiquidityIndicator, reply.liquidity],
  ]);
  if (reply.original) {
    const broken = present([
      [TAG.ExecTransType, TRANS_TYPE.cancel],
      [TAG.ExecRefID, execId(reply, reply.original, origin?.isBoe)],
      [TAG.OrigTime, timestampOf(reply.original, sending)],
    ]);
    const fields = [...common, ...broken, ...echoed.filter(([tag]) => ON_A_BREAK.has(tag))];
    return { type: MSG_TYPE.TradeCancelCorrect, fields: fields.sort(byTag) };
  }
  const fields = [...common, ...echoed, ...reportFields(reply, number)].sort(byTag);
  // A repeating group keeps its own order.
  if (fill) fields.push([TAG.NoContraBrokers, '1'], [TAG.ContraBroker, sending.contraBroker]);
  return { type: MSG_TYPE.ExecutionReport, fields };
}

export function fixPurgeAnswer(answer: PurgeAnswer): Draft {
  const id = [TAG.MassCancelID, answer.id && wireText(answer.id)] as const;
  if ('cancelled' in answer) {
    const fields = present([
      [TAG.ExecTransType, TRANS_TYPE.status],
      [TAG.ExecType, MASS_CANCEL_COMPLETE],
      id,
      [TAG.CancelledOrderCount, answer.cancelled],
    ]);
    return { type: MSG_TYPE.ExecutionReport, fields };
  }
  const fields = present([
    [TAG.OrdStatus, STATUS.rejected],
    [TAG.Text, textOf(answer)],
    [TAG.CxlRejReason, EXCHANGE_OPTION.cancel],
    [TAG.CxlRejResponseTo, RESPONSE_TO.cancel],
    id,
  ]);
  return { type: MSG_TYPE.OrderCancelReject, fields };
}

function cancelReject(reply: Reply): Draft {
  const { kind, terms, order, reason } = reply;
  const fields = present([
    [TAG.Account, wireText(terms.Account ?? '', terms.Charset)],
    [TAG.ClOrdID, wireText(terms.ClOrdID ?? '', terms.Charset)],
    [TAG.OrderID, order?.id ?? 'NONE'],
    [TAG.OrdStatus, STATUS[order?.status ?? 'rejected']],
    [TAG.OrigClOrdID, wireText(terms.OrigClOrdID ?? 'NONE', terms.Charset)],
    [TAG.Text, textOf(reply)],
    [TAG.CxlRejReason, (reason && CXL_REJ_REASON[reason]) ?? EXCHANGE_OPTION.cancel],
    [TAG.CxlRejResponseTo, kind === 'cancel-rejected' ? RESPONSE_TO.cancel : RESPONSE_TO.replace],
  ]);
  return { type: MSG_TYPE.OrderCancelReject, fields };
}

function reportFields(reply: Reply, number: string | undefined): Field[] {
  const { kind, order, fill, restatement } = reply;
  const status = STATUS[order?.status ?? 'rejected'];
  const filled = order?.filled ?? 0;
  return present([
    [TAG.ExecTransType, TRANS_TYPE.new],
    [TAG.ExecType, kind === 'replaced' ? REPLACED : kind === 'restated' ? RESTATED : status],
    [TAG.OrdStatus, kind === 'replaced' && filled === 0 ? REPLACED : status],
    [TAG.Text, textOf(reply)],
    [TAG.LeavesQty, order?.leaves ?? 0],
    [TAG.CumQty, filled],
    [TAG.AvgPx, order?.value ? averagePrice(BigInt(order.value), BigInt(filled)) : 0],
    [TAG.SecondaryOrderID, number],
    [TAG.FeeCode, fill?.fee?.code],
    [TAG.AccessFee, fill?.fee?.amount],
    [TAG.WorkingPrice, priceText(reply.workingPrice)],
    [TAG.InitialDisplayPrice, priceText(reply.displayPrice)],
    [TAG.OrdRejReason, kind === 'rejected' ? ordRejReason(reply) : undefined],
    [TAG.ExecRestatementReason, restatement && RESTATEMENT[restatement]],
  ]);
}

function execId({ fill, terms }: Reply, place: EventPlace, isAsInBoe = false): string | undefined {
  if (isAsInBoe) return inBase36(String(execNumber(place)), EXEC_ID_WIDTH);
  // An order system takes a repeated ExecID for a duplicate, so the two sides of a trade differ in a last letter.
  const side = fill ? (terms.Side === '1' ? 'B' : 'S') : '';
  return `${place.dayId}-${place.seq}-${place.index}${side}`;
}

function ordRejReason({ rejectedAs, reason }: Reply): number {
  return (rejectedAs && ORD_REJ_REASON[rejectedAs]) ?? (reason && ORD_REJ_REASON[reason]) ?? EXCHANGE_OPTION.order;
}

function textOf({ reason, text }: Pick<Reply, 'reason' | 'text'>): string | undefined {
  return text && wireText(reason ? `${reason}: ${text}` : text);
}

function timestampOf(event: TimedEvent | undefined, { time }: Sending): string {
  return formatTimestamp((event && parseTime(event.time)) ?? time);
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
