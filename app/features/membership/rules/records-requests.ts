// 11.24(b)(6): an RMO that enters Retail Orders as principal must produce the records behind them on request.
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { counted } from '../../../runtime/wording.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Party, RecordsRequest } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { PRINCIPAL_FAILURES, type PrincipalTest } from '../records/vocabulary.ts';
import { recordFinding } from './findings.ts';
import { memberOf } from './members.ts';

export interface RecordsWanted extends Party {
  readonly orders: readonly string[];
  readonly dueOn: Day;
}

/** A member whose clearance has ended still answers for the orders that it sent. */
export function assertMayRequest(view: View, { mpid, venue, dueOn }: RecordsWanted): void {
  memberOf(view, mpid);
  if (!view.records.decisions.last({ mpid, venue, principal: true })) {
    throw new Refusal(`${mpid} has never been cleared for principal orders on ${venue}.`);
  }
  if (dueOn < view.today) throw new Refusal(`The reply cannot be due on ${dueOn}: today is ${view.today}.`);
}

export function requestRecords(scope: WriteScope, wanted: RecordsWanted): number {
  const { mpid, venue, orders, dueOn } = wanted;
  assertMayRequest(scope, wanted);
  const request = { mpid, venue, orders: orders.map((order) => ({ order })), requestedOn: scope.today, dueOn };
  const { id } = scope.records.recordsRequests.insert({ ...request, repliedOn: null, reply: null, findingId: null });
  scope.audit(subjectOf(wanted), 'records-request.made', { request: id, venue, orders, dueOn });
  return id;
}

function unconcluded({ records }: View, id: number): RecordsRequest {
  const request = records.recordsRequests.get(id);
  if (request.findingId) throw new Refusal(`Request ${id} already has its finding.`);
  return request;
}

/** Records may come in parts. The first reply's date stands. */
export function recordReply(scope: WriteScope, input: WithFiles & { id: number; repliedOn: Day; text: string }): void {
  const { id, repliedOn, text, files } = input;
  const request = unconcluded(scope, id);
  assertNotFuture(scope, repliedOn, 'The reply cannot have been received');
  if (repliedOn < request.requestedOn) {
    throw new Refusal(`The reply cannot have come on ${repliedOn}: the request was made on ${request.requestedOn}.`);
  }
  const reply = request.reply ? `${request.reply}\n${repliedOn}: ${text}` : text;
  scope.records.recordsRequests.update(id, { repliedOn: request.repliedOn ?? repliedOn, reply });
  scope.audit(subjectOf(request), 'records-request.answered', { request: id, repliedOn, text });
  fileDocuments(scope, files, { mpid: request.mpid, matter: `records-request:${id}`, kind: 'records' });
}

/** Ends it in a finding, which is deficient if an order failed a test or no records came in time. */
export function concludeRequest(
  scope: WriteScope,
  { id, failed, text }: { id: number; failed: readonly (readonly PrincipalTest[])[]; text: string },
): number {
  const request = unconcluded(scope, id);
  const { mpid, venue, requestedOn, dueOn, repliedOn } = request;
  if (!repliedOn && dueOn >= scope.today) throw new Refusal(`${mpid} has until ${dueOn} to reply.`);
  if (repliedOn && failed.length !== request.orders.length) {
    throw new Refusal(`Give a result for each order sampled: ${counted(request.orders.length, 'order')}.`);
  }
  const orders = repliedOn ? request.orders.map(({ order }, at) => ({ order, failed: failed[at] })) : request.orders;
  const failures = orders.flatMap(({ order, failed: tests = [] }) =>
    tests.length > 0 ? `${order}: ${tests.map((test) => PRINCIPAL_FAILURES[test]).join('; ')}.` : [],
  );
  const result = repliedOn
    ? `${failures.length} of ${counted(orders.length, 'sampled order')} failed.`
    : `None were produced by ${dueOn}.`;
  const findingId = recordFinding(scope, {
    mpid,
    examinedOn: scope.today,
    examiner: scope.caller.name,
    result: repliedOn && failures.length === 0 ? 'satisfactory' : 'deficient',
    summary: [`Records of principal orders on ${venue}, requested ${requestedOn}. ${result}`, ...failures, text]
      .filter(Boolean)
      .join('\n'),
    files: [],
  });
  scope.records.recordsRequests.update(id, { orders, findingId });
  return findingId;
}
