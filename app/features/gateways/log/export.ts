import { encode, FixMessage, innerFields, readable, SOH, wireText } from '../../../protocol/fix/message.ts';
import type { Db } from '../../../store/database.ts';
import { Journal } from '../../../store/journal.ts';
import { SealedDays } from '../../../store/sealed-days.ts';
import { sealedMessages } from '../../../store/sealed-messages.ts';
import { isDropCopy, type LogContents } from '../common/vocabulary.ts';
import { sourceOf } from '../orders/order-port.ts';
import { readPorts } from '../ports/port-table.ts';
import { RestOfDay } from './rest-of-day.ts';
import { asStored } from './sealed-log.ts';
import { idsOfDay, SELECT_MESSAGES, type StoredMessage } from './search.ts';

export interface LogExport {
  readonly dayId: number;
  /** Every FIX port but the drop copies, which repeat the others, if left out. */
  readonly port?: number;
  readonly contents: LogContents;
}

const PAGE = 2000;

/**
 * A day's FIX messages, a line each, with the journal's other commands in their exact places among them, so that
 * the one file replays the day. Each character of a line is one byte of the file.
 */
export function* fixLogLines(db: Db, { dayId, port, contents }: LogExport): Generator<string> {
  const ports = readPorts(db).filter(
    ({ id, protocol, settings }) =>
      protocol === 'fix' && (port === undefined ? !isDropCopy(settings.kind) : id === port),
  );
  const sources = new Set(ports.map(sourceOf));
  const journal = new Journal(db);
  // Both ends are fixed first, so that a running day is cut at one moment.
  const [lastSeq, ids] = db.transaction(() => [journal.lastSeq(dayId), idsOfDay(db, dayId)] as const)();
  const rest =
    contents === 'messages' ? undefined : new RestOfDay(journal.entries(dayId), sources, contents === 'whole-day');

  const names = new Set(ports.map(({ name }) => name));
  for (const message of messagesOfDay(db, dayId, ...ids).filter((each) => names.has(each.port))) {
    yield* rest?.linesBefore(message.journalSeq, message.direction === 'out' ? message.bytes : undefined) ?? [];
    yield lineOf(message);
  }
  yield* rest?.linesBefore(lastSeq) ?? [];
}

function* messagesOfDay(db: Db, dayId: number, first: number, last: number): Generator<StoredMessage> {
  const page = db.prepare<[number, number], StoredMessage>(
    `${SELECT_MESSAGES} WHERE m.id BETWEEN ? AND ? ORDER BY m.id`,
  );
  const sealedDays = new SealedDays(db);
  let lastGiven = 0;
  for (let from = first; ; from += PAGE) {
    const messages = page.all(from, Math.min(last, from + PAGE - 1));
    // Asked after each page, since the day may be sealed, and its rows deleted, at any moment.
    const sealed = sealedDays.get(dayId);
    if (sealed) return yield* sealedMessages(sealed, [lastGiven + 1, Number.POSITIVE_INFINITY]).map(asStored);
    if (from > last) return;
    yield* messages;
    lastGiven = messages.at(-1)?.id ?? lastGiven;
  }
}

function lineOf({ time, direction, port, bytes, note }: StoredMessage): string {
  const text = bytes.toString('latin1');
  if (direction === 'in' || direction === 'out') return `${time} ${direction.padEnd(3)} ${port} ${onOneLine(text)}\n`;
  // What was not acted on must not look like a message to any reader of FIX logs.
  const remark = printable(`${note ?? ''} ${readable(text).replaceAll(SOH, '|')}`).replaceAll('8=FIX', 'FIX');
  return `# ${time} ${direction} ${port} ${remark.trimEnd()}\n`;
}

/** A line break or a delimiter inside a value would let a member write messages of its own into the log. */
function onOneLine(text: string): string {
  const message = FixMessage.parse(text);
  if (!message || message.fields.every(([, value]) => /^[ -~]*$/.test(value))) return text;
  return encode(innerFields(message).map(([tag, value]) => [tag, printable(readable(value))])).toString('latin1');
}

function printable(text: string): string {
  return wireText(text.replace(/[\p{Cc}\u2028\u2029]/gu, ' '));
}
