import { setImmediate as nextTurn } from 'node:timers/promises';
import { RULEBOOKS } from '../../../engine/rulebooks.ts';
import { journalStep } from '../../replay/journal-source.ts';
import type { Day } from '../../runtime/time/instant.ts';
import type { JournalEntry } from '../../store/journal.ts';
import type { HostContext } from '../../venue/feature.ts';
import { encodeCheckpoint, loadCheckpoint, saveCheckpoint } from './checkpoint.ts';
import { DayStats } from './day-stats.ts';
import { JournalIndex } from './journal-index.ts';

const MIN_CHECKPOINT_INTERVAL = 50_000;
/** A checkpoint writes a few rows a symbol, so a wider market is saved less often and each command costs the same. */
const COMMANDS_PER_SYMBOL = 25;
const ENTRIES_PER_SLICE = 500;

export interface LiveDay {
  readonly dayId: number;
  readonly day: Day;
  readonly stats: DayStats;
  readonly index: JournalIndex;
}

/** Keeps today's stats and index level with the journal. It hears only committed entries, so it has nothing to undo. */
export class LiveStats {
  readonly #context: HostContext;
  readonly #caughtUp: Promise<void>;
  #today: LiveDay;
  #savedSeq = 0;
  #saving: Promise<void> | undefined;
  #isBehind = true;
  #isStopping = false;

  constructor(context: HostContext) {
    this.#context = context;
    this.#today = this.#openDay();
    this.#caughtUp = this.#catchUp();
    // If the journal cannot be read, each call of `today` fails with the cause.
    this.#caughtUp.catch(() => undefined);
    context.venue.onCommit((entries) => this.#follow(entries));
  }

  /** After a start, this waits until the journal has been read from the last checkpoint on. */
  async today(): Promise<LiveDay> {
    await this.#caughtUp;
    return this.#today;
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    await Promise.allSettled([this.#caughtUp, this.#saving]);
    await this.#save();
  }

  #openDay(): LiveDay {
    const { db, venue } = this.#context;
    const { id, day, rulebook } = venue.day;
    const stats = new DayStats(RULEBOOKS[rulebook], loadCheckpoint(db, id));
    this.#savedSeq = stats.seq;
    return { dayId: id, day, stats, index: new JournalIndex(db, id) };
  }

  async #catchUp(): Promise<void> {
    while (this.#isBehind && !this.#isStopping) {
      const entries = this.#context.journal.page(this.#today.dayId, this.#today.stats.seq, ENTRIES_PER_SLICE);
      this.#add(entries);
      this.#isBehind = entries.length === ENTRIES_PER_SLICE;
      if (this.#isBehind) await nextTurn();
    }
  }

  #follow(entries: readonly JournalEntry[]): void {
    const { venue, changes } = this.#context;
    const isNewDay = venue.day.id !== this.#today.dayId;
    if (isNewDay) this.#today = this.#openDay();
    if (isNewDay || entries.length > 0) changes.announce('market');
    if (this.#isBehind) return;
    this.#add(entries);
    const { seq, symbols } = this.#today.stats;
    const isDue = seq - this.#savedSeq >= Math.max(MIN_CHECKPOINT_INTERVAL, symbols.size * COMMANDS_PER_SYMBOL);
    if (!isDue || this.#saving || this.#isStopping) return;
    this.#saving = this.#save().then(() => {
      this.#saving = undefined;
    });
  }

  #add(entries: readonly JournalEntry[]): void {
    const { dayId, day, stats, index } = this.#today;
    for (const entry of entries) {
      if (entry.dayId !== dayId) continue;
      stats.add(journalStep(entry, day));
      index.add(entry);
    }
  }

  /** The index goes first, so a stored checkpoint is never ahead of it. */
  async #save(): Promise<void> {
    const { db, venue } = this.#context;
    const { dayId, stats, index } = this.#today;
    const checkpoint = stats.checkpoint();
    this.#savedSeq = checkpoint.seq;
    try {
      await index.save(venue, checkpoint.seq);
      const encoded = await encodeCheckpoint(checkpoint);
      await venue.transact(() => saveCheckpoint(db, dayId, checkpoint.seq, encoded));
    } catch {
      // Without this checkpoint, the next start only reads more of the journal.
    }
  }
}
