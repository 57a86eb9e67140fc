// The symbol list's work off the matching thread.
import { writeFile } from 'node:fs/promises';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { readDatabase } from '../../../store/database.ts';
import type { VenueName } from '../../../store/journal.ts';
import { type Circular, circularOf } from './circular.ts';
import { type Listing, listingsOn } from './listings.ts';
import { commandsOf, type ListPlan, planList } from './plan.ts';
import { type ListSource, readSymbolList } from './read.ts';

/** Which list: a venue's, as it will stand on a day. */
export interface ListAt {
  readonly databasePath: string;
  readonly venue: VenueName;
  readonly day: Day;
}

export interface Preview extends ListPlan {
  readonly warnings: readonly string[];
}

export interface Found {
  readonly listed: number;
  readonly eligible: number;
  readonly matching: number;
  readonly rows: readonly Listing[];
}

const FOUND_ROWS = 1_000;

export async function plan(job: ListAt & ListSource): Promise<{ preview: Preview; commands: string }> {
  const { rows, warnings } = await readSymbolList(job);
  return { preview: { ...planList(read(job), rows), warnings }, commands: commandsOf(rows) };
}

export function find(job: ListAt & { readonly search: string }): Found {
  const listings = read(job);
  const matching = listings.filter(({ symbol }) => symbol.startsWith(job.search));
  const eligible = listings.filter((listing) => listing.eligible).length;
  return { listed: listings.length, eligible, matching: matching.length, rows: matching.slice(0, FOUND_ROWS) };
}

export async function writeCircular(
  job: ListAt & { readonly circular: Circular; readonly target: string },
): Promise<void> {
  const listings = read(job);
  if (!listings.some(({ eligible }) => eligible)) {
    throw new Refusal(`No listed symbol is in the Program on ${job.day}. Import the symbol list first.`);
  }
  await writeFile(job.target, await circularOf(job.circular, listings));
}

function read({ databasePath, venue, day }: ListAt): Listing[] {
  const db = readDatabase(databasePath);
  try {
    return db.transaction(() => listingsOn(db, venue, day))();
  } finally {
    db.close();
  }
}
