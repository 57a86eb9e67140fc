// One firm may trade under several MPIDs. What stands against any of them bears on an application from each.
import { Refusal } from '../../../runtime/refusal.ts';
import type { Party } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { isOpen, VENUES } from '../records/vocabulary.ts';
import { memberOf, standingOf } from './members.ts';

export interface FirmMatter {
  readonly mpid: string;
  readonly text: string;
}

export interface FirmReason {
  /** Why the reviewer goes on despite the firm's matters. The calls of version 1.0 leave it out. */
  readonly firmReason?: string;
}

/** The waiting periods, open cases and dropped drafts under the applicant's CRD number, its own included. */
export function firmMatters(view: View, applicant: Party): FirmMatter[] {
  return view.records.members
    .all({ crd: memberOf(view, applicant.mpid).crd })
    .flatMap(({ mpid }) => mattersOf(view, mpid, applicant).map((text) => ({ mpid, text: `${mpid} ${text}.` })));
}

function mattersOf(view: View, mpid: string, applicant: Party): string[] {
  const { disqualifications, appeals, decisions, applications, findings } = view.records;
  const isApplicant = mpid === applicant.mpid;
  // The applicant's own waiting period on this venue is a flat bar, which `apply` enforces.
  const waits = VENUES.filter((venue) => !isApplicant || venue !== applicant.venue).flatMap((venue) => {
    const { status, reapplyFrom } = standingOf(view, { mpid, venue }) ?? {};
    return reapplyFrom && reapplyFrom > view.today
      ? `is ${status} on ${venue}, and may not reapply until ${reapplyFrom}`
      : [];
  });
  return [
    ...waits,
    ...appeals
      .all({ mpid, status: 'pending' })
      .map(({ decisionId }) => `has an appeal pending on ${decisions.get(decisionId).venue}`),
    ...disqualifications
      .all({ mpid })
      .filter(({ status }) => status !== 'issued')
      .map(({ venue, status, openedOn }) =>
        status === 'draft'
          ? `has a disqualification in draft on ${venue}, opened ${openedOn}`
          : `had a draft disqualification on ${venue}, opened ${openedOn}, which was dropped`,
      ),
    ...findings
      .all({ mpid, result: 'deficient', resolvedOn: null })
      .map(({ examinedOn }) => `has an unresolved finding of ${examinedOn}`),
    ...applications
      .all({ mpid, venue: applicant.venue })
      .filter((application) => !isApplicant && isOpen(application))
      .map(({ venue }) => `has an open application on ${venue}`),
  ];
}

/** What the application's file must say about going on, if the firm has any matters. */
export function firmNote(view: View, applicant: Party, { firmReason }: FirmReason): string | undefined {
  const matters = firmMatters(view, applicant).map(({ text }) => text);
  if (matters.length === 0) return undefined;
  const isRequired = firmReason !== undefined || view.settings.safeguards.get().firmReason;
  if (isRequired && !firmReason) {
    throw new Refusal(`Under the same CRD number: ${matters.join(' ')} Give a reason for going on.`);
  }
  return [...matters, firmReason ? `Reason for going on: ${firmReason}` : 'No reason for going on was given.'].join(
    '\n',
  );
}
