import type { Command } from '../../engine/commands.ts';
import type { Transaction, Venue } from './venue.ts';

/** How many symbols and orders one commit deals with, which bounds how long matching waits. */
const SLICE = 100;

/** Submits what one symbol is owed, and gives the number of orders that it dealt with. */
export type SymbolWork = (symbol: string, transaction: Transaction) => number;

/**
 * Work that is due in many symbols at once. It is done a slice to a commit, with matching in between, and a symbol
 * goes out of turn when a command reaches it. So no command meets a book as it was before the work fell due.
 */
export class Backlog {
  readonly #venue: Venue;
  readonly #work: SymbolWork;
  readonly #onDone: ((transaction: Transaction) => void) | undefined;
  readonly #symbols = new Set<string>();
  #isQueued = false;

  constructor(venue: Venue, work: SymbolWork, onDone?: (transaction: Transaction) => void) {
    this.#venue = venue;
    this.#work = work;
    this.#onDone = onDone;
    venue.onBeforeCommand((command, transaction) => {
      const symbol = this.#symbols.size > 0 ? symbolOf(command, venue) : undefined;
      if (symbol !== undefined) this.take(symbol, transaction);
    });
    venue.onCommit(() => this.#queueSlice());
  }

  get size(): number {
    return this.#symbols.size;
  }

  /** The slices begin after the next commit. A rollback may undo some, so add the symbols again after one. */
  add(symbols: Iterable<string>): void {
    for (const symbol of symbols) this.#symbols.add(symbol);
  }

  delete(symbol: string): boolean {
    return this.#symbols.delete(symbol);
  }

  /** Does a symbol's work now, if it has any. */
  take(symbol: string, transaction: Transaction): number {
    if (!this.#symbols.delete(symbol)) return 0;
    const orders = this.#work(symbol, transaction);
    if (this.#symbols.size === 0) this.#onDone?.(transaction);
    return orders;
  }

  finish(transaction: Transaction): void {
    for (const symbol of this.#symbols) this.take(symbol, transaction);
  }

  clear(): void {
    this.#symbols.clear();
  }

  #queueSlice(): void {
    if (this.#isQueued || this.#symbols.size === 0) return;
    this.#isQueued = true;
    this.#venue
      .transact((transaction) => {
        this.#isQueued = false;
        let done = 0;
        for (const symbol of this.#symbols) {
          done += 1 + this.take(symbol, transaction);
          if (done >= SLICE) break;
        }
      })
      .catch(() => {
        // The venue reports a failed commit, and the next good one queues the slice again.
        this.#isQueued = false;
      });
  }
}

function symbolOf(command: Command, venue: Venue): string | undefined {
  if ('symbol' in command) return command.symbol && venue.spelling(command.symbol);
  return 'id' in command ? venue.engine.order(command.id)?.symbol : undefined;
}
