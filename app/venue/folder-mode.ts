import { rmSync } from 'node:fs';
import { z } from 'zod';
import { Refusal } from '../runtime/refusal.ts';
import { type Db, databasePath, openDatabase } from '../store/database.ts';
import { Setting } from '../store/settings.ts';
import type { Mode } from './feature.ts';

const folderState = z.enum(['new', 'live', 'demo-unfinished', 'demo']);

function stateOf(db: Db): Setting<z.infer<typeof folderState>> {
  return new Setting(db, 'folder', folderState, 'new');
}

/** Longer than any weekend or closing of the market. */
const USUAL_LONGEST_STOP_DAYS = 10;

/** After a stop of more days than this, an operator must confirm the date. 0, as in an upgraded folder, never asks. */
export function longestStopSetting(db: Db): Setting<number> {
  return new Setting(db, 'clock.longestStopDays', z.int(), 0);
}

/** Opens the folder's database for `mode`. A folder is live or demo for life, so made-up data never joins real. */
export function claimFolder(dataDir: string, mode: Mode): { db: Db; isNewDemo: boolean } {
  const db = openDatabase(dataDir);
  try {
    const state = stateOf(db).get();
    if (state === mode) return { db, isNewDemo: false };
    if (state === 'new') {
      db.transaction(() => {
        stateOf(db).set(mode === 'live' ? 'live' : 'demo-unfinished');
        if (mode === 'live') longestStopSetting(db).set(USUAL_LONGEST_STOP_DAYS);
      })();
      return { db, isNewDemo: mode === 'demo' };
    }
    if (mode === 'live') throw new Refusal(`${dataDir} holds the demo market. Choose another folder for real data.`);
    if (state === 'live') throw new Refusal(`${dataDir} holds real data, so the demo market cannot use it.`);
  } catch (error) {
    db.close();
    throw error;
  }
  // A demo whose first start was cut short holds no user's data, so it is made again.
  db.close();
  rmSync(databasePath(dataDir));
  return claimFolder(dataDir, mode);
}

export function markDemoSeeded(db: Db): void {
  stateOf(db).set('demo');
}
