import { Engine, RULEBOOKS } from '../../engine/index.ts';
import type { Db } from '../store/database.ts';
import { StoreFault } from '../store/faults.ts';
import type { Journal, JournalEntry, TradingDay } from '../store/journal.ts';
import { loadSnapshot } from '../store/snapshots.ts';

export interface Recovered {
  readonly engine: Engine;
  readonly lastTime: string;
  /** The first command whose events today's engine does not reproduce, if there is one. */
  readonly divergesAt: number | undefined;
}

/** The engine as the journal left it: the day's snapshot, then every command after it. */
export function recover(db: Db, journal: Journal, day: TradingDay): Recovered {
  const snapshot = loadSnapshot(db, day.id);
  const engine = snapshot ? Engine.restore(snapshot) : new Engine(RULEBOOKS[day.rulebook]);
  let divergesAt: number | undefined;
  let last: JournalEntry | undefined;
  try {
    for (last of journal.entries(day.id, Math.max(0, engine.seq - 1))) {
      // The snapshot's own command is read only to show that the journal reaches it.
      if (last.seq === engine.seq) continue;
      if (last.seq !== engine.seq + 1) throw damaged(db, day, `lacks command ${engine.seq + 1}`);
      if (JSON.stringify(engine.apply(last.command)) !== JSON.stringify(last.events)) divergesAt ??= last.seq;
    }
  } catch (error) {
    throw error instanceof SyntaxError ? damaged(db, day, `cannot be read past command ${engine.seq}`) : error;
  }
  if ((last?.seq ?? 0) !== engine.seq) throw damaged(db, day, `lacks command ${engine.seq}`);
  return { engine, lastTime: last?.command.time ?? day.openedAt, divergesAt };
}

function damaged(db: Db, day: TradingDay, fault: string): StoreFault {
  return new StoreFault(
    `${db.name} is damaged: the journal of ${day.day} ${fault}. It has been left as it is. ` +
      'Run "rpi-console restore" to bring back a backup.',
  );
}
