import type { Cut, Frame } from '../../../protocol/framing.ts';
import type { Transaction } from '../../../venue/venue.ts';
import type { Connection } from './connection.ts';
import type { SessionStore } from './store.ts';

/** What a connection's first message claims, or why it is turned away. */
export type Claim = { readonly password: string | undefined } | { readonly refusal: string; readonly answer?: Buffer };

/**
 * What FIX and BOE sessions share. A session outlives its connections: it goes on numbering and storing replies
 * while the member is away. Every step runs inside a transaction, and reaches the socket only after the commit.
 */
export abstract class Session<Message> {
  readonly store: SessionStore;
  /** Called when a member that was logged on has gone, for whatever reason. */
  onLeave: (tx: Transaction) => void = () => {};
  #connection: Connection | undefined;
  #lastSentMs = 0;
  #lastHeardMs = 0;

  constructor(store: SessionStore) {
    this.store = store;
  }

  abstract cut(bytes: Buffer): Cut<Message>;

  abstract claim(first: Message): Claim;

  /** The protocol's answer to a known party that cannot log on, if it has one. */
  abstract turnAway(cause: 'password' | 'in-use'): Buffer | undefined;

  /** The heartbeat, test or disconnect that is now due, if any. */
  abstract due(): ((tx: Transaction) => void) | undefined;

  /** Ends the session from our side, at once. */
  abstract dismiss(tx: Transaction, text: string): void;

  protected abstract logOn(tx: Transaction, logon: Message, bytes: Buffer): void;

  protected abstract handle(tx: Transaction, frame: Frame<Message>): void;

  get connection(): Connection | undefined {
    return this.#connection;
  }

  join(tx: Transaction, connection: Connection, logon: Message, bytes: Buffer): void {
    this.#connection = connection;
    this.store.arrivedAt = undefined;
    this.#lastHeardMs = performance.now();
    this.store.note(`Connected from ${connection.remote}.`);
    this.logOn(tx, logon, bytes);
  }

  receive(tx: Transaction, frame: Frame<Message>): void {
    if (frame.kind === 'message') this.#lastHeardMs = performance.now();
    this.handle(tx, frame);
  }

  leave(tx: Transaction, why: string): void {
    const connection = this.#connection;
    if (!connection) return;
    this.#connection = undefined;
    this.store.note(why);
    tx.afterCommit(() => connection.end());
    this.onLeave(tx);
  }

  /** A step that began with `connection` was undone. It is dropped, and the member recovers by logging on again. */
  undo(connection: Connection | undefined, why: string): void {
    this.store.forget();
    this.#connection ??= connection;
    this.#connection?.destroy(why);
  }

  protected get idleMs(): number {
    return performance.now() - this.#lastSentMs;
  }

  protected get silentMs(): number {
    return performance.now() - this.#lastHeardMs;
  }

  protected write(tx: Transaction, output: Buffer | Iterator<Buffer>): void {
    const connection = this.#connection;
    if (!connection) return;
    this.#lastSentMs = performance.now();
    tx.afterCommit(() => (Buffer.isBuffer(output) ? connection.send(output) : connection.replay(output)));
  }
}
