import type { FixMessage } from '../../gateways/fix/message.ts';
import { MSG_TYPE, TAG } from '../../gateways/fix/tags.ts';

/** Follows MsgSeqNum in each direction of each session of a log. */
export class Sequences {
  readonly #next = new Map<string, number>();

  /** Says what is missing before the message, if anything. */
  check(message: FixMessage): string | undefined {
    const { seq } = message;
    if (!Number.isSafeInteger(seq)) return undefined;
    const [sender, target] = [message.text(TAG.SenderCompID), message.text(TAG.TargetCompID)];
    const key = `${sender}\0${target}`;
    const next = this.#next.get(key) ?? seq;
    const after = (message.type === MSG_TYPE.SequenceReset && Number(message.get(TAG.NewSeqNo))) || seq + 1;
    // A resend fills in earlier numbers. Any other low number starts the session's count again.
    this.#next.set(key, message.flag(TAG.PossDupFlag) ? Math.max(next, after) : after);
    if (seq <= next) return undefined;
    const missing = seq - 1 > next ? `${next} to ${seq - 1} are` : `${next} is`;
    return `MsgSeqNum ${missing} missing from ${sender} to ${target}.`;
  }
}
