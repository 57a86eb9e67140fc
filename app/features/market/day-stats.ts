import type { Db } from '../../store/database.ts';
import type { JournalEntry } from '../../store/journal.ts';
import { JournalIndex } from './journal-index.ts';
import { countRli, countTrade, newTally, type Tally } from './tally.ts';
import type { Hours } from './vocabulary.ts';

const MIN_CHECKPOINT_INTERVAL = 50_000;
/** A checkpoint writes a few rows a symbol, so a wider market is saved less often and each command costs the same. */
const COMMANDS_PER_SYMBOL = 25;

interface Checkpoint {
  readonly openedMs: number | null;
  readonly closedMs: number | null;
  readonly tallies: readonly (Omit<Tally, 'improvement'> & { improvement: string })[];
}

/** The index's list of a symbol's trades, or of every trade. */
export const tradeList = (symbol = ''): string => `trades:${symbol}`;
export const rliList = (symbol: string): string => `rli:${symbol}`;

/** What the screens show of one trading day, folded from its committed journal entries. */
export class Ledger {
  readonly dayId: number;
  readonly index: JournalIndex;
  readonly #db: Db;
  readonly #tallies = new Map<string, Tally>();
  #seq = 0;
  #savedSeq = 0;
  #revision = 0;
  #openedMs: number | null = null;
  #closedMs: number | null = null;

  /** Starts from the day's checkpoint. The caller records the entries after `seq`. */
  constructor(db: Db, dayId: number) {
    this.#db = db;
    this.dayId = dayId;
    this.index = new JournalIndex(db, dayId);
    const saved = db
      .prepare<[number], { seq: number; state: string }>('SELECT seq, state FROM market_checkpoint WHERE day_id = ?')
      .get(dayId);
    if (saved) this.#restore(saved.seq, JSON.parse(saved.state));
  }

  get seq(): number {
    return this.#seq;
  }

  /** The highest of any tally. */
  get revision(): number {
    return this.#revision;
  }

  get isClosed(): boolean {
    return this.#closedMs !== null;
  }

  get isCheckpointDue(): boolean {
    return this.#seq - this.#savedSeq >= Math.max(MIN_CHECKPOINT_INTERVAL, this.#tallies.size * COMMANDS_PER_SYMBOL);
  }

  hours(nowMs: number): Hours {
    return { fromMs: this.#openedMs ?? nowMs, toMs: this.#closedMs ?? nowMs };
  }

  tally(symbol: string): Readonly<Tally> | undefined {
    return this.#tallies.get(symbol);
  }

  /** In order of first appearance, so that a place in the list holds all day. */
  tallies(): MapIterator<Readonly<Tally>> {
    return this.#tallies.values();
  }

  record({ seq, command, events }: JournalEntry): void {
    this.#seq = seq;
    if (events[0]?.type === 'rejected') return;
    // A quote that leaves the NBBO as it was gives no event, but the book shows it.
    if (command.type === 'quote' || command.type === 'symbol') this.#touch(command.symbol);
    if (command.type === 'quote' || command.type === 'order') this.#openedMs ??= Date.parse(command.time);
    if (command.type === 'order') this.#closedMs = null;
    if (command.type === 'close') this.#closedMs ??= Date.parse(command.time);

    for (const event of events) {
      if (event.type === 'rejected') continue;
      const tally = this.#touch(event.symbol);
      if (event.type === 'trade') {
        countTrade(tally, event);
        this.index.add(tradeList(event.symbol), seq);
        this.index.add(tradeList(), seq);
      } else if (event.type === 'rli') {
        countRli(tally, event.side, Date.parse(command.time));
        this.index.add(rliList(event.symbol), seq);
      }
    }
  }

  /** Writes a checkpoint in the open transaction. Call `saved` once that is on disk. */
  save(): void {
    const checkpoint: Checkpoint = {
      openedMs: this.#openedMs,
      closedMs: this.#closedMs,
      tallies: Array.from(this.#tallies.values(), (tally) => ({ ...tally, improvement: String(tally.improvement) })),
    };
    this.#db.prepare('DELETE FROM market_checkpoint').run();
    this.#db
      .prepare('INSERT INTO market_checkpoint VALUES (?, ?, ?)')
      .run(this.dayId, this.#seq, JSON.stringify(checkpoint));
    this.index.save();
  }

  saved(): void {
    this.#savedSeq = this.#seq;
    this.index.saved();
  }

  #restore(seq: number, { openedMs, closedMs, tallies }: Checkpoint): void {
    this.#seq = seq;
    this.#savedSeq = seq;
    this.#openedMs = openedMs;
    this.#closedMs = closedMs;
    for (const tally of tallies) {
      this.#tallies.set(tally.symbol, { ...tally, improvement: BigInt(tally.improvement) });
      this.#revision = Math.max(this.#revision, tally.revision);
    }
  }

  #touch(symbol: string): Tally {
    let tally = this.#tallies.get(symbol);
    if (!tally) {
      tally = newTally(symbol);
      this.#tallies.set(symbol, tally);
    }
    tally.revision = ++this.#revision;
    return tally;
  }
}
