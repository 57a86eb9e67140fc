// Membership's work off the matching thread.
import { writeFileSync } from 'node:fs';
import type { Day, Nanos } from '../../../runtime/time/instant.ts';
import { readDatabase } from '../../../store/database.ts';
import { membersCsv, representationsCsv, rosterCsv } from '../exports/csv.ts';
import { type View, viewOf } from '../records/store.ts';
import { type ImportPlan, planImport } from '../roster/plan.ts';
import { type RosterSource, readRoster } from '../roster/read.ts';

export { writeArchive } from '../exports/archive.ts';

const LISTS = { members: membersCsv, representations: representationsCsv, roster: rosterCsv };

export interface ListJob {
  readonly databasePath: string;
  readonly now: Nanos;
  readonly list: keyof typeof LISTS;
  /** The day that a roster is as of. */
  readonly on: Day;
  readonly target: string;
}

export function writeList({ databasePath, now, list, on, target }: ListJob): void {
  writeFileSync(
    target,
    reading(databasePath, now, (view) => LISTS[list](view, on)),
  );
}

export async function plan(job: RosterSource & Pick<ListJob, 'databasePath' | 'now'>): Promise<ImportPlan> {
  const roster = await readRoster(job);
  return reading(job.databasePath, job.now, (view) => planImport(view, roster));
}

function reading<Result>(databasePath: string, now: Nanos, read: (view: View) => Result): Result {
  const db = readDatabase(databasePath);
  try {
    return db.transaction(() => read(viewOf(db, now)))();
  } finally {
    db.close();
  }
}
