import { Refusal } from '../../../runtime/refusal.ts';
import type { Party, Referral } from '../records/records.ts';
import { subjectOf, type View, type WriteScope } from '../records/store.ts';

export function pendingReferralOf({ records }: View, { mpid, venue }: Party): Referral | undefined {
  return records.referrals.last({ mpid, venue, status: 'pending' });
}

/** The referral, which must still await its second approval. */
export function awaitingApproval({ records }: View, id: number): Referral {
  const referral = records.referrals.get(id);
  if (referral.status !== 'pending') throw new Refusal(`Referral ${id} is already ${referral.status}.`);
  return referral;
}

export function closeReferral(scope: WriteScope, referral: Referral, status: Referral['status'], remark = ''): void {
  const { id, venue } = referral;
  scope.records.referrals.update(id, { status, remark, closedBy: scope.caller.username, closedTime: scope.time });
  scope.audit(subjectOf(referral), `referral.${status}`, { referral: id, venue, remark });
}

/** The second person declines it, or its author takes it back. Nothing issues. */
export function returnReferral(scope: WriteScope, { id, text }: { readonly id: number; readonly text: string }): void {
  closeReferral(scope, awaitingApproval(scope, id), 'returned', text);
}

/** So that a decision drafted for one state of the file is never issued on another. */
export function lapseReferral(scope: WriteScope, party: Party, why: string): void {
  const referral = pendingReferralOf(scope, party);
  if (referral) closeReferral(scope, referral, 'lapsed', why);
}
