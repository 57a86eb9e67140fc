import type { Clock } from '../runtime/time/clock.ts';
import { anchor, checkSinceStop, hasUnanchored, PROOF_ACTIONS, recordStart, recordStop } from './anchors.ts';
import { AuditTrail } from './audit-trail.ts';
import { CaptureHashes } from './capture-hashes.ts';
import { watchPortMessages } from './chain/log-blocks.ts';
import type { Db } from './database.ts';
import type { JournalEntry } from './journal.ts';
import { keepFile } from './kept-files.ts';

export type AnchorReason = 'close' | 'interval' | 'verify' | 'backup';

/** Keeps a folder's records provable from one start to the next stop. Make it before anything is written. */
export class Prover {
  /** What was altered while the console was stopped, of the things that a start checks. */
  readonly faults: readonly string[];
  readonly #db: Db;
  readonly #audit: AuditTrail;
  readonly #captures: CaptureHashes;
  readonly #chainMessages: () => void;
  #isStarted = false;
  #due: AnchorReason | undefined;

  constructor(db: Db, clock: Clock) {
    this.#db = db;
    this.#audit = new AuditTrail(db, clock);
    this.faults = checkSinceStop(db);
    this.#captures = new CaptureHashes(db);
    this.#chainMessages = watchPortMessages(db);
  }

  start(): void {
    this.#db.transaction(recordStart)(this.#db, this.#audit, this.faults);
    this.#isStarted = true;
  }

  /** Call it last in each transaction, once the journal has the entries. */
  beforeCommit(entries: readonly JournalEntry[]): void {
    this.#chainMessages();
    const reason = entries.some(({ command }) => command.type === 'close') ? 'close' : this.#due;
    this.#due = undefined;
    if (reason && hasUnanchored(this.#db)) anchor(this.#db, this.#audit, PROOF_ACTIONS.anchored, { reason });
  }

  /** Anchors whatever has been written since the last anchor, in a commit that `transact` makes. */
  async anchor(reason: AnchorReason, transact: (work: () => void) => Promise<void>): Promise<void> {
    const captures = await this.#captures.read();
    await transact(() => {
      for (const file of captures) keepFile(this.#db, { ...file, growing: true });
      this.#due = reason;
    });
  }

  /** Call it once nothing else writes. */
  async stop(): Promise<void> {
    if (!this.#isStarted) return;
    this.#isStarted = false;
    try {
      const captures = await this.#captures.read();
      this.#db.transaction(() => {
        for (const file of captures) keepFile(this.#db, file);
        recordStop(this.#db, this.#audit);
      })();
    } catch (error) {
      // As on a full disk. Nothing is lost, and the next start records that this stop was not clean.
      if (!(error instanceof Error && 'code' in error)) throw error;
    }
  }
}
