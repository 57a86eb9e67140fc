import type { JournalEntry } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import { Ledger } from './day-stats.ts';

/** Keeps the live day's ledger level with the journal. It hears only committed entries, so it has nothing to undo. */
export class Bookkeeper {
  readonly #context: HostContext;
  #ledger: Ledger;
  #isSaving = false;

  constructor(context: HostContext) {
    const { db, venue, journal } = context;
    this.#context = context;
    this.#ledger = new Ledger(db, venue.day.id);
    for (const entry of journal.entries(venue.day.id, this.#ledger.seq)) this.#ledger.record(entry);
    venue.onCommit((entries) => this.#follow(entries));
  }

  get ledger(): Ledger {
    return this.#ledger;
  }

  /** Never fails: without a checkpoint, the next start only reads more of the journal. */
  async checkpoint(): Promise<void> {
    this.#isSaving = true;
    await this.#context.venue
      .transact(({ afterCommit }) => {
        const ledger = this.#ledger;
        ledger.save();
        afterCommit(() => ledger.saved());
      })
      .catch(() => undefined);
    this.#isSaving = false;
  }

  #follow(entries: readonly JournalEntry[]): void {
    const { db, venue, changes } = this.#context;
    const isNewDay = venue.day.id !== this.#ledger.dayId;
    if (isNewDay) this.#ledger = new Ledger(db, venue.day.id);
    for (const entry of entries) if (entry.dayId === this.#ledger.dayId) this.#ledger.record(entry);
    if (isNewDay || entries.length > 0) changes.announce('market');
    if (this.#ledger.isCheckpointDue && !this.#isSaving) void this.checkpoint();
  }
}
