import type { Appeal, Vote } from '../records/records.ts';
import type { View } from '../records/store.ts';
import { type Outcome, outcomeText } from '../records/vocabulary.ts';

const PANEL_SIZE = 3;

export interface CountedVote extends Vote {
  readonly isDissent: boolean;
}

export interface Tally {
  /** In the order of the seats. */
  readonly votes: readonly CountedVote[];
  /** The usernames of those who are seated and have not voted. */
  readonly awaiting: readonly string[];
  /** What at least two agree on, once all three have voted. */
  readonly majority: Required<Outcome> | null;
}

/** Each seated member's last vote. That of one who has been replaced stays on record, and does not count. */
export function tallyOf({ records }: View, { id, chair, officers }: Appeal): Tally {
  const seated = [chair ?? [], officers].flat();
  const cast = records.votes.all({ appealId: id });
  const votes = seated.flatMap((username) => cast.findLast(({ author }) => author === username) ?? []);
  const isShared = (vote: Vote): boolean =>
    votes.some((other) => other !== vote && outcomeText(other) === outcomeText(vote));
  const winner = votes.length === PANEL_SIZE ? votes.find(isShared) : undefined;
  return {
    votes: votes.map((vote) => ({ ...vote, isDissent: winner !== undefined && !isShared(vote) })),
    awaiting: seated.filter((username) => !votes.some(({ author }) => author === username)),
    majority: winner
      ? { ruling: winner.ruling, reapplyFrom: winner.reapplyFrom, withoutPrincipal: winner.withoutPrincipal }
      : null,
  };
}
