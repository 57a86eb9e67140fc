import type { Journal, TradingDay } from '../../../store/journal.ts';

/** A worker takes many small days at once, but not so much that a person waits long behind it. */
const COMMANDS_PER_TURN = 100_000;

/** Which days of the journal have grown since they were last handed to a worker. */
export class Backlog {
  readonly #journal: Journal;
  readonly #handedSeqs = new Map<number, number>();

  constructor(journal: Journal) {
    this.#journal = journal;
  }

  /** Hands over those of `days` that have, a few at a time. */
  async clear(days: readonly TradingDay[], read: (dayIds: number[]) => Promise<unknown>): Promise<void> {
    const turn = new Map<number, number>();
    let commands = 0;
    for (const day of days) {
      const [seq, handed = 0] = [this.#journal.lastSeq(day.id), this.#handedSeqs.get(day.id)];
      if (seq > handed) turn.set(day.id, seq);
      commands += seq - handed;
      if (commands === 0 || (commands < COMMANDS_PER_TURN && day !== days.at(-1))) continue;
      await read([...turn.keys()]);
      for (const [id, reached] of turn) this.#handedSeqs.set(id, reached);
      turn.clear();
      commands = 0;
    }
  }
}
