import { setImmediate } from 'node:timers/promises';
import { readable, SOH } from '../../../protocol/fix/message.ts';
import type { Db } from '../../../store/database.ts';
import type { Direction } from '../common/vocabulary.ts';
import { type DecodedField, decodeFields, summarize } from './decode.ts';

/** A row of the message log, as it is stored. */
export interface StoredMessage {
  readonly id: number;
  readonly port: string;
  readonly time: string;
  readonly dayId: number;
  readonly journalSeq: number;
  readonly direction: Direction;
  readonly seq: number | null;
  readonly type: string;
  readonly bytes: Buffer;
  readonly decoded: string | null;
  readonly note: string | null;
}

export interface LogRow extends Pick<StoredMessage, 'id' | 'port' | 'time' | 'direction' | 'seq' | 'type'> {
  readonly summary: string;
}

export interface LogMessage extends LogRow, Pick<StoredMessage, 'dayId' | 'journalSeq'> {
  readonly fields: readonly DecodedField[];
  /** FIX with bars for its delimiters, or BOE in hexadecimal. */
  readonly raw: string;
}

export interface LogQuery {
  readonly dayId: number;
  readonly port?: number;
  /** Words that must all be in the message, in any case. */
  readonly search: string;
  readonly heartbeats: boolean;
  readonly offset: number;
  readonly limit: number;
}

export const SELECT_MESSAGES = `SELECT m.id, p.name AS port, time, day_id AS dayId, journal_seq AS journalSeq, direction, seq, type, bytes, decoded, note
  FROM port_messages m JOIN ports p ON p.id = m.port`;

export const HEARTBEATS: readonly string[] = ['Heartbeat', 'Test Request'];

const HAYSTACK = `lower(concat_ws(' ', type, note, replace(coalesce(decoded, CAST(bytes AS TEXT)), char(1), '|')))`;

/** How many rows one turn of the event loop looks through. Matching goes on between turns. */
const SLICE = 2000;

/** Newest first. */
export async function searchLog(
  db: Db,
  { dayId, port, search, heartbeats, offset, limit }: LogQuery,
): Promise<LogRow[]> {
  const words = search.split(/\s+/).filter(Boolean);
  const slice = db
    .prepare<unknown[], number>(
      `SELECT id FROM port_messages WHERE id BETWEEN ? AND ? AND port = coalesce(?, port)
        AND (? OR type NOT IN (${HEARTBEATS.map((type) => `'${type}'`).join()}))
        ${words.map(() => `AND instr(${HAYSTACK}, lower(?))`).join(' ')} ORDER BY id DESC`,
    )
    .pluck();
  const [first, last] = idsOfDay(db, dayId);
  const ids: number[] = [];
  for (let to = last; to >= first && ids.length < offset + limit; to -= SLICE) {
    ids.push(...slice.all(Math.max(first, to - SLICE + 1), to, port ?? null, Number(heartbeats), ...words));
    await setImmediate();
  }
  const rows = db.prepare<[string], StoredMessage>(
    `${SELECT_MESSAGES} WHERE m.id IN (SELECT value FROM json_each(?)) ORDER BY m.id DESC`,
  );
  return rows.all(JSON.stringify(ids.slice(offset, offset + limit))).map(rowOf);
}

export function rowOf(stored: StoredMessage): LogRow {
  const { fields, raw, dayId: _, journalSeq, ...row } = decode(stored);
  return row;
}

export function readMessage(db: Db, id: number): LogMessage | undefined {
  const stored = db.prepare<[number], StoredMessage>(`${SELECT_MESSAGES} WHERE m.id = ?`).get(id);
  return stored && decode(stored);
}

/** A day's messages are the rows from one id to another. */
export function idsOfDay(db: Db, dayId: number): [first: number, last: number] {
  const end = (which: string): number | undefined =>
    db.prepare<[number], number>(`SELECT ${which}(id) FROM port_messages WHERE day_id = ?`).pluck().get(dayId);
  return [end('min') ?? 1, end('max') ?? 0];
}

export function decode({ bytes, decoded, note, ...row }: StoredMessage): LogMessage {
  const fields = decodeFields(bytes, decoded);
  const raw =
    decoded === null
      ? readable(bytes.toString('latin1')).replaceAll(SOH, '|')
      : bytes.toString('hex').replace(/..(?!$)/g, '$& ');
  return { ...row, fields, raw, summary: [note, summarize(fields)].filter(Boolean).join(' · ') };
}
