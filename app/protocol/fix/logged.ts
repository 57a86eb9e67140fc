import type { Nanos } from '../../runtime/time/instant.ts';
import type { Addressed, LoggedMessage } from '../orders/logged.ts';
import { readExecutionReport } from './execution-report.ts';
import type { FixMessage } from './message.ts';
import { readRequest, readTerms } from './requests.ts';
import { MSG_TYPE, TAG } from './tags.ts';

const REPORTS: ReadonlySet<string> = new Set([MSG_TYPE.ExecutionReport, MSG_TYPE.TradeCancelCorrect]);
const REFUSALS: ReadonlySet<string> = new Set([
  MSG_TYPE.OrderCancelReject,
  MSG_TYPE.Reject,
  MSG_TYPE.BusinessMessageReject,
]);

/** What a message in a log says about an order, if anything. */
export function loggedFix(message: FixMessage, time: Nanos | undefined): LoggedMessage | undefined {
  const request = readRequest(message);
  if (request) {
    return {
      type: 'request',
      ...request,
      ...memberEnd(message, TAG.SenderCompID, TAG.SenderSubID, TAG.OnBehalfOfCompID),
      time,
      seq: message.seq || undefined,
      isResent: message.flag(TAG.PossDupFlag) || message.flag(TAG.PossResend),
      venue: message.text(TAG.TargetCompID),
    };
  }
  const outcome = REFUSALS.has(message.type)
    ? ({ kind: 'refused', refSeq: Number(message.get(TAG.RefSeqNum)), text: message.text(TAG.Text) } as const)
    : REPORTS.has(message.type) && readExecutionReport(message);
  if (!outcome) return undefined;
  const end = memberEnd(message, TAG.TargetCompID, TAG.TargetSubID, TAG.DeliverToCompID);
  return { type: 'report', ...outcome, ...end, time, terms: readTerms(message) };
}

/** Cboe tells one firm's sessions apart by a pair of SubIDs. Elsewhere a lone SubID only names a trader. */
export function subIdOf(message: FixMessage, tag: number): string | undefined {
  return message.get(TAG.SenderSubID) && message.get(TAG.TargetSubID) ? message.get(tag) : undefined;
}

function memberEnd(message: FixMessage, compId: number, subId: number, mpid: number): Omit<Addressed, 'terms'> {
  const session = message.text(compId) ?? '';
  return { session, subId: subIdOf(message, subId), login: session, member: message.text(mpid) || undefined };
}
