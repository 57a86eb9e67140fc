// A status that the exchange decided before it used the console. No notice issues, and the record says what it is.
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Decision, Party } from '../records/records.ts';
import type { View, WriteScope } from '../records/store.ts';
import type { Status } from '../records/vocabulary.ts';
import { openApplicationOf } from './applications.ts';
import { enter, uncorrected } from './decisions.ts';
import { draftOf } from './disqualifications.ts';
import { memberOf } from './members.ts';

export interface ExistingStatus extends Party {
  readonly status: Status;
  /** The date of the original decision. */
  readonly since: Day;
  readonly principal: boolean;
}

export type EarlierDecision = Pick<Decision, 'kind' | 'status' | 'issuedOn' | 'principal'>;

/** Why it cannot follow the `earlier` decisions on its venue, if there is a reason. */
export function objectionToCarryOver(
  view: View,
  existing: ExistingStatus,
  earlier: readonly EarlierDecision[],
): string | undefined {
  const { mpid, venue, status, since, principal } = existing;
  if (since > view.today) return `The status cannot date from ${since}: today is ${view.today}, Eastern time.`;
  if (principal && status !== 'approved') return 'Only an approved member can be cleared for principal orders.';
  if (earlier.some(({ kind }) => kind !== 'carry-over')) {
    return `${mpid} has a decision on ${venue} that was made in the console, so no status can be carried over it.`;
  }
  const [first] = view.records.decisions.all({ mpid, venue });
  const movedIn = first && view.people.timeOf(first)?.slice(0, 10);
  // Otherwise a carried-over RMO could be disqualified later with no notice and no appeal.
  if (movedIn && since > movedIn) {
    return `${mpid} was carried over on ${venue} on ${movedIn}. A later decision must be made in the console.`;
  }
  if (openApplicationOf(view, existing)) return `${mpid} has an open application on ${venue}. Close it first.`;
  if (draftOf(view, existing)) return `${mpid} has a disqualification in draft on ${venue}. Decide or drop it first.`;
  const standing = uncorrected(earlier);
  const previous = standing.at(standing.at(-1)?.status === status ? -2 : -1);
  return previous && since < previous.issuedOn
    ? `${mpid} is ${previous.status} on ${venue} from ${previous.issuedOn}. Carry statuses over oldest first.`
    : undefined;
}

export function carryOver(
  scope: WriteScope,
  input: ExistingStatus & WithFiles & { readonly reasons: string },
  transaction: Transaction,
): number {
  const { mpid, venue, status, since, principal, reasons, files } = input;
  memberOf(scope, mpid);
  const objection = objectionToCarryOver(scope, input, scope.records.decisions.all({ mpid, venue }));
  if (objection) throw new Refusal(objection);
  const mustWait = status === 'disapproved' || status === 'disqualified';
  const reapplyFrom = mustWait ? scope.calendar.deadlines(since).reapplyFrom : null;
  const standing = { status, principal, reapplyFrom, appealBy: null };
  const terms = { mpid, venue, kind: 'carry-over', matter: null, reasons, issuedOn: since, ...standing } as const;
  const { id } = enter(scope, { terms, action: 'status.carried-over', outcome: [] }, transaction);
  fileDocuments(scope, files, { mpid, matter: `decision:${id}`, kind: 'earlier-record' });
  return id;
}
