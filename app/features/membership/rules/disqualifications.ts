import { Refusal } from '../../../runtime/refusal.ts';
import { documentsOf, fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Disqualification, Party } from '../records/records.ts';
import { subjectOf, type View, type WriteScope } from '../records/store.ts';
import type { Proposal } from './decisions.ts';
import { rmoStanding, standingOf } from './members.ts';
import { lapseReferral, pendingReferralOf } from './referrals.ts';

export interface Exhibits extends WithFiles {
  /** The evidence in words. It may be empty if there are files. */
  readonly summary: string;
  readonly source?: string;
}

export function draftOf({ records }: View, { mpid, venue }: Party): Disqualification | undefined {
  return records.disqualifications.last({ mpid, venue, status: 'draft' });
}

/** Opens a draft, or rewrites its grounds. A draft changes nothing for the member. */
export function saveDraft(scope: WriteScope, input: Party & { readonly grounds: string }): Disqualification {
  const { mpid, venue, grounds } = input;
  const { disqualifications } = scope.records;
  rmoStanding(scope, input);
  const earlier = draftOf(scope, input);
  if (earlier?.grounds === grounds) return earlier;
  const { id } = earlier ?? disqualifications.insert({ mpid, venue, grounds, status: 'draft', openedOn: scope.today });
  if (earlier) disqualifications.update(id, { grounds });
  scope.audit(subjectOf(input), 'disqualification.drafted', { disqualification: id, venue, grounds });
  return disqualifications.get(id);
}

export function dropDraft(scope: WriteScope, { id, text }: { readonly id: number; readonly text: string }): void {
  const draft = scope.records.disqualifications.get(id);
  if (draft.status !== 'draft') throw new Refusal(`Disqualification ${id} is already ${draft.status}.`);
  scope.records.disqualifications.update(id, { status: 'dropped' });
  scope.audit(subjectOf(draft), 'disqualification.dropped', { disqualification: id, reason: text });
  if (pendingReferralOf(scope, draft)?.step === 'disqualify') lapseReferral(scope, draft, 'The draft was dropped.');
}

/** Adds to the disqualification that is in force or being drafted, and opens a draft if there is neither. */
export function addEvidence(scope: WriteScope, input: Party & Exhibits): number {
  const { mpid, venue, summary, files } = input;
  if (!summary && files.length === 0) throw new Refusal('Describe the evidence or attach it.');
  const isInForce = standingOf(scope, input)?.status === 'disqualified';
  const disqualification =
    scope.records.disqualifications.last({ mpid, venue, status: isInForce ? 'issued' : 'draft' }) ??
    saveDraft(scope, { mpid, venue, grounds: '' });
  keepExhibits(scope, disqualification, input);
  return disqualification.id;
}

function keepExhibits(scope: WriteScope, { id, mpid }: Disqualification, { summary, source, files }: Exhibits): void {
  const { evidence } = scope.records;
  if (source && evidence.last({ disqualificationId: id, source })) {
    throw new Refusal(`That is already part of the evidence against ${mpid}.`);
  }
  if (summary) {
    const signed = { author: scope.caller.username, time: scope.time };
    evidence.insert({ disqualificationId: id, source: source ?? null, summary, ...signed });
    scope.audit(subjectOf({ mpid }), 'evidence.added', { disqualification: id, source, summary });
  }
  fileDocuments(scope, files, { mpid, matter: `disqualification:${id}`, kind: 'evidence' });
}

/** 11.24(c). It takes over the draft's evidence, if there is a draft. */
export function disqualify(view: View, input: Party & Exhibits & { readonly grounds: string }): Proposal {
  const { mpid, venue, grounds } = input;
  const { principal } = rmoStanding(view, input);
  const draft = draftOf(view, input);
  if (!input.summary && input.files.length === 0 && !(draft && evidenceCount(view, draft) > 0)) {
    throw new Refusal('A disqualification needs evidence. Describe it or attach it.');
  }
  const standing = { status: 'disqualified', principal, ...view.calendar.deadlines(view.today) } as const;
  return {
    terms: { mpid, venue, kind: 'disqualification', matter: null, reasons: grounds, issuedOn: view.today, ...standing },
    action: 'rmo.disqualified',
    outcome: [
      'The Exchange has determined that orders which the member designated as Retail Orders did not meet the ' +
        'requirements of the Rule, and has disqualified the member with immediate effect.',
    ],
    carryOut(scope) {
      const disqualification = saveDraft(scope, input);
      keepExhibits(scope, disqualification, input);
      scope.records.disqualifications.update(disqualification.id, { status: 'issued' });
      return { matter: `disqualification:${disqualification.id}` };
    },
  };
}

export function evidenceCount(view: View, disqualification: Disqualification): number {
  const { id } = disqualification;
  const accounts = view.records.evidence.all({ disqualificationId: id });
  return accounts.length + documentsOf(view, disqualification, `disqualification:${id}`).length;
}
