import type { TradingDay } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { JournalSource, Reading } from './sources.ts';

/** A worker takes many small days at once, but not so much that a person waits long behind it. */
const COMMANDS_PER_TURN = 100_000;

/** Which days of the journal have grown since they were last handed to a worker. */
export class Backlog {
  readonly #context: HostContext;
  readonly #handedSeqs = new Map<number, number>();

  constructor(context: HostContext) {
    this.#context = context;
  }

  /** Hands over those of `days` that have, in as many turns as it takes. After a restart, that is usually one. */
  async clear(days: readonly TradingDay[], read: (source: JournalSource) => Promise<Reading>): Promise<void> {
    const { db, journal } = this.#context;
    const grown = days
      .map(({ id }) => ({ id, seq: journal.lastSeq(id) }))
      .filter(({ id, seq }) => seq !== this.#handedSeqs.get(id));
    const source = { database: db.name, dayIds: grown.map(({ id }) => id), budget: COMMANDS_PER_TURN };
    for (let isDone = grown.length === 0; !isDone; ) isDone = (await read(source)).commandsRead < source.budget;
    for (const { id, seq } of grown) this.#handedSeqs.set(id, seq);
  }
}
