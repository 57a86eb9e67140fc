import {
  type BoeMessage,
  type BoeType,
  type BoeVersion,
  cutBoe,
  encodeBoe,
  isRequest,
  sequenced,
  UNIT,
} from '../../../protocol/boe/message.ts';
import type { Cut, Frame } from '../../../protocol/framing.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { type Claim, Session } from '../session/session.ts';
import type { LoggedMessage, SentMessage, SessionStore } from '../session/store.ts';

export interface BoeProfile {
  readonly version: BoeVersion;
  readonly username: string;
  readonly sessionSubId: string;
  /** Takes each request once, in order. */
  application(tx: Transaction, request: BoeMessage): void;
}

const HEARTBEAT_MS = 1000;
const SILENCE_MS = 10_000;

const UNSEQUENCED: ReadonlySet<BoeType> = new Set([
  'Order Rejected',
  'Modify Rejected',
  'Cancel Rejected',
  'Mass Cancel Acknowledgment',
  'Purge Rejected',
  'Risk Reset Acknowledgment',
]);

const TURNED_AWAY = {
  username: { Status: 'N', Text: 'Not authorized' },
  password: { Status: 'N', Text: 'Not authorized' },
  'sub-id': { Status: 'S', Text: 'Invalid session' },
  'in-use': { Status: 'B', Text: 'Session in use' },
} as const;

const LOGOUT = { user: 'U', admin: 'A', violation: '!' } as const;

type LoginAnswer = { readonly Status: string; readonly Text: string };

/** The exchange's side of a BOE session, of either version. */
export class BoeSession extends Session<BoeMessage> {
  readonly #profile: BoeProfile;

  constructor(store: SessionStore, profile: BoeProfile) {
    super(store);
    this.#profile = profile;
  }

  cut(bytes: Buffer): Cut<BoeMessage> {
    return cutBoe(this.#profile.version, bytes);
  }

  claim({ type, values }: BoeMessage): Claim {
    if (type !== 'Login Request') return { refusal: 'The first message is not a Login Request.' };
    if (values.Username !== this.#profile.username || values.SessionSubID !== this.#profile.sessionSubId) {
      return {
        refusal: `The login's names are not this port's: ${values.Username ?? ''} ${values.SessionSubID ?? ''}`,
        answer: this.turnAway(values.Username === this.#profile.username ? 'sub-id' : 'username'),
      };
    }
    return { password: values.Password };
  }

  turnAway(cause: keyof typeof TURNED_AWAY): Buffer {
    return this.#encode({ type: 'Login Response', values: TURNED_AWAY[cause] });
  }

  /** Sends an order reply. */
  send(tx: Transaction, reply: BoeMessage): void {
    const message = { ...reply, returnBits: JSON.parse(this.store.state.options) };
    if (UNSEQUENCED.has(message.type)) this.#say(tx, message);
    else this.#sendInSequence(tx, this.#encode(message));
  }

  due(): ((tx: Transaction) => void) | undefined {
    if (!this.connection) return undefined;
    if (this.silentMs >= SILENCE_MS) return (tx) => this.#logOut(tx, LOGOUT.violation, 'No heartbeat for 10 seconds.');
    if (this.idleMs < HEARTBEAT_MS) return undefined;
    return (tx) => this.write(tx, this.#encode({ type: 'Server Heartbeat', values: {} }));
  }

  dismiss(tx: Transaction, text: string): void {
    if (this.connection) this.#logOut(tx, LOGOUT.admin, text);
  }

  protected logOn(tx: Transaction, login: BoeMessage, bytes: Buffer): void {
    const { store } = this;
    const { Password, ...values } = login.values;
    const masked = Buffer.from(bytes).fill(
      '*',
      this.#profile.version.headerBytes + 8,
      this.#profile.version.headerBytes + 18,
    );
    store.log('in', entryOf({ ...login, values }, masked));

    const received = login.units?.find(({ unit }) => unit === UNIT)?.seq;
    const restarts = !received && store.firstLogonOfDay;
    const refusal = judgeLogin(login, received, restarts ? 0 : store.state.nextOut - 1);
    if (refusal) {
      this.#say(tx, { type: 'Login Response', values: refusal, loginGroups: login.loginGroups });
      this.leave(tx, `Login refused: ${refusal.Text}`);
      return;
    }
    if (restarts) store.restart();
    store.loggedOn(JSON.stringify(login.returnBits ?? {}));

    const skips = values.Replay === 'S';
    const accepted = { Status: 'A', Text: 'Accepted', NoUnspecifiedUnitReplay: skips ? '1' : '0' };
    this.#say(tx, { ...this.#withPosition('Login Response', accepted), loginGroups: login.loginGroups });
    const last = store.state.nextOut - 1;
    const from = (received ?? (skips ? last : 0)) + 1;
    if (from <= last) store.note(`Replayed ${from} to ${last}.`);
    this.write(tx, joined(store.replay(from, last)));
    this.#say(tx, { type: 'Replay Complete', values: {} });
    for (const sent of store.takeStranded()) this.#sendInSequence(tx, sent.bytes);
  }

  protected handle(tx: Transaction, frame: Frame<BoeMessage>): void {
    if (frame.kind !== 'message') {
      this.#logOut(tx, LOGOUT.violation, frame.why);
      return;
    }
    const { type, seq = 0 } = frame.message;
    const last = this.store.state.nextIn - 1;
    if (isRequest(type) && (seq === 0 || seq > last)) {
      this.store.log('in', entryOf(frame.message, frame.bytes));
      if (seq > 0) this.store.expect(seq + 1);
      this.#profile.application(tx, frame.message);
    } else if (isRequest(type)) {
      this.store.log('ignored', entryOf(frame.message, frame.bytes));
      this.#logOut(tx, LOGOUT.violation, `Sequence ${seq} is not above ${last}.`);
    } else if (type === 'Logout Request') this.#logOut(tx, LOGOUT.user, 'At your request.');
    // Heartbeats, a second apart, would drown the log.
    else if (type !== 'Client Heartbeat') this.#logOut(tx, LOGOUT.violation, `${type} is not expected here.`);
  }

  #logOut(tx: Transaction, Reason: string, Text: string): void {
    this.#say(tx, this.#withPosition('Logout', { Reason, Text }));
    this.leave(tx, Reason === LOGOUT.user ? 'The member logged out.' : `Logged out: ${Text}`);
  }

  #withPosition(type: BoeType, values: BoeMessage['values']): BoeMessage {
    const { nextIn, nextOut } = this.store.state;
    return {
      type,
      values: { ...values, LastReceivedSeq: String(nextIn - 1) },
      units: [{ unit: UNIT, seq: nextOut - 1 }],
    };
  }

  #say(tx: Transaction, message: BoeMessage): void {
    const bytes = this.#encode(message);
    this.store.log('out', this.#entryOfSent(bytes));
    this.write(tx, bytes);
  }

  #sendInSequence(tx: Transaction, encoded: Buffer): void {
    const bytes = sequenced(this.#profile.version, encoded, this.store.state.nextOut);
    this.store.keep(this.#entryOfSent(bytes), !this.connection);
    this.write(tx, bytes);
  }

  /** Read back from the bytes, so that the log shows only what the member was told. */
  #entryOfSent(bytes: Buffer): LoggedMessage {
    const frame = this.cut(bytes)?.frame;
    if (frame?.kind !== 'message') throw new Error('A BOE reply cannot be read back');
    return entryOf(frame.message, bytes);
  }

  #encode(message: BoeMessage): Buffer {
    return encodeBoe(this.#profile.version, message);
  }
}

function judgeLogin(login: BoeMessage, received: number | undefined, last: number): LoginAnswer | undefined {
  if (login.fault) return { Status: 'F', Text: login.fault };
  if (login.units?.some(({ unit, seq }) => unit !== UNIT && seq > 0)) {
    return { Status: 'I', Text: `The only matching unit is ${UNIT}.` };
  }
  if (received === undefined && login.values.Replay === 'F' && last > 0) {
    return { Status: 'I', Text: `Unit ${UNIT} has messages and the login does not name it.` };
  }
  return (received ?? 0) > last ? { Status: 'Q', Text: `The last sequence sent was ${last}.` } : undefined;
}

function entryOf({ type, seq, values, units = [] }: BoeMessage, bytes: Buffer): LoggedMessage {
  const fields = [...Object.entries(values), ...units.map(({ unit, seq: last }) => [`Unit${unit}`, last])];
  return { type, seq, bytes, decoded: fields.map((field) => field.join('=')).join('\x01') };
}

function* joined(pages: Iterable<SentMessage[]>): Generator<Buffer> {
  for (const page of pages) yield Buffer.concat(page.map(({ bytes }) => bytes));
}
