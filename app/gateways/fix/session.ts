import type { Transaction } from '../../host/venue.ts';
import type { Cut, Frame } from '../framing.ts';
import { LIMITS } from '../limits.ts';
import { type Claim, Session } from '../session/session.ts';
import type { SessionStore } from '../session/store.ts';
import * as admin from './admin.ts';
import type { Dictionary } from './dictionary.ts';
import { cutFix } from './framing.ts';
import { Gap, type Received } from './gap.ts';
import { BEGIN_STRING, checkDuplicate, checkHeader, claimOf, describe } from './header-checks.ts';
import { garbledEntry, logEntry, nameOf } from './log-entry.ts';
import type { FixMessage } from './message.ts';
import { type Draft, type FixIdentity, parseSent, resend, stamp } from './outbox.ts';
import { ADMIN_TYPES, MSG_TYPE, TAG } from './tags.ts';
import { VIOLATION, type Violation, validate } from './validate.ts';

export interface FixProfile {
  readonly identity: FixIdentity;
  readonly dictionary: Dictionary;
  /** Takes each application message once, in order. Returns false for a type that it does not handle. */
  application(tx: Transaction, message: FixMessage): boolean;
}

const LOGOUT_WAIT_MS = 2000;

/** In heartbeat intervals of silence: when to send a Test Request, and when to give up. */
const TEST_AFTER = 1.2;
const DROP_AFTER = 2.4;

/** What lasts only as long as one connection. */
class Visit {
  readonly gap = new Gap();
  heartbeatMs = 0;
  testing = false;
  garbled = 0;
  loggingOut: { readonly sinceMs: number; readonly why: string } | undefined;
}

/** The acceptor's side of a FIX 4.2 session. */
export class FixSession extends Session<FixMessage> {
  readonly #profile: FixProfile;
  #visit = new Visit();

  constructor(store: SessionStore, profile: FixProfile) {
    super(store);
    this.#profile = profile;
  }

  cut(bytes: Buffer): Cut<FixMessage> {
    return cutFix(bytes);
  }

  claim(first: FixMessage): Claim {
    return claimOf(first, this.#profile.identity, this.#profile.dictionary, this.store.time);
  }

  turnAway(): undefined {}

  send(tx: Transaction, draft: Draft, time?: string): void {
    const bytes = stamp(draft, this.#profile.identity, this.store.state.nextOut, this.store.time);
    this.store.keep({ type: nameOf(draft.type), bytes, time }, !this.connection);
    this.write(tx, bytes);
  }

  due(): ((tx: Transaction) => void) | undefined {
    const visit = this.#visit;
    const { heartbeatMs, loggingOut } = visit;
    if (!this.connection) return undefined;
    if (loggingOut) {
      return performance.now() - loggingOut.sinceMs < LOGOUT_WAIT_MS ? undefined : (tx) => this.leave(tx, loggingOut.why);
    }
    if (heartbeatMs === 0) return undefined;
    if (visit.testing) {
      return this.silentMs < DROP_AFTER * heartbeatMs ? undefined : (tx) => this.leave(tx, 'Dropped: a Test Request went unanswered.');
    }
    if (this.silentMs < TEST_AFTER * heartbeatMs) {
      return this.idleMs < heartbeatMs ? undefined : (tx) => this.send(tx, admin.heartbeat());
    }
    return (tx) => {
      visit.testing = true;
      this.send(tx, admin.testRequest());
    };
  }

  dismiss(tx: Transaction, text: string): void {
    if (!this.connection) return;
    if (!this.#visit.loggingOut) this.send(tx, admin.logout(text));
    this.leave(tx, `Logged out: ${text}`);
  }

  protected logOn(tx: Transaction, message: FixMessage, bytes: Buffer): void {
    const { store } = this;
    if (message.flag(TAG.ResetSeqNumFlag) || (message.seq === 1 && store.firstLogonOfDay)) store.restart();
    store.log('in', logEntry(message, bytes));
    if (message.seq < store.state.nextIn) return this.#dismissTooLow(tx, message);
    this.#visit = new Visit();
    this.#visit.heartbeatMs = Number(message.get(TAG.HeartBtInt)) * 1000;
    store.loggedOn();
    this.send(tx, admin.logon(message));
    this.#countServed(tx, message);
    for (const sent of store.takeStranded()) this.send(tx, admin.possibleResend(parseSent(sent)));
  }

  protected handle(tx: Transaction, frame: Frame<FixMessage>): void {
    if (frame.kind === 'broken') return this.dismiss(tx, frame.why);
    if (frame.kind === 'garbled') {
      this.store.log('ignored', garbledEntry(frame.bytes, frame.why));
      if (++this.#visit.garbled > LIMITS.garbledMessages) this.dismiss(tx, 'Too many garbled messages.');
      return;
    }
    this.#visit.testing = false;
    if (this.#visit.loggingOut) return this.#awaitLogout(tx, frame, this.#visit.loggingOut.why);
    this.#check(tx, frame);
    while (this.connection && !this.#visit.loggingOut) {
      const held = this.#visit.gap.take(this.store.state.nextIn);
      if (held === undefined) break;
      if (held) this.#act(tx, held);
      else this.store.expect(this.store.state.nextIn + 1);
    }
  }

  #check(tx: Transaction, received: Received): void {
    const { message } = received;
    const { identity, dictionary } = this.#profile;
    if (message.get(TAG.BeginString) !== BEGIN_STRING) return this.#refuseAndLogOut(tx, received, 'Incorrect BeginString');
    if (!(Number.isSafeInteger(message.seq) && message.seq >= 0)) return this.#refuseAndLogOut(tx, received, 'MsgSeqNum is missing');
    const violation = validate(message, dictionary) ?? checkHeader(message, identity, this.store.time);
    if (violation) return this.#reject(tx, received, violation);
    if (message.type === MSG_TYPE.Logon && message.flag(TAG.ResetSeqNumFlag)) return this.logOn(tx, message, received.bytes);

    // These three are served whatever their number, or two sides that each have a gap would wait for ever.
    const resets = message.type === MSG_TYPE.SequenceReset && !message.flag(TAG.GapFillFlag);
    const urgent = resets || message.type === MSG_TYPE.Logout || message.type === MSG_TYPE.ResendRequest;
    const expected = this.store.state.nextIn;
    if (urgent || message.seq === expected) return this.#act(tx, received);
    if (message.seq > expected) {
      this.#ignore(received, `Held until ${expected} arrives`);
      return this.#hold(tx, message.seq, received);
    }
    const badDuplicate = checkDuplicate(message);
    if (badDuplicate) return this.#reject(tx, received, badDuplicate);
    this.#ignore(received, 'Already received');
    if (!message.flag(TAG.PossDupFlag)) this.#dismissTooLow(tx, message);
  }

  #act(tx: Transaction, { message, bytes }: Received): void {
    this.store.log('in', logEntry(message, bytes));
    if (message.type === MSG_TYPE.SequenceReset) return this.#moveSequence(tx, message);
    if (message.type === MSG_TYPE.ResendRequest) {
      this.#resend(tx, message);
      return this.#countServed(tx, message);
    }
    this.#count(message);
    if (message.type === MSG_TYPE.TestRequest) this.send(tx, admin.heartbeat(message.get(TAG.TestReqID)));
    else if (message.type === MSG_TYPE.Logon) this.dismiss(tx, 'Already logged on.');
    else if (message.type === MSG_TYPE.Logout) {
      this.send(tx, admin.logout());
      this.leave(tx, 'The member logged out.');
    } else if (!ADMIN_TYPES.has(message.type) && message.type !== MSG_TYPE.BusinessMessageReject) {
      if (!this.#profile.application(tx, message)) this.send(tx, admin.unsupported(message));
    }
  }

  #awaitLogout(tx: Transaction, received: Received, why: string): void {
    const { message, bytes } = received;
    if (message.type !== MSG_TYPE.Logout) return this.#ignore(received, 'The session is logging out');
    this.store.log('in', logEntry(message, bytes));
    this.#count(message);
    this.leave(tx, why);
  }

  #moveSequence(tx: Transaction, message: FixMessage): void {
    const next = Number(message.get(TAG.NewSeqNo));
    if (next < this.store.state.nextIn) return this.send(tx, admin.reject(message, VIOLATION.wrongValue));
    this.store.expect(next);
    this.#visit.gap.forgetBelow(next);
  }

  #resend(tx: Transaction, request: FixMessage): void {
    const last = this.store.state.nextOut - 1;
    const from = Math.max(Number(request.get(TAG.BeginSeqNo)), 1);
    const end = Number(request.get(TAG.EndSeqNo));
    // Engines from before FIX 4.2 write "to the end" as 999999.
    const to = end === 0 || end === 999_999 ? last : Math.min(end, last);
    this.store.note(from > to ? 'There is nothing in that range to send again.' : `Sent ${from} to ${to} again.`);
    this.write(tx, resend(this.store.replay(from, to), this.#profile.identity, () => this.store.time));
  }

  #reject(tx: Transaction, received: Received, violation: Violation): void {
    this.#ignore(received, describe(violation));
    if (received.message.type !== MSG_TYPE.SequenceReset) this.#count(received.message);
    this.send(tx, admin.reject(received.message, violation));
    if (violation === VIOLATION.compId || violation === VIOLATION.sendingTime) this.#logOut(tx, violation.text);
  }

  #refuseAndLogOut(tx: Transaction, received: Received, why: string): void {
    this.#ignore(received, why);
    this.#count(received.message);
    this.#logOut(tx, why, why);
  }

  #logOut(tx: Transaction, why: string, text?: string): void {
    this.send(tx, admin.logout(text));
    this.#visit.loggingOut = { sinceMs: performance.now(), why: `Logged out: ${why}` };
  }

  #dismissTooLow(tx: Transaction, message: FixMessage): void {
    this.dismiss(tx, `MsgSeqNum too low, expecting ${this.store.state.nextIn} but received ${message.seq}`);
  }

  #ignore({ message, bytes }: Received, why: string): void {
    this.store.log('ignored', logEntry(message, bytes, why));
  }

  #count(message: FixMessage): void {
    if (message.seq === this.store.state.nextIn) this.store.expect(message.seq + 1);
  }

  /** Counts a message that has been answered already, now or when its turn comes. */
  #countServed(tx: Transaction, message: FixMessage): void {
    if (message.seq > this.store.state.nextIn) this.#hold(tx, message.seq, null);
    else this.#count(message);
  }

  #hold(tx: Transaction, seq: number, received: Received | null): void {
    const expected = this.store.state.nextIn;
    if (this.#visit.gap.hold(seq, received, expected)) this.send(tx, admin.resendRequest(expected));
  }
}
