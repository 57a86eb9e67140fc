import { performance } from 'node:perf_hooks';
import { Refusal } from '../runtime/refusal.ts';
import { explainStoreError, StoreError } from '../runtime/store-error.ts';
import type { Db, Statement } from './database.ts';

/** Bounds how long one commit holds the thread. */
const MAX_BATCH = 1_000;
const MAX_WAITING = 100_000;

/** Readings of `performance.now()`. */
export interface CommitTimes {
  /** When each of its units was queued. */
  readonly queuedAtMs: readonly number[];
  readonly beganAtMs: number;
  readonly syncedAtMs: number;
}

export interface GroupCommitHooks {
  /** Whether the open transaction holds so much that the remaining units should wait for the next. */
  isFull(): boolean;
  /** One unit's writes were undone, inside a transaction that goes on. */
  undone(): void;
  /** Every unit has run, and the transaction is still open. */
  committing(): void;
  committed(times: CommitTimes): void;
  /** The whole transaction was undone. */
  failed(error: unknown): void;
}

interface Unit {
  readonly queuedAtMs: number;
  run(): unknown;
  resolve(result: never): void;
  reject(error: unknown): void;
}

/**
 * Runs the work that arrives in one turn of the event loop in one transaction, so that it shares one sync to disk.
 * A batch runs without a break from BEGIN to COMMIT, so nothing else on the thread ever sees uncommitted state.
 */
export class GroupCommit {
  readonly #db: Db;
  readonly #hooks: GroupCommitHooks;
  readonly #sql: Record<'begin' | 'commit' | 'savepoint' | 'release' | 'undo', Statement>;
  #waiting: Unit[] = [];
  #scheduled: NodeJS.Immediate | undefined;
  #closed = false;

  constructor(db: Db, hooks: GroupCommitHooks) {
    this.#db = db;
    this.#hooks = hooks;
    this.#sql = {
      begin: db.prepare('BEGIN IMMEDIATE'),
      commit: db.prepare('COMMIT'),
      savepoint: db.prepare('SAVEPOINT unit'),
      release: db.prepare('RELEASE unit'),
      undo: db.prepare('ROLLBACK TO unit'),
    };
  }

  /** How many units wait for a commit. */
  get depth(): number {
    return this.#waiting.length;
  }

  /** Resolves once `run`'s writes are on disk. If it throws, they alone are undone. */
  enqueue<Result>(run: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new Refusal('The console is shutting down. Nothing was entered.');
      if (this.#waiting.length >= MAX_WAITING) throw new Refusal('The console is overloaded. Nothing was entered.');
      this.#waiting.push({ queuedAtMs: performance.now(), run, resolve, reject });
      this.#schedule();
    });
  }

  /** Commits what is waiting and takes no more. */
  close(): void {
    this.#closed = true;
    clearImmediate(this.#scheduled);
    while (this.#waiting.length > 0) this.#commit();
  }

  #schedule(): void {
    this.#scheduled ??= setImmediate(() => {
      this.#scheduled = undefined;
      this.#commit();
      if (this.#waiting.length > 0) this.#schedule();
    });
  }

  #commit(): void {
    const batch = this.#waiting.splice(0, MAX_BATCH);
    const beganAtMs = performance.now();
    const answers: (() => void)[] = [];
    try {
      this.#sql.begin.run();
      for (const unit of batch) {
        answers.push(this.#attempt(unit));
        if (this.#hooks.isFull()) break;
      }
      this.#waiting.unshift(...batch.splice(answers.length));
      this.#hooks.committing();
      this.#sql.commit.run();
    } catch (cause) {
      const error = explainStoreError(cause, this.#db.name);
      if (this.#db.inTransaction) this.#db.exec('ROLLBACK');
      for (const unit of batch) unit.reject(error);
      this.#hooks.failed(error);
      return;
    }
    for (const answer of answers) answer();
    this.#hooks.committed({
      queuedAtMs: batch.map((unit) => unit.queuedAtMs),
      beganAtMs,
      syncedAtMs: performance.now(),
    });
  }

  #attempt(unit: Unit): () => void {
    this.#sql.savepoint.run();
    try {
      const result = unit.run();
      this.#sql.release.run();
      return () => unit.resolve(result as never);
    } catch (error) {
      // SQLite may have ended the transaction by itself, and a failing disk would fail the other units too.
      if (!this.#db.inTransaction || explainStoreError(error, this.#db.name) instanceof StoreError) throw error;
      this.#sql.undo.run();
      this.#sql.release.run();
      this.#hooks.undone();
      return () => unit.reject(error);
    }
  }
}
