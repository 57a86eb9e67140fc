import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Decision, Party } from '../records/records.ts';
import { assertNotFuture, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { undecided } from './applications.ts';
import { missingFrom } from './checklist.ts';
import { draftOf, dropDraft } from './disqualifications.ts';
import { rmoStanding, standingOf } from './members.ts';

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
  /** The operators whom the notice names as deciding, if not the caller alone. */
  readonly panel?: readonly string[];
  /** What else changes with it. It may supply the matter, if that is only now opened. */
  carryOut?(scope: WriteScope): Partial<Terms> | undefined;
}

/** The terms of a decision that leaves the member an RMO. */
export function asRmo(principal: boolean): Pick<Terms, 'status' | 'principal' | 'reapplyFrom' | 'appealBy'> {
  return { status: 'approved', principal, reapplyFrom: null, appealBy: null };
}

/** 11.24(b)(3). */
export function approve(view: View, input: { id: number; principal: boolean; reasons: string }): Proposal {
  const { id, principal, reasons } = input;
  const application = undecided(view, id);
  const missing = missingFrom(view, application);
  if (missing.length > 0) {
    throw new Refusal(`An incomplete application cannot be approved. Still missing: ${missing.join('; ')}.`);
  }
  const { mpid, venue, receivedOn } = application;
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
    outcome: [`The Exchange has approved the application that it received on ${receivedOn}.`],
    carryOut: ({ records }) => void records.applications.update(id, { status: 'approved' }),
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

/** The day on which the last of these decisions' status began. */
export function standingSince(decisions: readonly Decision[]): Day | undefined {
  return decisions[decisions.findLastIndex(({ status }) => status !== decisions.at(-1)?.status) + 1]?.issuedOn;
}

/** The only way that a standing changes: the record, the audit trail and the engine, in one transaction. */
export function enter(scope: WriteScope, proposal: Proposal, transaction: Transaction): Decision {
  const before = standingOf(scope, proposal.terms);
  const terms = { ...proposal.terms, ...proposal.carryOut?.(scope) };
  const decision = scope.records.decisions.insert({ ...terms, decidedBy: scope.caller.username });
  scope.audit(subjectOf(terms), proposal.action, { decision: decision.id, ...terms, ...proposal.detail });

  const { mpid, venue, status, principal } = terms;
  const isUnchanged = before?.status === status && before.principal === principal;
  // To the engine, a disapproved applicant is simply not an RMO, as it was not before.
  if (status !== 'disapproved' && !isUnchanged) {
    const clearance = status === 'approved' && principal ? { principal } : {};
    transaction.setRmo(venue, { type: 'rmo', member: mpid, status, ...clearance }, scope.caller.username);
  }
  return decision;
}
