import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { type Db, SYNC_PRAGMAS } from '../../store/database.ts';
import type { HostContext } from '../../venue/feature.ts';

/** How long one transaction goes on deleting. Its commit adds about as much again. */
const SLICE_MS = 3;
/** Between transactions, so that matching has most of the thread. */
const REST_MS = 6;
const ROWS_A_STEP = 100;
const PAGES_A_STEP = 16;
const INCREMENTAL = 2;

/**
 * A sealed message also stays in the database while its member can ask for it again: until the port's numbering
 * restarts, and for as long as it is owed. So does the latest of all, or SQLite would give its id to another.
 */
const IS_REMOVABLE = `NOT owed AND id < (SELECT max(id) FROM port_messages)
  AND NOT (direction = 'out' AND run >= coalesce((SELECT run FROM port_sessions s WHERE s.port = port_messages.port), 1))`;

/** Sealed days that have rows left to remove. It may read many rows, so it belongs in a worker. */
export function daysWithRemovableRows(db: Db): number[] {
  return db
    .prepare<[], number>(
      `SELECT day_id FROM sealed_days d WHERE EXISTS (SELECT 1 FROM journal WHERE day_id = d.day_id)
         OR EXISTS (SELECT 1 FROM port_messages WHERE day_id = d.day_id AND ${IS_REMOVABLE})`,
    )
    .pluck()
    .all();
}

/** Deletes a sealed day's rows and gives their pages back, in transactions too short for matching to notice. */
export async function removeRows({ db, venue }: HostContext, dayId: number, signal: AbortSignal): Promise<void> {
  const steps = stepsOfRemoval(db, dayId);
  const slice = (): boolean => {
    const end = performance.now() + SLICE_MS;
    while (!steps.next().done) if (performance.now() >= end) return true;
    return false;
  };
  while (await venue.transact(slice)) await sleep(REST_MS, undefined, { signal });
}

// From the last row back, with the pages returned as they come free: SQLite searches its free list for each one.
function* stepsOfRemoval(db: Db, dayId: number): Generator<void> {
  const entries = db.prepare(
    `DELETE FROM journal WHERE day_id = @dayId
       AND seq > (SELECT max(seq) FROM journal WHERE day_id = @dayId) - ${ROWS_A_STEP}`,
  );
  while (entries.run({ dayId }).changes > 0) yield returnPages(db);

  const end = (which: string): number =>
    db.prepare<[number], number>(`SELECT ${which}(id) FROM port_messages WHERE day_id = ?`).pluck().get(dayId) ?? 0;
  const messages = db.prepare(`DELETE FROM port_messages WHERE id > ? AND id <= ? AND +day_id = ? AND ${IS_REMOVABLE}`);
  for (let [first, last] = [end('min'), end('max')]; last >= first; last -= ROWS_A_STEP) {
    messages.run(last - ROWS_A_STEP, last, dayId);
    yield returnPages(db);
  }

  while (shrinksAsItGoes(db) && pragma(db, 'freelist_count') > 0) yield returnPages(db);
}

function returnPages(db: Db): void {
  db.exec(`PRAGMA incremental_vacuum(${PAGES_A_STEP})`);
}

export function shrinksAsItGoes(db: Db): boolean {
  return pragma(db, 'auto_vacuum') === INCREMENTAL;
}

/**
 * A database made by version 1.0 reuses free pages but cannot give them back, until it has been rewritten once. That
 * holds the thread, so it is for when the console stops, and only once a good part of the file is free.
 */
export function rewriteIfDue(db: Db): void {
  if (shrinksAsItGoes(db) || 4 * pragma(db, 'freelist_count') < pragma(db, 'page_count')) return;
  // The console's own connection would make the copy in memory, and changing that would drop its temporary triggers.
  const own = new Database(db.name, { fileMustExist: true });
  try {
    for (const setting of [...SYNC_PRAGMAS, 'temp_store = FILE', 'auto_vacuum = INCREMENTAL']) own.pragma(setting);
    own.exec('VACUUM');
  } finally {
    own.close();
  }
}

function pragma(db: Db, name: string): number {
  return db.pragma(name, { simple: true }) as number;
}
