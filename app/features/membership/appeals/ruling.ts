import { Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { listed } from '../../../runtime/wording.ts';
import type { Appeal, Decision, RmoState } from '../records/records.ts';
import { nameOf, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { type Outcome, outcomeText } from '../records/vocabulary.ts';
import { addNote, openApplicationOf } from '../rules/applications.ts';
import { missingFrom } from '../rules/checklist.ts';
import { asRmo, type Proposal } from '../rules/decisions.ts';
import { standingOf } from '../rules/members.ts';
import { pending } from './appeals.ts';
import { assertEligible, sittingPanel } from './panel.ts';
import { type CountedVote, tallyOf } from './votes.ts';

export interface RulingInput extends Outcome {
  readonly id: number;
  readonly reasons: string;
  readonly reapplyFrom?: Day;
}

interface Effect {
  readonly text: string;
  /** Left out where the standing stays as it is. */
  readonly standing?: RmoState;
  follow?(scope: WriteScope): void;
}

/** A seated member's own vote. It may be changed until the decision issues. */
export function castVote(scope: WriteScope, input: RulingInput): void {
  const appeal = pending(scope, input.id);
  const { username, name } = scope.caller;
  if (appeal.chair !== username && !appeal.officers.includes(username)) {
    throw new Refusal(`${name} does not sit on the Panel for appeal ${appeal.id}.`);
  }
  assertEligible(scope, appeal, appeal.chair === username ? 'chair' : 'officer', username);
  const decision = scope.records.decisions.get(appeal.decisionId);
  // It refuses terms that the Panel could not set.
  effectOf(scope, decision, input);
  const vote = { ...outcomeOf(input, decision), reasons: input.reasons };
  scope.records.votes.insert({ appealId: appeal.id, ...vote, author: username, time: scope.time });
  scope.audit(subjectOf(appeal), 'vote.recorded', { appeal: appeal.id, ...vote });
}

/** A reapplication date that stays as it was is no new term. */
function outcomeOf(
  { ruling, reapplyFrom, withoutPrincipal = false }: RulingInput,
  decision: Decision,
): Required<Outcome> {
  return { ruling, withoutPrincipal, reapplyFrom: reapplyFrom === decision.reapplyFrom ? null : (reapplyFrom ?? null) };
}

/** The votes that carry this outcome. Once anyone has voted, the chair can record nothing but the majority's. */
function votesFor(view: View, appeal: Appeal, outcome: Outcome): readonly CountedVote[] {
  const hasBegun = view.records.votes.last({ appealId: appeal.id }) !== undefined;
  if (!hasBegun && !view.settings.safeguards.get().panelVotes) return [];
  const { votes, awaiting, majority } = tallyOf(view, appeal);
  if (awaiting.length > 0) {
    throw new Refusal(`Still to vote: ${listed(awaiting.map((username) => nameOf(view, username)))}.`);
  }
  if (!majority) throw new Refusal('No two votes agree, so there is no majority until one is changed.');
  if (outcomeText(majority) !== outcomeText(outcome)) {
    throw new Refusal(`The majority voted to ${outcomeText(majority)}, and only that can be recorded.`);
  }
  return votes;
}

/** 11.24(d)(4). */
export function decideAppeal(view: View, input: RulingInput, caller: Operator): Proposal {
  const { id, ruling, reasons } = input;
  const appeal = pending(view, id);
  const panel = sittingPanel(view, appeal, caller.username);
  const decision = view.records.decisions.get(appeal.decisionId);
  const { mpid, venue, kind, issuedOn } = decision;
  const effect = effectOf(view, decision, input);
  const votes = votesFor(view, appeal, outcomeOf(input, decision));
  const { status, principal, reapplyFrom } = effect.standing ?? standingOf(view, decision) ?? decision;
  const standing = { status, principal, reapplyFrom, appealBy: null };
  return {
    terms: { mpid, venue, kind: 'ruling', matter: `appeal:${id}`, reasons, issuedOn: view.today, ...standing },
    action: `appeal.${ruling}`,
    detail: { panel, votes: votes.map((vote) => `${vote.author}: ${outcomeText(vote)}`).join('; ') || 'none taken' },
    votes,
    outcome: [
      `On the appeal received on ${appeal.receivedOn}, the RPI Panel has ${ruling} the ${kind} of ${issuedOn}.`,
      effect.text,
    ],
    carryOut(scope) {
      scope.records.appeals.update(id, { status: ruling, closedOn: scope.today });
      effect.follow?.(scope);
      return undefined;
    },
  };
}

/** The decision that has taken this one's place, as after a reapplication. The Panel has only the earlier before it. */
export function supersededBy({ records }: View, { id, mpid, venue }: Decision): Decision | undefined {
  return records.decisions.all({ mpid, venue }).findLast((later) => later.id > id && later.kind !== 'ruling');
}

export function effectOf(view: View, decision: Decision, input: Omit<RulingInput, 'id' | 'reasons'>): Effect {
  const later = supersededBy(view, decision);
  const changesTerms = input.reapplyFrom !== undefined || input.withoutPrincipal;
  if (changesTerms && input.ruling !== 'modified') throw new Refusal('Only a decision to modify sets new terms.');
  if (later) {
    const text = `The ${later.kind} of ${later.issuedOn} has since taken its place, so the member's status is unchanged.`;
    if (changesTerms) throw new Refusal(`${text} Only the reasons can be modified.`);
    return { text };
  }
  if (input.ruling === 'upheld') return { text: `The ${decision.kind} stands.` };
  return input.ruling === 'modified' ? modify(view, decision, input) : overturn(view, decision);
}

/** The Panel may lighten a decision or restate its reasons. An appeal never leaves the appellant worse off. */
function modify(view: View, decision: Decision, change: Pick<RulingInput, 'reapplyFrom' | 'withoutPrincipal'>): Effect {
  const { kind, issuedOn } = decision;
  if (change.withoutPrincipal) {
    if (change.reapplyFrom) throw new Refusal('A member that is reinstated needs no reapplication date.');
    if (!decision.principal) throw new Refusal('The member had no clearance for principal orders to take away.');
    return admit(decision, false, 'The member is reinstated, without its clearance for principal orders.');
  }
  const { reapplyFrom } = change;
  if (!reapplyFrom || reapplyFrom === decision.reapplyFrom) {
    return { text: `The ${kind} stands, for the reasons given here in place of those first given.` };
  }
  if (reapplyFrom < issuedOn || reapplyFrom > (decision.reapplyFrom ?? view.today)) {
    throw new Refusal(`The Panel may set the reapplication date between ${issuedOn} and ${decision.reapplyFrom}.`);
  }
  return {
    text: `The ${kind} stands, and the reapplication date is brought forward from ${decision.reapplyFrom}.`,
    standing: { ...decision, reapplyFrom },
  };
}

function overturn(view: View, decision: Decision): Effect {
  if (decision.kind === 'disqualification') return admit(decision, decision.principal, 'The member is reinstated.');
  const application = view.records.applications.get(Number(decision.matter?.split(':')[1]));
  const missing = missingFrom(view, application);
  if (missing.length === 0) {
    const admitted = admit(decision, false, 'The application is approved.');
    return {
      ...admitted,
      follow(scope) {
        admitted.follow?.(scope);
        scope.records.applications.update(application.id, { status: 'approved' });
      },
    };
  }
  // Not even the Panel makes an RMO of a member that has not submitted what 11.24(b)(2) requires.
  const hasReapplied = openApplicationOf(view, decision) !== undefined;
  const next = hasReapplied ? "The review of the member's new application goes on." : 'It returns to review.';
  return {
    text: `The application cannot be approved while it lacks: ${missing.join('; ')}. ${next}`,
    standing: { ...decision, reapplyFrom: decision.issuedOn },
    follow(scope) {
      if (!hasReapplied) addNote(scope, application, 'reopened', 'The RPI Panel overturned the disapproval.');
    },
  };
}

function admit(decision: Decision, principal: boolean, text: string): Effect {
  return {
    text,
    standing: asRmo(principal),
    follow(scope) {
      const needless = openApplicationOf(scope, decision);
      if (needless) addNote(scope, needless, 'closed', 'No longer needed: the RPI Panel made the member an RMO.');
    },
  };
}
