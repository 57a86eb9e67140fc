import type { FixMessage } from '../../protocol/fix/message.ts';
import { MSG_TYPE, TAG } from '../../protocol/fix/tags.ts';

/** Follows MsgSeqNum in each direction of each session of a log. */
export class Sequences {
  readonly #next = new Map<string, number>();

  /** Says what is missing before the message, if anything. */
  check(message: FixMessage): string | undefined {
    const { seq } = message;
    if (!Number.isSafeInteger(seq)) return undefined;
    const [sender, target] = [message.text(TAG.SenderCompID), message.text(TAG.TargetCompID)];
    const [key, reverse] = directionsOf(message);
    // A message that was rejected did arrive, whether or not the log kept it.
    const rejected = message.type === MSG_TYPE.Reject ? Number(message.get(TAG.RefSeqNum)) : Number.NaN;
    if (rejected === this.#next.get(reverse)) this.#next.set(reverse, rejected + 1);
    const next = this.#next.get(key) ?? seq;
    const after = (message.type === MSG_TYPE.SequenceReset && Number(message.get(TAG.NewSeqNo))) || seq + 1;
    // A resend fills in earlier numbers. Any other low number starts the session's count again.
    this.#next.set(key, message.flag(TAG.PossDupFlag) ? Math.max(next, after) : after);
    if (seq <= next) return undefined;
    const missing = seq - 1 > next ? `${next} to ${seq - 1} are` : `${next} is`;
    return `MsgSeqNum ${missing} missing from ${sender} to ${target}.`;
  }
}

/** Cboe tells one firm's sessions apart by a pair of SubIDs. Elsewhere a lone SubID only names a trader. */
function directionsOf(message: FixMessage): [own: string, reverse: string] {
  const subs = [message.get(TAG.SenderSubID), message.get(TAG.TargetSubID)];
  const [senderSub, targetSub] = subs.every(Boolean) ? subs : [];
  const from = `${message.get(TAG.SenderCompID)}/${senderSub}`;
  const to = `${message.get(TAG.TargetCompID)}/${targetSub}`;
  return [`${from} ${to}`, `${to} ${from}`];
}
