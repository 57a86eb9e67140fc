import { Framer } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';
import {
  cutRecovery,
  encodeRecovery,
  type Login,
  type LoginStatus,
  type RecoveryMessage,
} from '../../../protocol/pitch/recovery.ts';
import type { Connection } from '../session/connection.ts';
import { Rate } from '../session/rate.ts';
import { type FeedLogins, nameOf } from './logins.ts';

/** Matching takes its turn between one listener's requests. */
const REQUESTS_A_TURN = 20;

const REFUSALS: Readonly<Record<Exclude<LoginStatus, 'A'>, string>> = {
  N: 'Its username or password is wrong.',
  S: 'Its username has no such session.',
  B: 'Its session is in use.',
};

type Receive = (message: RecoveryMessage, login: string) => void;

/** What the gap and spin servers have in common: a login, then requests. Each login has one connection. */
export class Sessions {
  readonly #logins: FeedLogins;
  readonly #waiting = new Set<Connection>();
  readonly #loggedIn = new Map<string, Connection>();
  #lastCheck: Promise<unknown> = Promise.resolve();

  constructor(logins: FeedLogins) {
    this.#logins = logins;
  }

  get isEmpty(): boolean {
    return this.#loggedIn.size === 0;
  }

  broadcast(bytes: Buffer): void {
    for (const connection of this.#loggedIn.values()) connection.send(bytes);
  }

  drop(login: Login): void {
    this.#loggedIn.get(nameOf(login))?.destroy('Its login was changed.');
  }

  async serve(connection: Connection, refused: (why: string) => void, receive: Receive): Promise<void> {
    const timeout = setTimeout(() => connection.destroy('No login came in time.'), LIMITS.logonTimeoutMs);
    this.#wait(connection);
    let login: string | undefined;
    try {
      for await (const message of messagesOf(connection)) {
        if (login !== undefined) receive(message, login);
        else if (message.type !== 'login') connection.destroy('Its first message was no login.');
        else {
          login = await this.#admit(connection, message);
          clearTimeout(timeout);
        }
      }
    } finally {
      clearTimeout(timeout);
      this.#waiting.delete(connection);
      if (login !== undefined && this.#loggedIn.get(login) === connection) this.#loggedIn.delete(login);
      if (connection.fault) refused(connection.fault);
      connection.end();
    }
  }

  /** The oldest waiting connection is dropped, so that idle connections cannot keep a listener out. */
  #wait(connection: Connection): void {
    this.#waiting.add(connection);
    const [oldest] = this.#waiting;
    if (!oldest || this.#waiting.size <= LIMITS.waitingConnections) return;
    this.#waiting.delete(oldest);
    oldest.destroy('Too many connections were waiting to log in.');
  }

  async #admit(connection: Connection, login: Login): Promise<string | undefined> {
    // Hashing is slow on purpose, so a server checks one password at a time.
    const check = this.#lastCheck.then(() => (connection.open ? this.#logins.check(login) : 'N'));
    this.#lastCheck = check.catch(() => {});
    const [verdict, name] = [await check, nameOf(login)];
    const status = verdict === 'A' && this.#loggedIn.get(name)?.open ? 'B' : verdict;
    this.#waiting.delete(connection);
    connection.send(encodeRecovery([{ type: 'login-response', status }]));
    if (status === 'A') {
      this.#loggedIn.set(name, connection);
      return name;
    }
    connection.fault ??= REFUSALS[status];
    connection.end();
    return undefined;
  }
}

async function* messagesOf(connection: Connection): AsyncGenerator<RecoveryMessage> {
  const framer = new Framer(cutRecovery);
  const rate = new Rate();
  let taken = 0;
  const mayGoOn = (): boolean => {
    if (rate.exceeds(LIMITS.messagesPerSecond))
      connection.destroy(`More than ${LIMITS.messagesPerSecond} messages in a second.`);
    return connection.open;
  };
  for await (const chunk of connection.chunks()) {
    for (const frame of framer.push(chunk)) {
      if (frame.kind !== 'message') return connection.destroy(frame.why);
      if (frame.message.length === 0 && !mayGoOn()) return;
      for (const message of frame.message) {
        if (++taken % REQUESTS_A_TURN === 0) await new Promise(setImmediate);
        if (!mayGoOn()) return;
        yield message;
      }
    }
  }
}
