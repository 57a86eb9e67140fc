import { readDatabase } from '../store/database.ts';
import { Journal, type TradingDay } from '../store/journal.ts';
import { saveSnapshotFile } from '../store/snapshots.ts';
import { recover, type SnapshotPoint } from './recovery.ts';

/** Recovers the day as a restart would, up to command `seq`, and saves the result. The live engine plays no part. */
export function makeSnapshot({ path, day, seq }: { path: string; day: TradingDay; seq: number }): SnapshotPoint {
  const db = readDatabase(path);
  try {
    const snapshot = recover(db, new Journal(db), day, seq).engine.snapshot();
    saveSnapshotFile(db, day.id, snapshot);
    return { dayId: day.id, seq: snapshot.seq, restingOrders: snapshot.orders.length };
  } finally {
    db.close();
  }
}
