import type { Command, RmoCommand } from '../../engine/commands.ts';
import type { Engine, RulebookName } from '../../engine/index.ts';
import { Refusal } from '../runtime/refusal.ts';
import { Signal } from '../runtime/signal.ts';
import type { Clock } from '../runtime/time/clock.ts';
import type { Db } from '../store/database.ts';
import { type CommitTimes, GroupCommit } from '../store/group-commit.ts';
import { Journal, type JournalEntry, type TradingDay, type VenueName } from '../store/journal.ts';
import { keepOpeningCommand } from '../store/opening-commands.ts';
import { removeSnapshotFile, saveSnapshotRow } from '../store/snapshots.ts';
import { WalCheckpointer } from '../store/wal-checkpointer.ts';
import { type EngineFault, FailedCommands } from './engine-faults.ts';
import { openSymbolsInSlices } from './open-symbols.ts';
import { Sequencer } from './sequencer.ts';
import { SnapshotScheduler } from './snapshot-scheduler.ts';

/** A commit takes no more work once it holds this many commands, which bounds how long it holds the thread. */
const COMMANDS_A_COMMIT = 1_000;

/** The engine, read-only. Only the venue gives it commands. */
export type LiveEngine = Omit<Engine, 'apply'>;

/** What work may do inside a commit, besides running its own SQL. */
export interface Transaction {
  /** Runs and journals a command, stamped with the host's time. One that breaks the engine comes back rejected. */
  submit(command: Command, source: string): JournalEntry;
  /** Does what is due before `command`, such as an expiry. `submit` does so too: this is for reading the book first. */
  catchUp(command: Command, source: string): void;
  /** Sets RMO status on any venue: at once if it is the one running, and otherwise from its next day. */
  setRmo(venue: VenueName, command: RmoCommand, source: string): void;
  /** Closes the day and opens another, with an empty book, under the new rulebook. */
  changeRulebook(rulebook: RulebookName, source: string): void;
  /** Closes a day whose times are ahead of the clock, and opens another at the clock's time. */
  reopenAtClock(source: string): void;
  /** Runs once the transaction is on disk, in the order asked; never if it is undone. */
  afterCommit(effect: () => void): void;
}

/** How far the engine and the open transaction have come. Failed work returns to an earlier position. */
interface Position {
  readonly dayId: number;
  readonly seq: number;
  readonly entries: number;
  readonly effects: number;
}

/** The live market: the engine and its journal, which change together or not at all. All writes go through it. */
export class Venue {
  readonly #beforeCommand = new Signal<[command: Command, transaction: Transaction, source: string]>();
  readonly #entry = new Signal<[entry: JournalEntry, transaction: Transaction]>();
  readonly #committing = new Signal<[entries: readonly JournalEntry[]]>();
  readonly #commit = new Signal<[entries: readonly JournalEntry[], times: CommitTimes]>();
  readonly #rollback = new Signal();
  readonly #failure = new Signal<[error: unknown]>();
  readonly #engineFault = new Signal<[fault: EngineFault, transaction: Transaction]>();
  readonly #defect = new Signal<[error: unknown]>();

  /** Called as a command is submitted. What a listener submits goes first, and is announced here too. */
  readonly onBeforeCommand = this.#beforeCommand.on;
  /** Called for each entry inside its transaction, right after the engine applied it. Writes commit with the entry. */
  readonly onEntry = this.#entry.on;
  /** Called last in each transaction, once the journal has its entries. Writes commit with them. */
  readonly onCommitting = this.#committing.on;
  /** Called with each commit's entries, which may be none, once they are on disk. */
  readonly onCommit = this.#commit.on;
  /** Entries that `onEntry` announced were undone: state kept in memory must be read again from the store. */
  readonly onRollback = this.#rollback.on;
  /** A whole commit failed, as it does on a full disk. */
  readonly onFailure = this.#failure.on;
  /** Called inside the transaction that halts the symbol. */
  readonly onEngineFault = this.#engineFault.on;
  /** An effect or a listener threw after its commit was settled. The others still ran. */
  readonly onDefect = this.#defect.on;

  /** While this gives a reason, orders and replaces are refused with it. */
  refusesOrders: () => string | undefined = () => undefined;

  readonly #db: Db;
  readonly #recover: () => Sequencer;
  readonly #journal: Journal;
  readonly #commits: GroupCommit;
  readonly #checkpointer: WalCheckpointer;
  readonly #snapshots: SnapshotScheduler;
  readonly #transaction: Transaction;
  #sequencer: Sequencer;
  #entries: JournalEntry[] = [];
  /** How many of `#entries` the journal has. The rest go in together, just before the commit. */
  #appended = 0;
  #effects: (() => void)[] = [];
  #lastCommit: Position;
  #unitStart: Position;

  constructor(db: Db, clock: Clock) {
    this.#db = db;
    this.#journal = new Journal(db);
    const failed = new FailedCommands();
    this.#recover = () =>
      new Sequencer(db, clock, failed, {
        entered: (entry) => {
          this.#entries.push(entry);
          this.#entry.emit(entry, this.#transaction);
        },
        unjournalled: () => this.#entries.slice(this.#appended),
        faulted: (fault) => this.#haltFor(fault),
        refused: (entry) => this.#entry.emit(entry, this.#transaction),
      });
    this.#sequencer = this.#recover();
    this.#lastCommit = this.#position();
    this.#unitStart = this.#lastCommit;
    this.#checkpointer = new WalCheckpointer(db);
    this.#snapshots = new SnapshotScheduler(db.name, this.#sequencer.startedFrom);
    this.#transaction = {
      submit: (command, source) => {
        const reason = command.type === 'order' || command.type === 'replace' ? this.refusesOrders() : undefined;
        if (reason !== undefined) throw new Refusal(reason);
        this.#transaction.catchUp(command, source);
        return this.#sequencer.submit(command, source);
      },
      catchUp: (command, source) => this.#beforeCommand.emit(command, this.#transaction, source),
      setRmo: (venue, command, source) => {
        if (venue === this.day.venue) this.#transaction.submit(command, source);
        else keepOpeningCommand(db, venue, command);
      },
      changeRulebook: (rulebook, source) => this.#sequencer.changeRulebook(rulebook, source),
      reopenAtClock: (source) => this.#sequencer.reopenAtClock(source),
      afterCommit: (effect) => void this.#effects.push(effect),
    };
    this.#commits = new GroupCommit(db, {
      isFull: () => this.#entries.length >= COMMANDS_A_COMMIT,
      undone: () => this.#undoUnit(),
      committing: () => {
        this.#append();
        this.#committing.emit(this.#entries);
      },
      committed: (times) => this.#publish(times),
      failed: (error) => this.#undoBatch(error),
    });
    openSymbolsInSlices(this, db);
  }

  get day(): TradingDay {
    return this.#sequencer.day;
  }

  /** The journal's time, which each transaction moves up to the clock. It never goes back. */
  get timeMs(): number {
    return this.#sequencer.timeMs;
  }

  /** A new day or a rollback replaces the engine, so ask each time. */
  get engine(): LiveEngine {
    return this.#sequencer.engine;
  }

  /** A symbol as today's journal spells it. */
  spelling(symbol: string): string {
    return this.#sequencer.spelling(symbol);
  }

  /** How many pieces of work wait for a commit. */
  get queueDepth(): number {
    return this.#commits.depth;
  }

  /** The first command of today's journal that this version's engine answers differently, if any. */
  get divergesAt(): number | undefined {
    return this.#sequencer.divergesAt;
  }

  /** Runs synchronous `work` in the next commit, and resolves when that is on disk. A throw undoes all of it. */
  transact<Result>(work: (transaction: Transaction) => Result): Promise<Result> {
    return this.#commits.enqueue(() => {
      this.#unitStart = this.#position();
      this.#sequencer.advance();
      return work(this.#transaction);
    });
  }

  submit(command: Command, source: string): Promise<JournalEntry> {
    return this.transact((transaction) => transaction.submit(command, source));
  }

  submitAll(commands: readonly Command[], source: string): Promise<JournalEntry[]> {
    return this.transact((transaction) => commands.map((command) => transaction.submit(command, source)));
  }

  /** Commits what is waiting, with a snapshot so that the next start has nothing to replay. */
  async close(): Promise<void> {
    const stopped = Promise.all([this.#snapshots.stop(), this.#checkpointer.stop()]);
    const saved = this.#commits.enqueue(() => {
      this.#unitStart = this.#position();
      saveSnapshotRow(this.#db, this.day.id, this.engine.snapshot());
    });
    this.#commits.close();
    // A full disk may refuse the snapshot, and the journal does not need it.
    await Promise.allSettled([stopped, Promise.all([saved, stopped]).then(() => removeSnapshotFile(this.#db))]);
  }

  #position(): Position {
    return { dayId: this.day.id, seq: this.engine.seq, entries: this.#entries.length, effects: this.#effects.length };
  }

  #hasEngineMovedSince({ dayId, seq }: Position): boolean {
    return this.day.id !== dayId || this.engine.seq !== seq;
  }

  #append(): void {
    this.#journal.append(this.#entries.slice(this.#appended));
    this.#appended = this.#entries.length;
  }

  #takeEntries(): JournalEntry[] {
    this.#appended = 0;
    return this.#entries.splice(0);
  }

  #haltFor(fault: EngineFault): void {
    let isKept = false;
    const halt = (): void => {
      if (isKept) return;
      if (fault.symbol !== undefined) this.#sequencer.halt(fault.symbol);
      this.#engineFault.emit(fault, this.#transaction);
      this.#effects.push(() => {
        isKept = true;
      });
    };
    // The work that met the fault may yet be undone, and the halt and its record must outlive it.
    this.transact(halt).catch(() => undefined);
    halt();
  }

  readonly #reportDefect = (error: unknown): void => this.#defect.emitToAll(console.error, error);

  #publish(times: CommitTimes): void {
    const entries = this.#takeEntries();
    const effects = this.#effects.splice(0);
    this.#lastCommit = this.#position();
    for (const effect of effects) {
      try {
        effect();
      } catch (error) {
        this.#reportDefect(error);
      }
    }
    this.#commit.emitToAll(this.#reportDefect, entries, times);
    this.#snapshots.snapshotIfDue(this.day, this.engine.seq);
    this.#checkpointer.checkpointIfDue();
  }

  // The engine cannot undo a command, so both kinds of failure recover it from what the store still holds.
  #undoUnit(): void {
    this.#entries.length = this.#unitStart.entries;
    this.#effects.length = this.#unitStart.effects;
    if (!this.#hasEngineMovedSince(this.#unitStart)) return;
    this.#append();
    this.#sequencer = this.#recover();
    this.#rollback.emitToAll(this.#reportDefect);
  }

  #undoBatch(error: unknown): void {
    this.#takeEntries();
    this.#effects = [];
    // An empty day that failed to turn has moved only its time, which must go back too.
    if (this.engine.seq === 0 || this.#hasEngineMovedSince(this.#lastCommit)) this.#sequencer = this.#recover();
    this.#rollback.emitToAll(this.#reportDefect);
    this.#failure.emitToAll(this.#reportDefect, error);
  }
}
