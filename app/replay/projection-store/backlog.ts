import type { TradingDay } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { JournalSpec, StoreUpdate } from './source-spec.ts';

/** Small days share a job, but only up to this, so that a person's report does not wait long behind it. */
const COMMANDS_PER_TURN = 100_000;

/** Which days of the journal have grown since they were last handed to a worker. */
export class Backlog {
  readonly #context: HostContext;
  readonly #handedSeqs = new Map<number, number>();

  constructor(context: HostContext) {
    this.#context = context;
  }

  /** Calls `read` on the days that have grown, until it has read them all. */
  async clear(days: readonly TradingDay[], read: (source: JournalSpec) => Promise<StoreUpdate>): Promise<void> {
    const { db, journal } = this.#context;
    const grown = days
      .map(({ id }) => ({ id, seq: journal.lastSeq(id) }))
      .filter(({ id, seq }) => seq !== this.#handedSeqs.get(id));
    const source = { database: db.name, dayIds: grown.map(({ id }) => id), budget: COMMANDS_PER_TURN };
    for (let isDone = grown.length === 0; !isDone; ) isDone = (await read(source)).commandsRead < source.budget;
    for (const { id, seq } of grown) this.#handedSeqs.set(id, seq);
  }
}
