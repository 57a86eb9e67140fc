import type { Day } from '../../time/instant.ts';
import { rulingDueOn } from '../appeals/appeals.ts';
import { panelFaults } from '../appeals/panel.ts';
import { memberOf } from '../members.ts';
import type { View } from '../office.ts';
import type { Appeal } from '../records.ts';
import { type DecisionKind, fullName, type VenueName } from '../terms.ts';

export interface QueuedAppeal extends Appeal {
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
