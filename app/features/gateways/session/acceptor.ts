import { type Frame, Framer } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';
import { messageOf } from '../../../runtime/refusal.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import type { Transaction, Venue } from '../../../venue/venue.ts';
import type { Access } from './access.ts';
import { Connection } from './connection.ts';
import { Listener } from './listener.ts';
import { Rate } from './rate.ts';
import type { Session } from './session.ts';

const TICK_MS = 100;

/** One member's burst is taken in parts, so that the others wait for no more than one of them. */
const MESSAGES_A_TURN = 100;

/** Limits the log notes about refused connections, so that they cannot fill the disk. */
const REFUSALS_LOGGED_PER_SECOND = 2;

export type PasswordCheck = (given: string | undefined) => Promise<boolean>;

/** Listens on one port, logs its member on, and passes messages to the session. */
export class Acceptor<Message> {
  readonly #session: Session<Message>;
  readonly #venue: Pick<Venue, 'transact'>;
  readonly #checkPassword: PasswordCheck;
  readonly #listener = new Listener(
    (socket) => this.#track(this.#serve(new Connection(socket))),
    (remote, why) => this.#noteRefusal(remote, why),
  );
  readonly #waiting = new Set<Connection>();
  readonly #serving = new Set<Promise<unknown>>();
  readonly #refusals = new Rate();
  #lastCheck: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(session: Session<Message>, venue: Pick<Venue, 'transact'>, checkPassword: PasswordCheck) {
    this.#session = session;
    this.#venue = venue;
    this.#checkPassword = checkPassword;
  }

  async listen(address: string, tcpPort: number, access?: Access): Promise<number> {
    const bound = await this.#listener.listen(address, tcpPort, access);
    this.#timer = setInterval(() => this.#due() && this.#track(this.#step((tx) => this.#due()?.(tx))), TICK_MS);
    return bound;
  }

  dismiss(text: string): Promise<void> {
    return this.#step((tx) => this.#session.dismiss(tx, text));
  }

  /** Logs the member out with `text`, and stops listening. */
  async close(text: string): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.dismiss(text).catch(() => {});
    await this.#listener.close();
    await Promise.all(this.#serving);
  }

  /** Runs one step of the session in the next commit. */
  async #step<Result>(work: (tx: Transaction) => Result): Promise<Result> {
    const session = this.#session;
    let before: Connection | undefined;
    try {
      return await this.#venue.transact((tx) => {
        before = session.connection;
        try {
          return work(tx);
        } catch (error) {
          // At once, because the rest of the commit goes on and may have replies for this port.
          session.store.forget();
          throw error;
        }
      });
    } catch (error) {
      session.undo(before, `Dropped, because the venue could not take its messages: ${messageOf(error)}`);
      throw error;
    }
  }

  /** The session keeps a lost connection until the disconnect is committed, so cancel on disconnect cannot be lost. */
  #due(): ((tx: Transaction) => void) | undefined {
    const { connection } = this.#session;
    if (!connection || connection.open) return this.#session.due();
    return (tx) => this.#session.leave(tx, connection.fault ?? 'The member closed the connection.');
  }

  // `#step` has dealt with any failure, and the host reports a failed commit.
  #track(work: Promise<unknown>): void {
    const settled = work.catch(() => {}).finally(() => this.#serving.delete(settled));
    this.#serving.add(settled);
  }

  async #serve(connection: Connection): Promise<void> {
    const session = this.#session;
    const framer = new Framer((bytes) => session.cut(bytes));
    const rate = new Rate();
    const timeout = setTimeout(() => connection.destroy('No logon came in time.'), LIMITS.logonTimeoutMs);
    this.#wait(connection);
    try {
      for await (const chunk of connection.chunks()) {
        const frames = connection.open ? framer.push(chunk) : [];
        const first = this.#waiting.has(connection) ? frames.shift() : undefined;
        if (first && (await this.#admit(connection, first))) clearTimeout(timeout);
        const arrivedAt = session.store.time;
        while (frames.length > 0 && session.connection === connection) {
          const turn = frames.splice(0, MESSAGES_A_TURN);
          await this.#step((tx) => this.#feed(tx, connection, turn, rate, arrivedAt));
        }
      }
    } finally {
      clearTimeout(timeout);
      this.#waiting.delete(connection);
      connection.end();
    }
    if (session.connection === connection) await this.#step((tx) => this.#due()?.(tx));
  }

  #feed(
    tx: Transaction,
    connection: Connection,
    frames: readonly Frame<Message>[],
    rate: Rate,
    arrivedAt: Nanos,
  ): void {
    const session = this.#session;
    session.store.arrivedAt = arrivedAt;
    for (const frame of frames) {
      if (session.connection !== connection) return;
      if (rate.exceeds(LIMITS.messagesPerSecond))
        session.dismiss(tx, `More than ${LIMITS.messagesPerSecond} messages in a second.`);
      else session.receive(tx, frame);
    }
  }

  /** The oldest waiting connection is dropped, so that idle connections cannot keep the member out. */
  #wait(connection: Connection): void {
    this.#waiting.add(connection);
    const [oldest] = this.#waiting;
    if (!oldest || this.#waiting.size <= LIMITS.waitingConnections) return;
    this.#waiting.delete(oldest);
    oldest.destroy('Too many connections were waiting to log on.');
  }

  async #admit(connection: Connection, first: Frame<Message>): Promise<boolean> {
    const session = this.#session;
    if (first.kind !== 'message') return this.#refuse(connection, first.why);
    const claim = session.claim(first.message);
    if ('refusal' in claim) return this.#refuse(connection, claim.refusal, claim.answer);
    // Hashing is slow on purpose, so a port checks one password at a time.
    const check = this.#lastCheck.then(() => connection.open && this.#checkPassword(claim.password));
    this.#lastCheck = check.catch(() => {});
    if (!(await check)) return this.#refuse(connection, 'The password is wrong.', session.turnAway('password'));
    const joined = await this.#step((tx) => {
      if (session.connection || !this.#timer) return false;
      session.join(tx, connection, first.message, first.bytes);
      return true;
    });
    if (!joined) return this.#refuse(connection, 'The port is in use.', session.turnAway('in-use'));
    return this.#waiting.delete(connection);
  }

  #refuse(connection: Connection, why: string, answer?: Buffer): false {
    this.#waiting.delete(connection);
    if (connection.open) this.#noteRefusal(connection.remote, why);
    if (answer) connection.send(answer);
    connection.end();
    return false;
  }

  #noteRefusal(remote: string, why: string): void {
    if (!this.#timer || this.#refusals.exceeds(REFUSALS_LOGGED_PER_SECOND)) return;
    this.#track(this.#venue.transact(() => this.#session.store.note(`Turned away ${remote}. ${why}`)));
  }
}
