import { Cursor } from './common/cursor.ts';
import type { Format } from './common/options.ts';
import type { FileRecord } from './common/records.ts';
import type { Batches } from './input/detected-file.ts';

export interface Stream {
  readonly format: Format;
  readonly batches: Batches;
}

interface Lane {
  readonly format: Format;
  readonly cursor: Cursor<FileRecord>;
}

/** Merges files by time. Each keeps its own order, and records with no time yet come first. */
export async function* mergeByTime(streams: readonly Stream[]): Batches {
  let lanes = streams.map(({ format, batches }): Lane => ({ format, cursor: new Cursor(batches) }));
  try {
    while (lanes.length > 0) {
      for (const { cursor } of lanes) await cursor.fill();
      lanes = lanes.filter(({ cursor }) => cursor.head);
      const batch: FileRecord[] = [];
      while (lanes.length > 0) {
        const { cursor } = lanes.reduce((first, lane) => (goesBefore(lane, first) ? lane : first));
        batch.push(cursor.head as FileRecord);
        cursor.advance();
        if (!cursor.head) break;
      }
      yield batch;
    }
  } finally {
    for (const { cursor } of lanes) await cursor.close();
  }
}

function goesBefore(lane: Lane, other: Lane): boolean {
  const [time, otherTime] = [lane.cursor.head?.time ?? -1n, other.cursor.head?.time ?? -1n];
  return time === otherTime ? rankOf(lane) < rankOf(other) : time < otherTime;
}

/** At one instant: what an order meets, then the order, then what the venue published because of it. */
function rankOf({ format, cursor: { head } }: Lane): number {
  if (format === 'events' || format.startsWith('pitch')) return 2;
  return head?.kind === 'market' || (head?.kind === 'command' && !('id' in head.command)) ? 0 : 1;
}

/** Places each line of a file of events after the command whose number it carries. */
export async function* placeEvents(batches: Batches, events: Batches): Batches {
  const cursor = new Cursor(events);
  let seq = 0;
  const isDue = (event: FileRecord): boolean => event.kind !== 'recorded' || (event.seq ?? 0) <= seq;
  try {
    for await (const batch of batches) {
      const placed: FileRecord[] = [];
      for (const record of batch) {
        placed.push(record);
        if (record.kind === 'command') seq++;
        for (
          let event = cursor.head ?? (await cursor.fill());
          event && isDue(event);
          event = cursor.head ?? (await cursor.fill())
        ) {
          placed.push({ ...event, time: record.time });
          cursor.advance();
        }
      }
      yield placed;
    }
    for (let event = await cursor.fill(); event; event = await cursor.fill()) {
      yield [event];
      cursor.advance();
    }
  } finally {
    await cursor.close();
  }
}
