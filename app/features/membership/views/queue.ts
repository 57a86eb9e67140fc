import type { Day } from '../../../runtime/time/instant.ts';
import { appealDeadline, rulingDueOn } from '../appeals/appeals.ts';
import { panelFaults } from '../appeals/panel.ts';
import { type Tally, tallyOf } from '../appeals/votes.ts';
import type { Appeal, Decision } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { type DecisionKind, fullName, type VenueName } from '../records/vocabulary.ts';
import { memberOf } from '../rules/members.ts';

export interface QueuedAppeal extends Appeal, Tally {
  readonly name: string;
  readonly venue: VenueName;
  readonly against: DecisionKind;
  readonly dueOn: Day;
  readonly isOverdue: boolean;
  /** Whether a full Panel is seated. */
  readonly isReady: boolean;
}

export function queued(view: View, appeal: Appeal): QueuedAppeal {
  const { venue, kind } = view.records.decisions.get(appeal.decisionId);
  const dueOn = rulingDueOn(view, appeal);
  return {
    ...appeal,
    ...tallyOf(view, appeal),
    name: fullName(memberOf(view, appeal.mpid)),
    venue,
    against: kind,
    dueOn,
    isOverdue: appeal.status === 'pending' && dueOn < view.today,
    isReady: panelFaults(view, appeal).length === 0,
  };
}

/** Pending appeals, most urgent first. Of two due on one day, a disqualification leads: it has stopped a business. */
export function pendingAppeals(view: View): QueuedAppeal[] {
  const rank = ({ against }: QueuedAppeal): number => (against === 'disqualification' ? 0 : 1);
  return view.records.appeals
    .all({ status: 'pending' })
    .map((appeal) => queued(view, appeal))
    .sort((a, b) => a.dueOn.localeCompare(b.dueOn) || rank(a) - rank(b));
}

/** The pending appeals, then the closed ones, latest first. */
export function appealQueue(view: View): QueuedAppeal[] {
  const closed = view.records.appeals.all().filter(({ closedOn }) => closedOn);
  closed.reverse().sort((a, b) => String(b.closedOn).localeCompare(String(a.closedOn)));
  return [...pendingAppeals(view), ...closed.map((appeal) => queued(view, appeal))];
}

export interface Appealable extends Pick<Decision, 'id' | 'mpid' | 'venue' | 'kind' | 'issuedOn'> {
  readonly deadline: Day;
}

/** Latest first. One past its deadline is still here, for a request that came in time and is entered late. */
export function unappealed(view: View, where: { readonly mpid?: string } = {}): Appealable[] {
  return view.records.decisions
    .all(where)
    .flatMap((decision) => {
      const { id, mpid, venue, kind, issuedOn } = decision;
      const deadline = appealDeadline(view, decision);
      return deadline && !view.records.appeals.last({ decisionId: id })
        ? { id, mpid, venue, kind, issuedOn, deadline }
        : [];
    })
    .reverse()
    .sort((a, b) => b.issuedOn.localeCompare(a.issuedOn));
}
