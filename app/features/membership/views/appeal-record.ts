import { objectionTo, type Seat, seatsOf } from '../appeals/panel.ts';
import { effectOf, supersededBy } from '../appeals/ruling.ts';
import type { View } from '../records/store.ts';
import { type MemberFile, memberFile } from './file.ts';
import { type QueuedAppeal, queued } from './queue.ts';

/** What the RPI Panel has before it. */
export interface AppealRecord {
  readonly appeal: QueuedAppeal;
  readonly seats: readonly Seat[];
  /** The usernames of those who may take each kind of seat. */
  readonly eligible: Readonly<Record<Seat['kind'], readonly string[]>>;
  /** What each would do if it were decided now, in the words of the notice. */
  readonly effects: Readonly<Record<'upheld' | 'overturned', string>>;
  /** When it was decided or withdrawn. The Panel is named as it was then. */
  readonly closedTime?: string;
  readonly isSuperseded: boolean;
  readonly file: MemberFile;
}

export function appealRecord(view: View, id: number): AppealRecord {
  const appeal = view.records.appeals.get(id);
  const decision = view.records.decisions.get(appeal.decisionId);
  const usernames = view.operators.list().map(({ username }) => username);
  const eligibleFor = (kind: Seat['kind']): string[] =>
    usernames.filter((username) => objectionTo(view, appeal, kind, username) === null);
  const ruling = view.records.decisions.last({ mpid: appeal.mpid, matter: `appeal:${id}` });
  const withdrawal = view.records.documents.last({ mpid: appeal.mpid, matter: `appeal:${id}`, kind: 'withdrawal' });
  return {
    closedTime: ruling ? view.people.timeOf(ruling) : withdrawal?.time,
    appeal: queued(view, appeal),
    seats: seatsOf(view, appeal),
    eligible: { chair: eligibleFor('chair'), officer: eligibleFor('officer') },
    effects: {
      upheld: effectOf(view, decision, { ruling: 'upheld' }).text,
      overturned: effectOf(view, decision, { ruling: 'overturned' }).text,
    },
    isSuperseded: supersededBy(view, decision) !== undefined,
    file: memberFile(view, appeal.mpid),
  };
}
