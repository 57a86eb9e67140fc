import type { FileRecord } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';

const BATCH_SIZE = 1_000;

/** A stable sort in a temporary database, which SQLite spills to disk, so that a file of any size can be sorted. */
export async function* sortByTime(batches: Batches): Batches {
  const { default: Database } = await import('better-sqlite3');
  const db = new Database('');
  try {
    db.exec('PRAGMA journal_mode = OFF; CREATE TABLE records (time INTEGER, json TEXT)');
    const insert = db.prepare('INSERT INTO records VALUES (?, ?)');
    const insertAll = db.transaction((batch: readonly FileRecord[]) => {
      for (const { time, ...rest } of batch) insert.run(time ?? null, JSON.stringify(rest));
    });
    for await (const batch of batches) insertAll(batch);

    const sorted = db.prepare<[], { time: bigint | null; json: string }>('SELECT * FROM records ORDER BY time, rowid');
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
