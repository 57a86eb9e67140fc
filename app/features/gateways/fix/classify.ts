import type { Dictionary } from '../../../protocol/fix/dictionary.ts';
import type { FixMessage } from '../../../protocol/fix/message.ts';
import { MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import { parseTimestamp } from '../../../protocol/fix/timestamp.ts';
import { VIOLATION, type Violation, validate } from '../../../protocol/fix/validate.ts';
import { NANOS_PER_SECOND, type Nanos } from '../../../runtime/time/instant.ts';
import type { Claim } from '../session/session.ts';
import type { FixIdentity } from './outbox.ts';

const BEGIN_STRING = 'FIX.4.2';

const CLOCK_TOLERANCE = 120n * NANOS_PER_SECOND;

/** The names and the dictionary that a session's messages are held to. */
export interface Expectations {
  readonly identity: FixIdentity;
  readonly dictionary: Dictionary;
}

/** What a session does with a well-framed message. */
export type Verdict =
  | { readonly action: 'act' | 'start-again' | 'hold' | 'skip' | 'too-low' }
  | { readonly action: 'reject'; readonly violation: Violation }
  | { readonly action: 'log-out'; readonly why: string };

export function classify(
  message: FixMessage,
  { identity, dictionary }: Expectations,
  expected: number,
  now: Nanos,
): Verdict {
  const { type, seq } = message;
  if (message.get(TAG.BeginString) !== BEGIN_STRING) return { action: 'log-out', why: 'Incorrect BeginString' };
  if (!/^\d{1,15}$/.test(message.get(TAG.MsgSeqNum) ?? '')) return { action: 'log-out', why: 'MsgSeqNum is missing' };
  const violation = validate(message, dictionary) ?? checkHeader(message, identity, now);
  if (violation) return { action: 'reject', violation };
  if (type === MSG_TYPE.Logon && message.flag(TAG.ResetSeqNumFlag)) return { action: 'start-again' };

  // These three are served whatever their number, or two sides that each have a gap would wait for ever.
  const resets = type === MSG_TYPE.SequenceReset && !message.flag(TAG.GapFillFlag);
  if (resets || type === MSG_TYPE.Logout || type === MSG_TYPE.ResendRequest) return { action: 'act' };
  if (seq >= expected) return { action: seq === expected ? 'act' : 'hold' };
  if (!message.flag(TAG.PossDupFlag)) return { action: 'too-low' };
  const badDuplicate = checkDuplicate(message);
  return badDuplicate ? { action: 'reject', violation: badDuplicate } : { action: 'skip' };
}

/** What ends a session even in a well-formed message: a clock that is far out, or another party's names. */
function checkHeader(message: FixMessage, identity: FixIdentity, now: Nanos): Violation | undefined {
  const skew = (parseTimestamp(message.get(TAG.SendingTime)) ?? 0n) - now;
  if (skew > CLOCK_TOLERANCE || skew < -CLOCK_TOLERANCE) return VIOLATION.sendingTime;
  return namesMatch(message, identity) ? undefined : VIOLATION.compId;
}

/** A possible duplicate must say when it was first sent, and that cannot be later than this sending. */
function checkDuplicate(message: FixMessage): Violation | undefined {
  if (message.type === MSG_TYPE.SequenceReset) return undefined;
  const first = parseTimestamp(message.get(TAG.OrigSendingTime));
  if (first === undefined) return { ...VIOLATION.missingTag, tag: TAG.OrigSendingTime };
  return first > (parseTimestamp(message.get(TAG.SendingTime)) ?? first) ? VIOLATION.sendingTime : undefined;
}

export function claimOf(logon: FixMessage, { identity, dictionary }: Expectations, now: Nanos): Claim {
  if (logon.get(TAG.BeginString) !== BEGIN_STRING) return { refusal: `BeginString is not ${BEGIN_STRING}.` };
  if (logon.type !== MSG_TYPE.Logon) return { refusal: 'The first message is not a Logon.' };
  const subIdsMatch =
    (identity.senderSubId ?? logon.get(TAG.SenderSubID)) === logon.get(TAG.SenderSubID) &&
    (identity.targetSubId ?? logon.get(TAG.TargetSubID)) === logon.get(TAG.TargetSubID);
  if (!namesMatch(logon, identity) || !subIdsMatch) {
    const names = [TAG.SenderCompID, TAG.SenderSubID, TAG.TargetCompID, TAG.TargetSubID];
    const given = names.map((tag) => `${tag}=${logon.text(tag)?.slice(0, 32) ?? ''}`).join(' ');
    return { refusal: `The Logon's names are not this port's: ${given}` };
  }
  const violation = validate(logon, dictionary) ?? checkHeader(logon, identity, now);
  if (violation) return { refusal: `${describe(violation)}.` };
  if (logon.get(TAG.EncryptMethod) !== '0') return { refusal: 'EncryptMethod is not 0.' };
  if (Number(logon.get(TAG.HeartBtInt)) < 0) return { refusal: 'HeartBtInt is negative.' };
  return { password: logon.text(TAG.Password) ?? logon.text(TAG.RawData) };
}

export function describe({ text, tag }: Violation): string {
  return tag === undefined ? text : `${text}: tag ${tag}`;
}

function namesMatch(message: FixMessage, { senderCompId, targetCompId }: FixIdentity): boolean {
  return message.get(TAG.SenderCompID) === senderCompId && message.get(TAG.TargetCompID) === targetCompId;
}
