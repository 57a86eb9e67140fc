import { Refusal } from '../../../runtime/refusal.ts';
import { holdsAny, type Operator } from '../../../runtime/roles.ts';
import type { Referral } from '../records/records.ts';
import { subjectOf, type View, type WriteScope } from '../records/store.ts';
import { MAY, type ReferredStep } from '../records/vocabulary.ts';
import { amendApproval, approve, disapprove, type Proposal } from './decisions.ts';
import { addEvidence, disqualify, saveDraft } from './disqualifications.ts';
import { awaitingApproval, pendingReferralOf } from './referrals.ts';

const STEPS = { approve, disapprove, amendApproval, disqualify } as const;

type InputOf<Step extends ReferredStep> = Parameters<(typeof STEPS)[Step]>[1];

/** A reviewer's decision as it is entered. */
export type DecisionRequest = { [Step in ReferredStep]: { step: Step; input: InputOf<Step> } }[ReferredStep];

export function proposalOf(view: View, { step, input }: DecisionRequest | Referral): Proposal {
  return STEPS[step](view, input as never);
}

/** The step for one person to take alone, which the exchange may forbid. */
export function alone<Input>(propose: (view: View, input: Input) => Proposal): typeof propose {
  return (view, input) => {
    if (view.settings.safeguards.get().secondApproval) {
      throw new Refusal("The exchange requires a second person's approval of this notice. Refer the decision instead.");
    }
    return propose(view, input);
  };
}

/** Nothing changes for the member until a second person approves. */
export function refer(scope: WriteScope, request: DecisionRequest): number {
  const { mpid, venue } = proposalOf(scope, request).terms;
  if (pendingReferralOf(scope, { mpid, venue })) {
    throw new Refusal(`A decision on ${mpid} at ${venue} already awaits a second approval.`);
  }
  const input = request.step === 'disqualify' ? withEvidenceFiled(scope, request.input) : request.input;
  const open = { status: 'pending', closedBy: null, closedTime: null, remark: '', decisionId: null } as const;
  const { step } = request;
  const signed = { author: scope.caller.username, time: scope.time };
  const { id } = scope.records.referrals.insert({ mpid, venue, step, input, ...signed, ...open });
  scope.audit(subjectOf({ mpid }), 'referral.made', { referral: id, venue, step, input });
  return id;
}

/** The evidence goes into the draft at once, where the second person can read it. */
function withEvidenceFiled(scope: WriteScope, input: InputOf<'disqualify'>): InputOf<'disqualify'> {
  saveDraft(scope, input);
  if (input.summary || input.files.length > 0) addEvidence(scope, input);
  return { ...input, summary: '', files: [] };
}

function authorOf(view: View, { author }: Referral): Operator {
  const operator = view.operators.find(author);
  if (operator?.enabled && holdsAny(operator, MAY.review)) return operator;
  throw new Refusal(`${operator?.name ?? author} is no longer a reviewer. Return the decision for another to make.`);
}

/** The referred decision, judged afresh and dated today. It stays its author's. */
export function approveReferral(view: View, { id }: { readonly id: number }, caller: Operator): Proposal {
  const referral = awaitingApproval(view, id);
  if (referral.author === caller.username)
    throw new Refusal('You made this decision, so someone else must approve it.');
  return { ...proposalOf(view, referral), referred: { referral, author: authorOf(view, referral) } };
}
