import { NANOS_PER_SECOND, type Nanos } from '../../time/instant.ts';
import type { Claim } from '../session/session.ts';
import type { Dictionary } from './dictionary.ts';
import type { FixMessage } from './message.ts';
import type { FixIdentity } from './outbox.ts';
import { MSG_TYPE, TAG } from './tags.ts';
import { parseTimestamp } from './timestamp.ts';
import { VIOLATION, type Violation, validate } from './validate.ts';

export const BEGIN_STRING = 'FIX.4.2';

const CLOCK_TOLERANCE = 120n * NANOS_PER_SECOND;

/** What ends a session even in a well-formed message: a clock that is far out, or another party's names. */
export function checkHeader(message: FixMessage, identity: FixIdentity, now: Nanos): Violation | undefined {
  const skew = (parseTimestamp(message.get(TAG.SendingTime)) ?? 0n) - now;
  if (skew > CLOCK_TOLERANCE || skew < -CLOCK_TOLERANCE) return VIOLATION.sendingTime;
  return namesMatch(message, identity) ? undefined : VIOLATION.compId;
}

/** A possible duplicate must say when it was first sent, and that cannot be later than this sending. */
export function checkDuplicate(message: FixMessage): Violation | undefined {
  if (!message.flag(TAG.PossDupFlag) || message.type === MSG_TYPE.SequenceReset) return undefined;
  const first = parseTimestamp(message.get(TAG.OrigSendingTime));
  if (first === undefined) return { ...VIOLATION.missingTag, tag: TAG.OrigSendingTime };
  return first > (parseTimestamp(message.get(TAG.SendingTime)) ?? first) ? VIOLATION.sendingTime : undefined;
}

export function claimOf(logon: FixMessage, identity: FixIdentity, dictionary: Dictionary, now: Nanos): Claim {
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
