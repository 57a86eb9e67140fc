import type { Nanos } from '../../runtime/time/instant.ts';
import { EXEC_ID_WIDTH, inBase36, ORDER_ID_WIDTH } from '../orders/ids.ts';
import type { Addressed, LoggedMessage, ReportKind } from '../orders/logged.ts';
import type { OrderRequest } from '../orders/request.ts';
import { count, type Layout, Malformed, Reader, scaled, text, type Values } from './fields.ts';
import type { BoeType, BoeVersion } from './message.ts';
import { BOE2 } from './v2.ts';
import { chosenFields, RETURN_BITS } from './v2-bitfields.ts';
import { BOE3 } from './v3.ts';

export const BOE_VERSIONS: readonly BoeVersion[] = [BOE2, BOE3];

const AMENDMENT = 'Trade Cancel or Correct';

/** A message of either direction, with types that a venue's log holds and this gateway does not speak. */
export interface ObservedBoe {
  readonly type: BoeType | typeof AMENDMENT;
  readonly seq: number;
  readonly values: Values;
  /** Its optional fields cannot be read. */
  readonly fault?: string;
}

const letter = text(1);
const clearing = { ClearingFirm: text(4), ClearingAccount: text(4) };
const amended = { Time: count(8), ClOrdID: text(20), OrderID: count(8), ExecRefID: count(8), Side: letter };
const amendment = (decimals: number): Layout => ({
  ...clearing,
  LastShares: count(4),
  LastPx: scaled(8, decimals),
  CorrectedPrice: scaled(8, decimals),
  OrigTime: count(8),
});

/** By the version's mark and the type's code. */
const ONLY_IN_LOGS: Readonly<Record<number, Readonly<Record<number, readonly [ObservedBoe['type'], Layout]>>>> = {
  [BOE2.mark]: { 45: [AMENDMENT, { ...amended, BaseLiq: letter, ...amendment(4), Reserved: scaled(1) }] },
  [BOE3.mark]: {
    4509: [
      AMENDMENT,
      { InFlight: scaled(2), ...amended, BaseLiq: letter, SubLiq: letter, ...amendment(6), Symbol: text(8) },
    ],
    4006: [
      'New Order',
      {
        ClOrdID: text(20),
        Side: letter,
        OrderQty: count(4),
        ...clearing,
        Price: scaled(8, 6),
        ExecInst: letter,
        OrdType: letter,
        TimeInForce: letter,
        Symbol: text(8),
        Capacity: letter,
        RoutingInst: letter,
        Account: text(10),
        DisplayIndicator: letter,
      },
    ],
  },
};

const REQUESTS: Partial<Record<ObservedBoe['type'], OrderRequest['kind']>> = {
  'New Order': 'new',
  'Modify Order': 'replace',
  'Cancel Order': 'cancel',
};

const REPORTS: Partial<Record<ObservedBoe['type'], ReportKind>> = {
  'Order Acknowledgment': 'accepted',
  'Order Rejected': 'rejected',
  'Order Modified': 'replaced',
  'Modify Rejected': 'refused',
  'Order Restated': 'restated',
  'Order Cancelled': 'cancelled',
  'Cancel Rejected': 'refused',
  'Order Execution': 'fill',
  [AMENDMENT]: 'broken',
};

/** Decodes one whole message. The result is a number, the type's code, if that is not known. */
export function observeBoe(version: BoeVersion, bytes: Buffer): ObservedBoe | number | 'malformed' {
  const code = bytes.readUIntLE(4, version.codeBytes);
  const seq = bytes.readUInt32LE(version.headerBytes - 4);
  const body = new Reader(bytes.subarray(version.headerBytes));
  try {
    const [type, layout] = ONLY_IN_LOGS[version.mark]?.[code] ?? [];
    if (type && layout) {
      const values = body.fields(layout);
      const optional = version === BOE2 ? chosenFields(RETURN_BITS, body.take(body.byte())) : {};
      return { type, seq, values: typeof optional === 'string' ? values : { ...values, ...body.fields(optional) } };
    }
    const spoken = (Object.keys(version.shapes) as BoeType[]).find((name) => version.shapes[name].code === code);
    return spoken ? { type: spoken, seq, ...version.readBody(spoken, body) } : code;
  } catch (error) {
    if (error instanceof Malformed) return 'malformed';
    throw error;
  }
}

export function isFromMember({ type }: ObservedBoe): boolean {
  return type in REQUESTS || type === 'Login Request';
}

/** What a message says about an order, if anything. A request has no time of its own, and takes `seenAt`. */
export function loggedBoe(
  { type, seq, values }: ObservedBoe,
  connection: Pick<Addressed, 'session' | 'login'>,
  seenAt: Nanos | undefined,
): LoggedMessage | undefined {
  const addressed = { ...connection, member: values.ClearingFirm };
  const request = REQUESTS[type];
  if (request) return { type: 'request', kind: request, ...addressed, time: seenAt, terms: values, seq };
  const kind = values.CorrectedPrice ? 'corrected' : REPORTS[type];
  if (!kind) return undefined;
  const number = (digits: string | undefined): number | undefined => (digits ? Number(digits) : undefined);
  return {
    type: 'report',
    kind,
    ...addressed,
    time: BigInt(values.Time ?? 0) || seenAt,
    terms: { ...values, OrderID: inBase36(values.OrderID, ORDER_ID_WIDTH) },
    execId: inBase36(values.ExecID, EXEC_ID_WIDTH),
    execRefId: inBase36(values.ExecRefID, EXEC_ID_WIDTH),
    leaves: number(values.Leaves),
    qty: number(values.LastShares),
    price: values.CorrectedPrice ?? values.LastPx,
    liquidity: values.BaseLiq && values.BaseLiq + (values.SubLiq ?? ''),
    reason: values.Reason,
    text: values.Text && `${values.Reason}: ${values.Text}`,
  };
}
