import type { Nanos } from '../../runtime/time/instant.ts';
import { EXEC_ID_WIDTH, inBase36, ORDER_ID_WIDTH } from '../orders/ids.ts';
import type { Addressed, LoggedMessage, ReportKind } from '../orders/logged.ts';
import { Malformed, Reader, type Values } from './fields.ts';
import { type BoeType, type BoeVersion, isRequest, ORDER_REQUESTS, typeOf } from './message.ts';
import { BOE2 } from './v2.ts';
import { BOE3 } from './v3.ts';

export const BOE_VERSIONS: readonly BoeVersion[] = [BOE2, BOE3];

/** A message of either direction. */
export interface ObservedBoe {
  readonly type: BoeType;
  readonly seq: number;
  readonly values: Values;
  /** Its optional fields cannot be read. */
  readonly fault?: string;
}

const REPORTS: Partial<Record<BoeType, ReportKind>> = {
  'Order Acknowledgment': 'accepted',
  'Order Rejected': 'rejected',
  'Order Modified': 'replaced',
  'Modify Rejected': 'refused',
  'Order Restated': 'restated',
  'Order Cancelled': 'cancelled',
  'Cancel Rejected': 'refused',
  'Order Execution': 'fill',
  'Trade Cancel or Correct': 'broken',
};

/** Decodes one whole message. The result is a number, the type's code, if that is not known. */
export function observeBoe(version: BoeVersion, bytes: Buffer): ObservedBoe | number | 'malformed' {
  const code = bytes.readUIntLE(4, version.codeBytes);
  const seq = bytes.readUInt32LE(version.headerBytes - 4);
  const body = new Reader(bytes.subarray(version.headerBytes));
  try {
    const type = typeOf(version, code);
    return type ? { type, seq, ...version.readBody(type, body) } : code;
  } catch (error) {
    if (error instanceof Malformed) return 'malformed';
    throw error;
  }
}

export function isFromMember({ type }: ObservedBoe): boolean {
  return isRequest(type) || type === 'Login Request';
}

/** What a message says about an order, if anything. A request has no time of its own, and takes `seenAt`. */
export function loggedBoe(
  { type, seq, values }: ObservedBoe,
  connection: Pick<Addressed, 'session' | 'login'>,
  seenAt: Nanos | undefined,
): LoggedMessage | undefined {
  const addressed = { ...connection, member: values.ClearingFirm };
  const request = ORDER_REQUESTS[type];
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
