import type { FixMessage } from '../../../protocol/fix/message.ts';
import { LIMITS } from '../../../protocol/limits.ts';

/** A resend that has brought nothing for this long is asked for again. */
const PATIENCE_MS = 10_000;

export interface Received {
  readonly message: FixMessage;
  readonly bytes: Buffer;
}

/** Messages that came before their turn, waiting for the gap before them to be filled. */
export class Gap {
  /** `null` holds the place of a message that was acted on at once and has only to be counted. */
  readonly #held = new Map<number, Received | null>();
  #askedThrough = 0;
  #askedFrom = 0;
  #askedAtMs = 0;

  /** Says whether a Resend Request is called for. */
  hold(seq: number, received: Received | null, expected: number): boolean {
    if (this.#held.size < LIMITS.heldMessages) this.#held.set(seq, received);
    const outstanding = expected <= this.#askedThrough;
    const moving = expected > this.#askedFrom;
    if (outstanding && !moving && performance.now() - this.#askedAtMs < PATIENCE_MS) return false;
    this.#askedFrom = expected;
    this.#askedAtMs = performance.now();
    if (outstanding && moving) return false;
    this.#askedThrough = seq - 1;
    return true;
  }

  take(seq: number): Received | null | undefined {
    const received = this.#held.get(seq);
    this.#held.delete(seq);
    return received;
  }

  /** A Sequence Reset has passed over these. */
  forgetBelow(seq: number): void {
    for (const held of this.#held.keys()) if (held < seq) this.#held.delete(held);
  }
}
