import { HEADER } from '../../../protocol/fix/dictionary.ts';
import { encode, type Field, FixMessage, innerFields } from '../../../protocol/fix/message.ts';
import { ADMIN_TYPES, MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import { formatTimestamp } from '../../../protocol/fix/timestamp.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import type { SentMessage } from '../session/store.ts';

/** A session's names, as the member sends them. Replies swap sender and target. */
export interface FixIdentity {
  readonly senderCompId: string;
  readonly senderSubId?: string;
  readonly targetCompId: string;
  readonly targetSubId?: string;
}

/** A message before the session gives it names, a number and a time. Header fields may be among `fields`. */
export interface Draft {
  readonly type: string;
  readonly fields: readonly Field[];
}

const STAMPED: ReadonlySet<number> = new Set([
  ...[TAG.MsgType, TAG.MsgSeqNum, TAG.SendingTime],
  ...[TAG.SenderCompID, TAG.SenderSubID, TAG.TargetCompID, TAG.TargetSubID],
]);

const ROUTES = [
  [TAG.OnBehalfOfCompID, TAG.DeliverToCompID],
  [TAG.OnBehalfOfSubID, TAG.DeliverToSubID],
  [TAG.OnBehalfOfLocationID, TAG.DeliverToLocationID],
] as const;

/** The fields that have a value. */
export function present(fields: readonly (readonly [number, string | number | undefined])[]): Field[] {
  const kept: Field[] = [];
  for (const [tag, value] of fields) if (value !== undefined && value !== '') kept.push([tag, String(value)]);
  return kept;
}

export function byTag(a: Field, b: Field): number {
  return a[0] - b[0];
}

export function stamp({ type, fields }: Draft, identity: FixIdentity, seq: number, time: Nanos): Buffer {
  const header = present([
    [TAG.MsgSeqNum, seq],
    [TAG.SenderCompID, identity.targetCompId],
    [TAG.SenderSubID, identity.targetSubId],
    [TAG.SendingTime, formatTimestamp(time)],
    [TAG.TargetCompID, identity.senderCompId],
    [TAG.TargetSubID, identity.senderSubId],
  ]);
  const body: Field[] = [];
  for (const field of fields) (HEADER.allowed.has(field[0]) ? header : body).push(field);
  return encode([[TAG.MsgType, type], ...header.sort(byTag), ...body]);
}

export function subIdsOf(logon: FixMessage): Partial<FixIdentity> {
  return { senderSubId: logon.get(TAG.SenderSubID), targetSubId: logon.get(TAG.TargetSubID) };
}

/** A message as it was before it was stamped. */
export function draftOf(message: FixMessage): Draft {
  return { type: message.type, fields: innerFields(message).filter(([tag]) => !STAMPED.has(tag)) };
}

export function parseSent({ bytes }: Pick<SentMessage, 'bytes'>): FixMessage {
  return FixMessage.parse(bytes.toString('latin1')) ?? new FixMessage([]);
}

/** Sends an answer back along the third-party route by which `message` came. */
export function reverseRoute(message: FixMessage): Field[] {
  return present(ROUTES.flatMap(([from, to]) => [[to, message.get(from)] as const, [from, message.get(to)] as const]));
}

/** Application messages again as possible duplicates, and one gap fill for each stretch of session messages. */
export function* resend(pages: Iterable<SentMessage[]>, identity: FixIdentity, now: () => Nanos): Generator<Buffer> {
  const again = ({ type, fields }: Draft, seq: number, firstSent = formatTimestamp(now())): Buffer =>
    stamp(
      { type, fields: [[TAG.PossDupFlag, 'Y'], [TAG.OrigSendingTime, firstSent], ...fields] },
      identity,
      seq,
      now(),
    );
  const gapFill = (from: number, next: number): Buffer =>
    again(
      {
        type: MSG_TYPE.SequenceReset,
        fields: [
          [TAG.NewSeqNo, String(next)],
          [TAG.GapFillFlag, 'Y'],
        ],
      },
      from,
    );

  let gapFrom: number | undefined;
  let last = 0;
  for (const page of pages) {
    const output: Buffer[] = [];
    for (const sent of page) {
      const message = parseSent(sent);
      last = sent.seq;
      if (ADMIN_TYPES.has(message.type)) {
        gapFrom ??= sent.seq;
        continue;
      }
      if (gapFrom !== undefined) output.push(gapFill(gapFrom, sent.seq));
      gapFrom = undefined;
      output.push(again(draftOf(message), sent.seq, message.get(TAG.SendingTime)));
    }
    yield Buffer.concat(output);
  }
  if (gapFrom !== undefined) yield gapFill(gapFrom, last + 1);
}
