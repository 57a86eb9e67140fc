import { Cursor } from './cursor.ts';

/** Merges streams, each in its own order. Of heads that `goesBefore` cannot tell apart, the earlier stream's is first. */
export async function* interleave<Item>(
  streams: readonly AsyncIterable<readonly Item[]>[],
  goesBefore: (item: Item, stream: number, other: Item, otherStream: number) => boolean,
): AsyncGenerator<Item[]> {
  const all = streams.map((batches, index) => ({ index, cursor: new Cursor(batches) }));
  let lanes = all;
  try {
    while (lanes.length > 0) {
      for (const { cursor } of lanes) if (!cursor.head) await cursor.fill();
      lanes = lanes.filter(({ cursor }) => cursor.head);
      const batch: Item[] = [];
      while (lanes.length > 0) {
        const { cursor } = lanes.reduce((first, lane) =>
          goesBefore(lane.cursor.head as Item, lane.index, first.cursor.head as Item, first.index) ? lane : first,
        );
        batch.push(cursor.head as Item);
        cursor.advance();
        if (!cursor.head) break;
      }
      yield batch;
    }
  } finally {
    for (const { cursor } of all) await cursor.close();
  }
}
