import { SOH } from '../../../protocol/fix/message.ts';
import { type Db, readDatabase } from '../../../store/database.ts';
import { type SealedDay, SealedDays } from '../../../store/sealed-days.ts';
import { EVERY_ID, type SealedMessage, sealedMessages } from '../../../store/sealed-messages.ts';
import type { Direction } from '../common/vocabulary.ts';
import {
  decode,
  HEARTBEATS,
  type LogMessage,
  type LogQuery,
  type LogRow,
  rowOf,
  type StoredMessage,
} from './search.ts';

interface DayJob {
  readonly database: string;
  readonly dayId: number;
}

/** A job: what `searchLog` gave before the day was sealed. */
export function searchSealedLog(job: DayJob & LogQuery): LogRow[] {
  const { port, heartbeats, offset, limit } = job;
  const words = job.search.split(/\s+/).filter(Boolean).map(asBytes).map(lowerAscii);
  return withDay(job, (day, db) => {
    // By name as well, since a port that was never used can be removed, and its number given to another.
    const portName = db
      .prepare<[unknown], string>('SELECT name FROM ports WHERE id = ?')
      .pluck()
      .get(port ?? null);
    return sealedMessages(day, EVERY_ID, 'newest-first')
      .filter((message) => port === undefined || (message.port === port && message.portName === portName))
      .filter(({ type }) => heartbeats || !HEARTBEATS.includes(type))
      .filter((message) => words.length === 0 || holdsAll(message, words))
      .drop(offset)
      .take(limit)
      .map((message) => rowOf(asStored(message)))
      .toArray();
  });
}

/** A job. */
export function readSealedMessage(job: DayJob & { readonly id: number }): LogMessage | undefined {
  const [message] = withDay(job, (day) => sealedMessages(day, [job.id, job.id]).toArray());
  return message && decode(asStored(message));
}

export function asStored({ port: _, run, portName, direction, ...message }: SealedMessage): StoredMessage {
  return { ...message, port: portName, direction: direction as Direction };
}

function withDay<Result>({ database, dayId }: DayJob, read: (day: SealedDay, db: Db) => Result): Result {
  const db = readDatabase(database);
  try {
    return read(new SealedDays(db).get(dayId) as SealedDay, db);
  } finally {
    db.close();
  }
}

// As SQLite compares: byte by byte, and without case only in ASCII.
function holdsAll({ type, note, decoded, bytes }: SealedMessage, words: readonly string[]): boolean {
  const body = decoded === null ? bytes.toString('latin1') : asBytes(decoded);
  const text = lowerAscii(`${asBytes(`${type} ${note ?? ''}`)} ${body.replaceAll(SOH, '|')}`);
  return words.every((word) => text.includes(word));
}

function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
