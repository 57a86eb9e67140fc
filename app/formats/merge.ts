import { Cursor } from './common/cursor.ts';
import { interleave } from './common/interleave.ts';
import type { Format } from './common/options.ts';
import type { FileRecord } from './common/records.ts';
import type { Batches } from './input/detected-file.ts';

export interface Stream {
  readonly format: Format;
  readonly batches: Batches;
  /** Its place among the files as they were named. */
  readonly named: number;
}

/**
 * Merges files by time. Each keeps its own order. Records with no time yet come first, in the order that their files
 * were named, since nothing else orders them.
 */
export function mergeByTime(streams: readonly Stream[]): Batches {
  return interleave(
    streams.map(({ batches }) => batches),
    (record, index, other, otherIndex) => {
      const [time, otherTime] = [record.time ?? -1n, other.time ?? -1n];
      if (time !== otherTime) return time < otherTime;
      const [stream, otherStream] = [streams[index] as Stream, streams[otherIndex] as Stream];
      const rank = rankOf(stream, record) - rankOf(otherStream, other);
      return rank === 0 ? time < 0n && stream.named < otherStream.named : rank < 0;
    },
  );
}

/** At one instant: what an order meets, then the order, then what the venue published because of it. */
function rankOf({ format }: Stream, record: FileRecord): number {
  if (format === 'events' || format.startsWith('pitch')) return 2;
  if (record.kind !== 'command') return record.kind === 'market' ? 0 : 1;
  return 'id' in record.command || 'ids' in record.command ? 1 : 0;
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
