import type { ColumnKind, Value } from '../runtime/parquet/table.ts';
import { type RowGroup, TableReader } from '../runtime/parquet/table-reader.ts';
import type { SealedDay } from './sealed-days.ts';

/** A row of `port_messages`, with its port's name. `owed` is left out: it changes, and is no part of the record. */
export interface SealedMessage {
  readonly id: number;
  readonly port: number;
  readonly dayId: number;
  readonly journalSeq: number;
  readonly time: string;
  readonly direction: string;
  readonly run: number;
  readonly seq: number | null;
  readonly type: string;
  readonly bytes: Buffer;
  readonly decoded: string | null;
  readonly note: string | null;
  readonly portName: string;
}

/** In the order of the table's columns. */
export const MESSAGE_COLUMNS: Readonly<Record<keyof SealedMessage, ColumnKind>> = {
  id: 'long',
  port: 'int',
  dayId: 'int',
  journalSeq: 'long',
  time: 'text',
  direction: 'text',
  run: 'int',
  seq: 'long',
  type: 'text',
  bytes: 'bytes',
  decoded: 'text',
  note: 'text',
  portName: 'text',
};

/** The ids in a row group. */
export type IdRange = readonly [first: number, last: number];

export const EVERY_ID: IdRange = [0, Number.POSITIVE_INFINITY];

/** A sealed day's messages within `ids`, read a row group at a time. */
export function* sealedMessages(
  { folder, messageParts }: SealedDay,
  [first, last]: IdRange = EVERY_ID,
  order: 'oldest-first' | 'newest-first' = 'oldest-first',
): Generator<SealedMessage> {
  const inOrder = <Item>(items: readonly Item[]): readonly Item[] =>
    order === 'oldest-first' ? items : items.toReversed();
  for (const { firstId, lastId, file } of inOrder(messageParts)) {
    if (lastId < first || firstId > last) continue;
    const table = new TableReader<IdRange>(folder, file);
    for (const [at, { note }] of inOrder([...table.groups.entries()])) {
      if (note[1] < first || note[0] > last) continue;
      yield* inOrder(messagesIn(table.group(at))).filter(({ id }) => first <= id && id <= last);
    }
  }
}

function messagesIn(group: RowGroup): SealedMessage[] {
  const columns = Object.keys(MESSAGE_COLUMNS).map((name) => [name, group.column(name)] as const);
  return Array.from({ length: group.count }, (_, row) => {
    const message: Record<string, Value> = {};
    for (const [name, cells] of columns) message[name] = cells[row] ?? null;
    const { buffer, byteOffset, length } = message.bytes as Uint8Array;
    message.bytes = Buffer.from(buffer, byteOffset, length);
    return message as unknown as SealedMessage;
  });
}
