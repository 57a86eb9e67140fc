import { Engine, RULEBOOKS } from '../../engine/index.ts';
import { StoreError } from '../runtime/store-error.ts';
import type { Db } from '../store/database.ts';
import type { Journal, JournalEntry, TradingDay } from '../store/journal.ts';
import { savedSnapshots } from '../store/snapshots.ts';

/** Where in the journal a snapshot was made, and how large it is. */
export interface SnapshotPoint {
  readonly dayId: number;
  readonly seq: number;
  readonly restingOrders: number;
}

export interface Recovered {
  readonly engine: Engine;
  readonly startedFrom: SnapshotPoint;
  readonly lastTime: string;
  /** The first command whose events today's engine does not reproduce, if there is one. */
  readonly divergesAt: number | undefined;
}

/** The engine as the journal left it: the day's snapshot, then every command after it, up to `lastSeq`. */
export function recover(db: Db, journal: Journal, day: TradingDay, lastSeq = Number.POSITIVE_INFINITY): Recovered {
  const { engine, restingOrders } = restoreLatest(db, journal, day);
  const startedFrom = { dayId: day.id, seq: engine.seq, restingOrders };
  let divergesAt: number | undefined;
  let last: JournalEntry | undefined;
  try {
    for (last of journal.entries(day.id, Math.max(0, engine.seq - 1))) {
      // The snapshot's own command is read only to show that the journal reaches it.
      if (last.seq === engine.seq) continue;
      if (last.seq !== engine.seq + 1) throw damaged(db, day, `lacks command ${engine.seq + 1}`);
      if (JSON.stringify(engine.apply(last.command)) !== JSON.stringify(last.events)) divergesAt ??= last.seq;
      if (last.seq >= lastSeq) break;
    }
  } catch (error) {
    throw error instanceof SyntaxError ? damaged(db, day, `cannot be read past command ${engine.seq}`) : error;
  }
  if ((last?.seq ?? 0) !== engine.seq) throw damaged(db, day, `lacks command ${engine.seq}`);
  return { engine, startedFrom, lastTime: last?.command.time ?? day.openedAt, divergesAt };
}

function restoreLatest(db: Db, journal: Journal, day: TradingDay): { engine: Engine; restingOrders: number } {
  for (const snapshot of savedSnapshots(db, day.id)) {
    try {
      return { engine: Engine.restore(snapshot, journal.entries(day.id)), restingOrders: snapshot.orders.length };
    } catch {
      // Another version made it. An earlier snapshot, or the journal alone, restores the day as well.
    }
  }
  return { engine: new Engine(RULEBOOKS[day.rulebook]), restingOrders: 0 };
}

function damaged(db: Db, day: TradingDay, fault: string): StoreError {
  return new StoreError(
    `${db.name} is damaged: the journal of ${day.day} ${fault}. It has been left as it is. ` +
      'Run "rpi-console restore" to bring back a backup.',
  );
}
