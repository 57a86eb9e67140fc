import type { EngineSnapshot } from '../../engine/index.ts';
import type { Db } from './database.ts';
import { sha256 } from './sha256.ts';

/** Replaces the stored snapshot, and returns its size in characters. */
export function saveSnapshot(db: Db, dayId: number, seq: number, snapshot: EngineSnapshot): number {
  const state = JSON.stringify(snapshot);
  db.prepare('DELETE FROM snapshots').run();
  db.prepare('INSERT INTO snapshots VALUES (?, ?, ?, ?)').run(dayId, seq, state, sha256(state));
  return state.length;
}

/** A damaged snapshot counts as none, since the journal can stand in for it. */
export function loadSnapshot(db: Db, dayId: number): EngineSnapshot | undefined {
  const row = db
    .prepare<[number], { state: string; sha256: string }>('SELECT state, sha256 FROM snapshots WHERE day_id = ?')
    .get(dayId);
  return row && sha256(row.state) === row.sha256 ? JSON.parse(row.state) : undefined;
}
