import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Appeal, Decision } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';

/**
 * The last day to appeal a decision, if it can be appealed. A closing added since the notice makes it later.
 * Nothing makes it earlier than the day that the member was told.
 */
export function appealDeadline({ calendar }: View, { appealBy, issuedOn }: Decision): Day | null {
  if (appealBy === null) return null;
  const byCalendar = calendar.deadlines(issuedOn).appealBy;
  return byCalendar > appealBy ? byCalendar : appealBy;
}

/** 11.24(d)(3). */
export function rulingDueOn({ calendar }: View, { receivedOn, timeFrameDays }: Appeal): Day {
  return calendar.businessDaysAfter(receivedOn, timeFrameDays);
}

/** The appeal, which must still be before the Panel. */
export function pending({ records }: View, id: number): Appeal {
  const appeal = records.appeals.get(id);
  if (appeal.status === 'pending') return appeal;
  const ending = appeal.status === 'withdrawn' ? 'was withdrawn' : `ended with the decision ${appeal.status}`;
  throw new Refusal(`Appeal ${id} ${ending} on ${appeal.closedOn}, and that is final.`);
}

/** 11.24(d)(1). It leaves the member's standing as it is. */
export function lodgeAppeal(
  scope: WriteScope,
  input: Pick<Appeal, 'decisionId' | 'grounds' | 'receivedOn'> & WithFiles,
): number {
  const { decisionId, grounds, receivedOn, files } = input;
  const { decisions, appeals } = scope.records;
  const decision = decisions.get(decisionId);
  const { mpid, issuedOn } = decision;
  const deadline = appealDeadline(scope, decision);
  if (decision.kind === 'ruling') throw new Refusal("The RPI Panel's decision is final and cannot be appealed.");
  if (!deadline) throw new Refusal('Only a disapproval or a disqualification can be appealed.');
  if (appeals.last({ decisionId })) throw new Refusal('That decision has been appealed, and has only one appeal.');
  assertNotFuture(scope, receivedOn, 'The appeal cannot have been received');
  if (receivedOn < issuedOn) {
    throw new Refusal(`The appeal cannot have been received on ${receivedOn}: the notice was issued on ${issuedOn}.`);
  }
  if (receivedOn > deadline) {
    throw new Refusal(
      `Too late: the last day to appeal was ${deadline}, and this appeal was received on ${receivedOn}.`,
    );
  }
  const request = { decisionId, grounds, receivedOn, timeFrameDays: scope.timeFrame.get() };
  const appeal = appeals.insert({ mpid, ...request, chair: null, officers: [], status: 'pending', closedOn: null });
  const dates = { receivedOn, deadline, dueOn: rulingDueOn(scope, appeal) };
  scope.audit(subjectOf(appeal), 'appeal.received', { appeal: appeal.id, decision: decisionId, ...dates, grounds });
  addSubmissions(scope, { id: appeal.id, files });
  return appeal.id;
}

export function addSubmissions(scope: WriteScope, { id, files }: { readonly id: number } & WithFiles): void {
  fileDocuments(scope, files, { mpid: pending(scope, id).mpid, matter: `appeal:${id}`, kind: 'submission' });
}

/** The appellant takes its appeal back in writing. The decision stands, and its one appeal is spent. */
export function withdrawAppeal(scope: WriteScope, { id, files }: { readonly id: number } & WithFiles): void {
  const { mpid } = pending(scope, id);
  scope.records.appeals.update(id, { status: 'withdrawn', closedOn: scope.today });
  scope.audit(subjectOf({ mpid }), 'appeal.withdrawn', { appeal: id });
  fileDocuments(scope, files, { mpid, matter: `appeal:${id}`, kind: 'withdrawal' });
}

/** 11.24(d)(3). It holds for appeals entered from now on. */
export function setTimeFrame(
  { timeFrame, audit }: WriteScope,
  { businessDays }: { readonly businessDays: number },
): void {
  audit('appeals', 'time-frame.set', { from: timeFrame.get(), to: businessDays });
  timeFrame.set(businessDays);
}
