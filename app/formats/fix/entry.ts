import { loggedFix, subIdOf } from '../../protocol/fix/logged.ts';
import type { FixMessage } from '../../protocol/fix/message.ts';
import { MSG_TYPE, TAG } from '../../protocol/fix/tags.ts';
import { parseTimestamp } from '../../protocol/fix/timestamp.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import { inRange, OUT_OF_RANGE } from '../cells/times.ts';
import type { MessageEntry, SequenceMark } from '../common/log-entry.ts';
import { type InputFile, quoted } from '../input/file.ts';

const UNDERSTOOD = new Set<string>(Object.values(MSG_TYPE));

export interface Found {
  readonly message: FixMessage;
  readonly line: number;
  /** Its BodyLength and CheckSum are right. */
  readonly intact: boolean;
}

/** `loggedAt` is the venue's own time for the message, where the log gives one. `before` stands in for any time. */
export function fixEntry(file: InputFile, found: Found, before: Nanos | undefined, loggedAt?: Nanos): MessageEntry {
  const { message, line, intact } = found;
  file.count('messages');
  if (!intact) file.warn(line, 'a BodyLength or CheckSum is wrong. Such messages are read as they stand.');
  if (!UNDERSTOOD.has(message.type))
    file.warn(line, `messages of MsgType ${quoted(message.type)} are counted but not replayed.`);
  const own = loggedAt ?? parseTimestamp(message.get(TAG.TransactTime)) ?? parseTimestamp(message.get(TAG.SendingTime));
  const logged = loggedFix(message, own ?? before);
  const isSound = own === undefined || inRange(own);
  if (logged && !isSound) throw file.refusal(line, `the time ${OUT_OF_RANGE.cause}`);
  const time = (isSound ? own : undefined) ?? before;
  return { kind: 'message', file: file.name, line, time, message: logged, mark: markOf(message) };
}

function markOf(message: FixMessage): SequenceMark | undefined {
  const { seq, type } = message;
  if (!Number.isSafeInteger(seq)) return undefined;
  const [sender, target] = [message.text(TAG.SenderCompID), message.text(TAG.TargetCompID)];
  const from = `${sender}/${subIdOf(message, TAG.SenderSubID)}`;
  const to = `${target}/${subIdOf(message, TAG.TargetSubID)}`;
  return {
    direction: `${from} ${to}`,
    reverse: `${to} ${from}`,
    parties: `from ${sender} to ${target}`,
    seq,
    next: (type === MSG_TYPE.SequenceReset && Number(message.get(TAG.NewSeqNo))) || seq + 1,
    isResent: message.flag(TAG.PossDupFlag),
    rejects: type === MSG_TYPE.Reject ? Number(message.get(TAG.RefSeqNum)) : undefined,
  };
}
