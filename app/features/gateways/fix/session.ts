import { cutFix } from '../../../protocol/fix/framing.ts';
import type { FixMessage } from '../../../protocol/fix/message.ts';
import { ADMIN_TYPES, MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import { VIOLATION, type Violation } from '../../../protocol/fix/validate.ts';
import type { Cut, Frame } from '../../../protocol/framing.ts';
import { LIMITS } from '../../../protocol/limits.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { type Claim, Session } from '../session/session.ts';
import type { SessionStore } from '../session/store.ts';
import * as admin from './admin.ts';
import { claimOf, classify, describe, type Expectations } from './classify.ts';
import { ConnectionState } from './connection-state.ts';
import type { Received } from './gap.ts';
import { garbledEntry, logEntry, nameOf } from './log-entry.ts';
import { type Draft, type FixIdentity, parseSent, resend, stamp, subIdsOf } from './outbox.ts';

export interface FixProfile extends Expectations {
  /** Takes each application message once, in order. Returns false for a type that it does not handle. */
  application(tx: Transaction, message: FixMessage): boolean;
}

/** The acceptor's side of a FIX 4.2 session. */
export class FixSession extends Session<FixMessage> {
  readonly #profile: FixProfile;
  #connectionState = new ConnectionState(0);

  constructor(store: SessionStore, profile: FixProfile) {
    super(store);
    this.#profile = profile;
  }

  cut(bytes: Buffer): Cut<FixMessage> {
    return cutFix(bytes);
  }

  claim(first: FixMessage): Claim {
    return claimOf(first, this.#profile, this.store.time);
  }

  turnAway(): undefined {}

  send(tx: Transaction, draft: Draft, time?: string): void {
    const bytes = stamp(draft, this.#identity, this.store.state.nextOut, this.store.time);
    this.store.keep({ type: nameOf(draft.type), bytes, time }, !this.connection);
    this.write(tx, bytes);
  }

  due(): ((tx: Transaction) => void) | undefined {
    const due = this.connection && this.#connectionState.actionDue(this.idleMs, this.silentMs);
    if (!due) return undefined;
    return (tx) => {
      if (due === 'test') this.#connectionState.testing = true;
      if (due === 'drop')
        this.leave(tx, this.#connectionState.loggingOut?.why ?? 'Dropped: a Test Request went unanswered.');
      else this.send(tx, due === 'test' ? admin.testRequest() : admin.heartbeat());
    };
  }

  dismiss(tx: Transaction, text: string): void {
    if (!this.connection) return;
    if (!this.#connectionState.loggingOut) this.send(tx, admin.logout(text));
    this.leave(tx, `Logged out: ${text}`);
  }

  protected logOn(tx: Transaction, message: FixMessage, bytes: Buffer): void {
    const { store } = this;
    if (message.flag(TAG.ResetSeqNumFlag) || (message.seq === 1 && store.firstLogonOfDay)) store.restart();
    store.log('in', logEntry(message, bytes));
    this.#connectionState = new ConnectionState(Number(message.get(TAG.HeartBtInt)));
    if (message.seq < store.state.nextIn) {
      this.#dismissTooLow(tx, message);
      return;
    }
    store.loggedOn(JSON.stringify(subIdsOf(message)));
    this.send(tx, admin.logon(message));
    this.#count(message);
    this.#holdPlace(tx, message);
    for (const sent of store.takeStranded()) this.send(tx, admin.possibleResend(parseSent(sent)));
  }

  protected handle(tx: Transaction, frame: Frame<FixMessage>): void {
    const state = this.#connectionState;
    if (frame.kind === 'broken') this.dismiss(tx, frame.why);
    else if (frame.kind === 'garbled') {
      this.store.log('ignored', garbledEntry(frame.bytes, frame.why));
      if (++state.garbled > LIMITS.garbledMessages) this.dismiss(tx, 'Too many garbled messages.');
    } else if (state.loggingOut && frame.message.type !== MSG_TYPE.Logout) this.#ignore(frame, 'Logging out');
    else {
      state.testing = false;
      this.#take(tx, frame);
      this.#catchUp(tx);
    }
  }

  /** Replies swap whatever sub-IDs the last Logon gave, where the port leaves them open. */
  get #identity(): FixIdentity {
    return { ...this.#profile.identity, ...JSON.parse(this.store.state.options) };
  }

  #take(tx: Transaction, received: Received): void {
    const { message, bytes } = received;
    const expected = this.store.state.nextIn;
    const verdict = classify(message, this.#profile, expected, this.store.time);
    switch (verdict.action) {
      case 'act':
        this.#act(tx, received);
        break;
      case 'start-again':
        this.logOn(tx, message, bytes);
        break;
      case 'hold':
        this.#ignore(received, `Held until ${expected} arrives`);
        this.#hold(tx, message.seq, received);
        break;
      case 'skip':
      case 'too-low':
        this.#ignore(received, 'Already received');
        if (verdict.action === 'too-low') this.#dismissTooLow(tx, message);
        break;
      case 'reject':
        this.#reject(tx, received, verdict.violation);
        break;
      case 'log-out':
        this.#ignore(received, verdict.why);
        this.#count(message);
        this.#logOut(tx, verdict.why, verdict.why);
    }
  }

  /** Acts on held messages whose turn has come. */
  #catchUp(tx: Transaction): void {
    while (this.connection && !this.#connectionState.loggingOut) {
      const held = this.#connectionState.gap.take(this.store.state.nextIn);
      if (held === undefined) return;
      if (held) this.#act(tx, held);
      else this.store.expect(this.store.state.nextIn + 1);
    }
  }

  #act(tx: Transaction, { message, bytes }: Received): void {
    const { type } = message;
    this.store.log('in', logEntry(message, bytes));
    if (type !== MSG_TYPE.SequenceReset) this.#count(message);

    if (type === MSG_TYPE.SequenceReset) this.#moveSequence(tx, message);
    else if (type === MSG_TYPE.ResendRequest) this.#resend(tx, message);
    else if (type === MSG_TYPE.TestRequest) this.send(tx, admin.heartbeat(message.get(TAG.TestReqID)));
    else if (type === MSG_TYPE.Logon) this.dismiss(tx, 'Already logged on.');
    else if (type === MSG_TYPE.Logout) {
      if (!this.#connectionState.loggingOut) this.send(tx, admin.logout());
      this.leave(tx, this.#connectionState.loggingOut?.why ?? 'The member logged out.');
    } else if (!ADMIN_TYPES.has(type) && type !== MSG_TYPE.BusinessMessageReject) {
      if (!this.#profile.application(tx, message)) this.send(tx, admin.unsupported(message));
    }
  }

  #moveSequence(tx: Transaction, message: FixMessage): void {
    const next = Number(message.get(TAG.NewSeqNo));
    if (next < this.store.state.nextIn) this.send(tx, admin.reject(message, VIOLATION.wrongValue));
    else this.store.expect(next);
    this.#connectionState.gap.forgetBelow(this.store.state.nextIn);
  }

  #resend(tx: Transaction, request: FixMessage): void {
    const last = this.store.state.nextOut - 1;
    const from = Math.max(Number(request.get(TAG.BeginSeqNo)), 1);
    const end = Number(request.get(TAG.EndSeqNo));
    // Engines from before FIX 4.2 write "to the end" as 999999.
    const to = end === 0 || end === 999_999 ? last : Math.min(end, last);
    this.store.note(from > to ? 'There is nothing in that range to send again.' : `Sent ${from} to ${to} again.`);
    this.write(
      tx,
      resend(this.store.replay(from, to), this.#identity, () => this.store.time),
    );
    this.#holdPlace(tx, request);
  }

  #reject(tx: Transaction, received: Received, violation: Violation): void {
    this.#ignore(received, describe(violation));
    if (received.message.type !== MSG_TYPE.SequenceReset) this.#count(received.message);
    this.send(tx, admin.reject(received.message, violation));
    if (violation === VIOLATION.compId || violation === VIOLATION.sendingTime) this.#logOut(tx, violation.text);
  }

  #logOut(tx: Transaction, why: string, text?: string): void {
    if (this.#connectionState.loggingOut) return;
    this.send(tx, admin.logout(text));
    this.#connectionState.loggingOut = { sinceMs: performance.now(), why: `Logged out: ${why}` };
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

  /** A message that came early and was answered at once has still to be counted in its turn. */
  #holdPlace(tx: Transaction, message: FixMessage): void {
    if (message.seq > this.store.state.nextIn) this.#hold(tx, message.seq, null);
  }

  #hold(tx: Transaction, seq: number, received: Received | null): void {
    const expected = this.store.state.nextIn;
    if (this.#connectionState.gap.hold(seq, received, expected)) this.send(tx, admin.resendRequest(expected));
  }
}
