import { Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Decision, Party, Referral, Vote } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { addNote, undecided } from './applications.ts';
import { missingFrom } from './checklist.ts';
import { draftOf, dropDraft } from './disqualifications.ts';
import { type FirmReason, firmNote } from './firm.ts';
import { rmoStanding, standingOf } from './members.ts';
import { clearanceGaps } from './principal.ts';
import { closeReferral, lapseReferral } from './referrals.ts';

export type Terms = Omit<Decision, 'id' | 'decidedBy'>;

/** A decision that has passed its checks and has changed nothing yet, so that its notice can be printed first. */
export interface Proposal {
  readonly terms: Terms;
  /** Its name in the audit trail. */
  readonly action: string;
  /** More for the audit trail. */
  readonly detail?: Readonly<Record<string, unknown>>;
  /** What the notice says was decided. */
  readonly outcome: readonly string[];
  /** Of the RPI Panel, the chair's first. Empty if it decided without voting. */
  readonly votes?: readonly (Vote & { readonly isDissent: boolean })[];
  /** Set when the caller is the second person, who approves another's decision. */
  readonly referred?: { readonly referral: Referral; readonly author: Operator };
  /** What else changes with it. It may supply the matter, if that is only now opened. */
  carryOut?(scope: WriteScope): Partial<Terms> | undefined;
}

/** The terms of a decision that leaves the member an RMO. */
export function asRmo(principal: boolean): Pick<Terms, 'status' | 'principal' | 'reapplyFrom' | 'appealBy'> {
  return { status: 'approved', principal, reapplyFrom: null, appealBy: null };
}

/** 11.24(b)(3). */
export function approve(view: View, input: { id: number; principal: boolean; reasons: string } & FirmReason): Proposal {
  const { id, principal, reasons } = input;
  const application = undecided(view, id);
  const missing = missingFrom(view, application);
  if (missing.length > 0) {
    throw new Refusal(`An incomplete application cannot be approved. Still missing: ${missing.join('; ')}.`);
  }
  const { mpid, venue, receivedOn } = application;
  const note = firmNote(view, application, input);
  return {
    terms: {
      mpid,
      venue,
      kind: 'approval',
      matter: `application:${id}`,
      reasons,
      issuedOn: view.today,
      ...asRmo(principal),
    },
    action: 'application.approved',
    detail: clearanceGaps(view, mpid, principal),
    outcome: [`The Exchange has approved the application that it received on ${receivedOn}.`],
    carryOut(scope) {
      if (note) addNote(scope, application, 'firm', note);
      scope.records.applications.update(id, { status: 'approved' });
      return undefined;
    },
  };
}

/** 11.24(b)(3) and (4). */
export function disapprove(view: View, { id, reasons }: { id: number; reasons: string }): Proposal {
  const { mpid, venue, receivedOn } = undecided(view, id);
  const standing = { status: 'disapproved', principal: false, ...view.calendar.deadlines(view.today) } as const;
  return {
    terms: {
      mpid,
      venue,
      kind: 'disapproval',
      matter: `application:${id}`,
      reasons,
      issuedOn: view.today,
      ...standing,
    },
    action: 'application.disapproved',
    outcome: [`The Exchange has disapproved the application that it received on ${receivedOn}.`],
    carryOut: ({ records }) => void records.applications.update(id, { status: 'disapproved' }),
  };
}

/** Grants or ends an RMO's clearance for principal orders. */
export function amendApproval(view: View, input: Party & { principal: boolean; reasons: string }): Proposal {
  const { mpid, venue, principal, reasons } = input;
  if (rmoStanding(view, input).principal === principal) {
    throw new Refusal(`${mpid} is ${principal ? 'already' : 'not'} cleared for principal orders on ${venue}.`);
  }
  return {
    terms: { mpid, venue, kind: 'amendment', matter: null, reasons, issuedOn: view.today, ...asRmo(principal) },
    action: 'approval.amended',
    detail: clearanceGaps(view, mpid, principal),
    outcome: [`The Exchange has ${principal ? 'granted' : 'ended'} the member's clearance for principal orders.`],
  };
}

/** 11.24(b)(5). It is the member's own act, so the exchange issues no notice and no waiting period follows. */
export function withdraw(
  scope: WriteScope,
  input: Party & WithFiles & { receivedOn: Day; reasons: string },
  transaction: Transaction,
): void {
  const { mpid, venue, receivedOn, reasons, files } = input;
  rmoStanding(scope, input);
  assertNotFuture(scope, receivedOn, 'The withdrawal cannot have been received');
  const since = standingSince(scope.records.decisions.all({ mpid, venue }));
  if (since && receivedOn < since) {
    throw new Refusal(`${mpid} has been an RMO on ${venue} only since ${since}, so it cannot have withdrawn before.`);
  }
  const standing = { ...asRmo(false), status: 'withdrawn' } as const;
  const terms = { mpid, venue, kind: 'withdrawal', matter: null, reasons, issuedOn: receivedOn, ...standing } as const;
  const { id } = enter(scope, { terms, action: 'rmo.withdrawn', outcome: [] }, transaction);
  fileDocuments(scope, files, { mpid, matter: `decision:${id}`, kind: 'withdrawal' });
  const draft = draftOf(scope, input);
  if (draft) dropDraft(scope, { id: draft.id, text: 'The member withdrew before a decision was made.' });
}

/** One venue's decisions, less any carry-over that the next one corrects by giving the same status again. */
export function uncorrected<Each extends Pick<Decision, 'kind' | 'status'>>(decisions: readonly Each[]): Each[] {
  return decisions.filter(({ status }, at) => {
    const next = decisions[at + 1];
    return next?.kind !== 'carry-over' || next.status !== status;
  });
}

/** The day on which the last of these decisions' status began. */
export function standingSince(all: readonly Decision[]): Day | undefined {
  const decisions = uncorrected(all);
  return decisions[decisions.findLastIndex(({ status }) => status !== decisions.at(-1)?.status) + 1]?.issuedOn;
}

/** The only way that a standing changes: the record, the audit trail and the engine, in one transaction. */
export function enter(callerScope: WriteScope, proposal: Proposal, transaction: Transaction): Decision {
  const { referred } = proposal;
  if (referred) closeReferral(callerScope, referred.referral, 'approved');
  const scope = referred ? callerScope.as(referred.author) : callerScope;
  const before = standingOf(scope, proposal.terms);
  const terms = { ...proposal.terms, ...proposal.carryOut?.(scope) };
  const decision = scope.records.decisions.insert({ ...terms, decidedBy: scope.caller.username });
  const detail = { ...proposal.detail, approvedBy: referred && callerScope.caller.username };
  scope.audit(subjectOf(terms), proposal.action, { decision: decision.id, ...terms, ...detail });
  if (referred) scope.records.referrals.update(referred.referral.id, { decisionId: decision.id });

  const { mpid, venue, status, principal } = terms;
  const isUnchanged = before?.status === status && before.principal === principal;
  if (terms.kind !== 'ruling' || !isUnchanged) lapseReferral(scope, terms, 'Another decision was entered first.');
  // To the engine, a disapproved applicant is simply not an RMO, as it was not before.
  if (status !== 'disapproved' && !isUnchanged) {
    const clearance = status === 'approved' && principal ? { principal } : {};
    transaction.setRmo(venue, { type: 'rmo', member: mpid, status, ...clearance }, scope.caller.username);
  }
  return decision;
}
