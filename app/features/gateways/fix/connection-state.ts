import { Gap } from './gap.ts';

const LOGOUT_WAIT_MS = 2000;

/** In heartbeat intervals of silence: when to send a Test Request, and when to give up. */
const TEST_AFTER = 1.2;
const DROP_AFTER = 2.4;

/** The part of a FIX session that lasts only as long as one connection. */
export class ConnectionState {
  readonly gap = new Gap();
  /** A Test Request is unanswered. */
  testing = false;
  garbled = 0;
  /** We have sent a Logout and await the member's. */
  loggingOut: { readonly sinceMs: number; readonly why: string } | undefined;
  readonly #heartbeatMs: number;

  constructor(heartbeatSeconds: number) {
    this.#heartbeatMs = heartbeatSeconds === 0 ? Number.POSITIVE_INFINITY : heartbeatSeconds * 1000;
  }

  /** What is called for when we have sent nothing for `idleMs` and heard nothing for `silentMs`. */
  actionDue(idleMs: number, silentMs: number): 'heartbeat' | 'test' | 'drop' | undefined {
    if (this.loggingOut) return performance.now() - this.loggingOut.sinceMs >= LOGOUT_WAIT_MS ? 'drop' : undefined;
    if (this.testing) return silentMs >= DROP_AFTER * this.#heartbeatMs ? 'drop' : undefined;
    if (silentMs >= TEST_AFTER * this.#heartbeatMs) return 'test';
    return idleMs >= this.#heartbeatMs ? 'heartbeat' : undefined;
  }
}
