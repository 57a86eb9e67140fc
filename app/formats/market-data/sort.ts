import type { Nanos } from '../../runtime/time/instant.ts';
import type { Row } from '../cells/row.ts';
import type { FileRecord } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import { readRows } from '../tables/rows.ts';
import type { Table } from '../tables/table.ts';

const BATCH_SIZE = 1_000;

/** As much of a record as tells whether a file is in time order. A stream is one symbol on one venue. */
export interface Mark {
  readonly stream: string;
  time(): Nanos | undefined;
}

export type Marks = AsyncIterable<readonly Mark[]>;

/** Vendors list one symbol's day after another's. A first pass tells whether this file must be sorted to be played. */
export function inTimeOrder(read: () => Batches, marks: () => Marks): Pick<DetectedFile, 'read' | 'peek'> {
  let mustSort: boolean | undefined;
  return {
    peek: read,
    async *read() {
      mustSort ??= await startsOver(marks());
      yield* mustSort ? sortByTime(read()) : read();
    },
  };
}

/** `streamKeys` are the columns that name a stream. */
export function marksOfRows(
  table: Table,
  streamKeys: readonly string[],
  timeOf: (row: Row) => Nanos | undefined,
): Marks {
  const keys = streamKeys.filter((key) => table.columns.has(key));
  return readRows(table, (row, batch: Mark[]) => {
    batch.push({ stream: keys.map((key) => row.cell(key)).join(), time: () => timeOf(row) });
  });
}

async function startsOver(marks: Marks): Promise<boolean> {
  let last: Mark | undefined;
  for await (const batch of marks) {
    for (const mark of batch) {
      if (last && mark.stream !== last.stream) {
        const [before, time] = [last.time(), mark.time()];
        if (before !== undefined && time !== undefined && time < before) return true;
      }
      last = mark;
    }
  }
  return false;
}

/**
 * A stable sort in a temporary database, which SQLite spills to disk, so that a file of any size can be sorted. Each
 * stream keeps its own order, since a cancel must follow its order whatever their clocks say.
 */
async function* sortByTime(batches: Batches): Batches {
  const { default: Database } = await import('better-sqlite3');
  const db = new Database('');
  try {
    db.exec('PRAGMA journal_mode = OFF; CREATE TABLE records (place INTEGER, time INTEGER, json TEXT)');
    const insert = db.prepare('INSERT INTO records VALUES (?, ?, ?)');
    const clocks = new Map<string | undefined, Nanos>();
    const insertAll = db.transaction((batch: readonly FileRecord[]) => {
      for (const record of batch) {
        const { time, ...rest } = record;
        const stream = streamOf(record);
        const clock = clocks.get(stream) ?? 0n;
        const place = time !== undefined && time > clock ? time : clock;
        if (stream !== undefined) clocks.set(stream, place);
        insert.run(place, time ?? null, JSON.stringify(rest));
      }
    });
    for await (const batch of batches) insertAll(batch);

    const sorted = db.prepare<[], { time: bigint | null; json: string }>(
      'SELECT time, json FROM records ORDER BY place, rowid',
    );
    let batch: FileRecord[] = [];
    for (const { time, json } of sorted.safeIntegers().iterate()) {
      if (batch.push({ ...JSON.parse(json), time: time ?? undefined }) < BATCH_SIZE) continue;
      yield batch;
      batch = [];
    }
    yield batch;
  } finally {
    db.close();
  }
}

/** A trade leaves the book alone, so it may go wherever its time puts it. */
function streamOf(record: FileRecord): string | undefined {
  if (record.kind !== 'market' || record.change.type === 'trade' || record.change.type === 'none') return undefined;
  const { change } = record;
  return `${'symbols' in change ? change.symbols : change.symbol} ${'venue' in change ? change.venue : ''}`;
}
