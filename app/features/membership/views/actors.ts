import { tallyOf } from '../appeals/votes.ts';
import type { Decision } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { outcomeText, type Person } from '../records/vocabulary.ts';

export interface Actor extends Person {
  /** What the person did: `Approved by`, `Voted to uphold`. */
  readonly capacity: string;
}

/** Those who acted on a decision, under the names and titles that they had then. */
export function actorsOf(view: View, decision: Decision): Actor[] {
  const { id, mpid, kind, matter, decidedBy } = decision;
  const { people, records } = view;
  const time = people.timeOf(decision) ?? view.time;
  const actor = (capacity: string, username: string, when: string = time): Actor => ({
    capacity,
    ...people.at(username, when),
  });
  if (kind === 'withdrawal' || kind === 'carry-over') return [actor('Entered by', decidedBy)];
  if (kind === 'ruling') {
    const { votes } = tallyOf(view, records.appeals.get(Number(matter?.split(':')[1])));
    const voters = votes.map((vote) => actor(`Voted to ${outcomeText(vote)}`, vote.author, vote.time));
    return [...voters, actor(votes.length > 0 ? 'Issued by' : 'Recorded with no votes taken, by', decidedBy)];
  }
  const approver = records.referrals.last({ mpid, decisionId: id })?.closedBy;
  return [actor('Decided by', decidedBy), ...(approver ? [actor('Approved by', approver)] : [])];
}
