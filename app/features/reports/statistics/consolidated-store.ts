import { type Db, readDatabase } from '../../../store/database.ts';
import type { ConsolidatedDay } from './consolidated.ts';

/** The figures that were imported into the console's database at `path`. */
export function consolidatedIn(path: string): ConsolidatedDay[] {
  const db = readDatabase(path);
  try {
    const rows = db.prepare<[], Omit<ConsolidatedDay, 'madeUp'> & { madeUp: number }>(
      `SELECT day, volume, inside_size AS insideSize, effective_spread AS effectiveSpread,
         midpoint_volume AS midpointVolume, lit_volume AS litVolume, made_up AS madeUp
       FROM consolidated_days ORDER BY day`,
    );
    return rows.all().map((row) => ({ ...row, madeUp: row.madeUp === 1 }));
  } finally {
    db.close();
  }
}

/** A day that is given again is replaced whole. */
export function keepConsolidated(db: Db, days: readonly ConsolidatedDay[]): void {
  const insert = db.prepare(
    `INSERT OR REPLACE INTO consolidated_days
     VALUES (@day, @volume, @insideSize, @effectiveSpread, @midpointVolume, @litVolume, @madeUp)`,
  );
  for (const day of days) insert.run({ ...day, madeUp: Number(day.madeUp) });
}
