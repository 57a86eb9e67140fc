import { holdsAny, type Operator } from '../../../runtime/roles.ts';
import { seatsOf } from '../appeals/panel.ts';
import type { View } from '../records/store.ts';
import { MAY } from '../records/vocabulary.ts';
import { pendingAppeals } from './queue.ts';
import { tasks } from './tasks.ts';

/** What one operator can act on now. */
export interface Waiting {
  readonly tasks: number;
  readonly appeals: number;
}

export function waitingFor(view: View, operator: Operator): Waiting {
  return { tasks: ownTasks(view, operator) + approvals(view, operator), appeals: ownAppeals(view, operator) };
}

function ownTasks(view: View, operator: Operator): number {
  if (!holdsAny(operator, MAY.review)) return 0;
  const isAnothers = (id: number): boolean =>
    (view.records.applications.get(id).assignee ?? operator.username) !== operator.username;
  return tasks(view)
    .filter(({ urgency }) => urgency === 'overdue' || urgency === 'to-do')
    .filter(({ about }) => about !== 'appeal' && about !== 'referral')
    .filter(({ about, id }) => about !== 'application' || !isAnothers(id)).length;
}

/** No one gives the second approval to a decision of their own. */
function approvals({ records }: View, operator: Operator): number {
  if (!holdsAny(operator, MAY.approveNotices)) return 0;
  return records.referrals.all({ status: 'pending' }).filter(({ author }) => author !== operator.username).length;
}

/** A seat that is theirs to fill, a vote to cast, or a decision to issue as the chair. */
function ownAppeals(view: View, operator: Operator): number {
  const { username } = operator;
  const mayFill = { chair: holdsAny(operator, MAY.nameChair), officer: holdsAny(operator, MAY.designateOfficers) };
  return pendingAppeals(view).filter((appeal) => {
    if (!appeal.isReady) return seatsOf(view, appeal).some(({ kind, fault }) => fault !== null && mayFill[kind]);
    return appeal.awaiting.includes(username) || (appeal.awaiting.length === 0 && appeal.chair === username);
  }).length;
}
