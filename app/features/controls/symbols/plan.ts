import { sha256 } from '../../../store/sha256.ts';
import { differences, type Listing, type ListingSetting, listingOf } from './listings.ts';
import type { ListRow } from './read.ts';

/** A preview shows this many rows: the bad ones first, then the changes. */
const PREVIEW_ROWS = 1_000;

type Effect = 'fault' | 'change' | 'add' | 'none';

export interface PlannedRow extends Partial<Listing> {
  readonly line: number;
  readonly effect: Effect;
  readonly note: string;
}

export interface ListPlan {
  readonly counts: Readonly<Record<Effect, number>>;
  /** Symbols that are listed and not in the file. They stay as they are. */
  readonly absent: number;
  readonly rows: readonly PlannedRow[];
  /** Of the commands, so that what is imported is what was previewed. */
  readonly fingerprint: string;
}

const WAS: Readonly<Record<ListingSetting, (listing: Listing) => string>> = {
  tick: ({ tick }) => `The tick was ${tick}.`,
  roundLot: ({ roundLot }) => `The round lot was ${roundLot}.`,
  eligible: ({ eligible }) =>
    eligible ? 'Leaves the Program, so its RPI interest is cancelled.' : 'Joins the Program.',
};

export function commandsOf(rows: readonly ListRow[]): string {
  return JSON.stringify(rows.map(({ command }) => command));
}

/** What a file would do to the list. */
export function planList(listings: readonly Listing[], rows: readonly ListRow[]): ListPlan {
  const listed = new Map(listings.map((listing) => [listing.symbol, listing]));
  const planned = rows.map(({ line, command, fault }): PlannedRow => {
    if (fault) return { line, symbol: command.symbol, effect: 'fault', note: fault };
    const was = listed.get(command.symbol);
    if (!was) return { line, ...listingOf(command), effect: 'add', note: '' };
    const changed = differences(was, command);
    const { tick = was.tick, roundLot = was.roundLot, eligible = was.eligible } = command;
    const note = changed.map((key) => WAS[key](was)).join(' ');
    return { line, symbol: was.symbol, tick, roundLot, eligible, effect: note ? 'change' : 'none', note };
  });
  const { fault = [], change = [], add = [], none = [] } = Object.groupBy(planned, ({ effect }) => effect);
  return {
    counts: { fault: fault.length, change: change.length, add: add.length, none: none.length },
    absent: listed.size - change.length - none.length,
    rows: (fault.length > 0 ? fault : [...change, ...add, ...none]).slice(0, PREVIEW_ROWS),
    fingerprint: sha256(commandsOf(rows)),
  };
}
