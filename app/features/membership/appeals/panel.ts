import { Refusal } from '../../../runtime/refusal.ts';
import { holdsAny, WORKING_ROLES } from '../../../runtime/roles.ts';
import type { Appeal } from '../records/records.ts';
import { nameOf, subjectOf, type View, type WriteScope } from '../records/store.ts';
import { pending } from './appeals.ts';

type SeatKind = 'chair' | 'officer';

export interface Seat {
  readonly kind: SeatKind;
  readonly username: string | null;
  /** Why the Panel cannot decide with this seat as it is. */
  readonly fault: string | null;
}

/** Why this operator may not take such a seat on this appeal, if there is a reason. */
export function objectionTo(view: View, appeal: Appeal, kind: SeatKind, username: string): string | null {
  const operator = view.operators.find(username);
  if (!operator) return `There is no operator "${username}".`;
  const { name } = operator;
  if (!operator.enabled) return `The account of ${name} is disabled.`;
  // The exchange's own safeguard: the rule does not ask for it.
  if (view.records.decisions.get(appeal.decisionId).decidedBy === username) {
    return `${name} made the decision under appeal.`;
  }
  if (view.records.referrals.last({ mpid: appeal.mpid, decisionId: appeal.decisionId })?.closedBy === username) {
    return `${name} approved the decision under appeal.`;
  }
  if (kind === 'officer' && !holdsAny(operator, ['officer'])) return `${name} is not an officer.`;
  if (!holdsAny(operator, WORKING_ROLES)) return `${name} may only read.`;
  const isSeated = kind === 'chair' ? appeal.officers.includes(username) : appeal.chair === username;
  return isSeated ? `${name} already has another seat on this Panel.` : null;
}

/** 11.24(d)(2). Judged afresh each time, since an account may be disabled or lose a role after it is seated. */
export function seatsOf(view: View, appeal: Appeal): Seat[] {
  const seat = (kind: SeatKind, username: string | null, vacancy: string): Seat => {
    if (appeal.status !== 'pending') return { kind, username, fault: null };
    return { kind, username, fault: username === null ? vacancy : objectionTo(view, appeal, kind, username) };
  };
  return [
    seat('chair', appeal.chair, 'The CRO has not taken the chair or named a designee.'),
    ...[0, 1].map((index) => seat('officer', appeal.officers[index] ?? null, 'The COO has not designated officers.')),
  ];
}

export function panelFaults(view: View, appeal: Appeal): string[] {
  return [...new Set(seatsOf(view, appeal).flatMap(({ fault }) => fault ?? []))];
}

export function nameChair(scope: WriteScope, { id, chair }: { readonly id: number; readonly chair: string }): void {
  const appeal = pending(scope, id);
  assertEligible(scope, appeal, 'chair', chair);
  scope.records.appeals.update(id, { chair });
  const detail = {
    appeal: id,
    chair,
    isDesignee: chair !== scope.caller.username,
    replaces: appeal.chair ?? undefined,
  };
  scope.audit(subjectOf(appeal), 'panel.chair-named', detail);
}

export function designateOfficers(scope: WriteScope, { id, officers }: Pick<Appeal, 'id' | 'officers'>): void {
  const appeal = pending(scope, id);
  if (new Set(officers).size !== 2) throw new Refusal('Designate two different officers.');
  for (const officer of officers) assertEligible(scope, appeal, 'officer', officer);
  scope.records.appeals.update(id, { officers });
  const replaces = appeal.officers.length > 0 ? appeal.officers : undefined;
  scope.audit(subjectOf(appeal), 'panel.officers-designated', { appeal: id, officers, replaces });
}

export function assertEligible(view: View, appeal: Appeal, kind: SeatKind, username: string): void {
  const objection = objectionTo(view, appeal, kind, username);
  if (objection) throw new Refusal(`${objection} Choose someone else.`);
}

/** The usernames of a full Panel, whose decision only its chair may record. */
export function sittingPanel(view: View, appeal: Appeal, recorder: string): string[] {
  const faults = panelFaults(view, appeal);
  if (faults.length > 0 || !appeal.chair) throw new Refusal(`The Panel is not complete. ${faults.join(' ')}`);
  if (appeal.chair !== recorder) {
    throw new Refusal(`Only the Panel's chair, ${nameOf(view, appeal.chair)}, may record its decision.`);
  }
  return [appeal.chair, ...appeal.officers];
}
