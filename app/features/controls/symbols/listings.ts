// The symbol list as the store has it. It only reads, so a worker's connection will do.
import type { SymbolCommand } from '../../../../engine/commands.ts';
import { type Decimal, displayPrice, parsePrice } from '../../../../engine/price.ts';
import { FEED_SYMBOL } from '../../../protocol/pitch/codec.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import type { Db } from '../../../store/database.ts';
import type { VenueName } from '../../../store/journal.ts';
import { openingCommands } from '../../../store/opening-commands.ts';

export interface Listing {
  readonly symbol: string;
  readonly tick: Decimal;
  readonly roundLot: number;
  /** Whether it is in the Program. */
  readonly eligible: boolean;
}

export interface PendingList {
  readonly id: number;
  readonly effectiveDay: Day;
  readonly file: string;
  readonly importedBy: string;
  readonly symbols: number;
}

const SETTINGS = ['tick', 'roundLot', 'eligible'] as const;

export type ListingSetting = (typeof SETTINGS)[number];

export const NO_SYMBOL = 'is no symbol: one starts with a letter, and has at most 8 ASCII characters and no space.';

/** The ports and the feed must be able to carry it. */
export function isListable(symbol: string): boolean {
  return FEED_SYMBOL.test(symbol) && /^[A-Z]/.test(symbol);
}

/** With the engine's defaults for what the command leaves out. */
export function listingOf({ symbol, tick = '0.01', roundLot = 100, eligible = true }: SymbolCommand): Listing {
  const units = parsePrice(tick);
  return { symbol, tick: typeof units === 'number' ? displayPrice(units) : tick, roundLot, eligible };
}

export function differences(listing: Listing, command: SymbolCommand): ListingSetting[] {
  return SETTINGS.filter((key) => command[key] !== undefined && command[key] !== listing[key]);
}

/** In the order in which they take effect. */
export function pendingLists(db: Db, venue: VenueName): PendingList[] {
  return db
    .prepare<[string], PendingList>(
      `SELECT id, effective_day AS effectiveDay, file, imported_by AS importedBy, symbols
       FROM pending_symbol_lists WHERE venue = ? ORDER BY effective_day, id`,
    )
    .all(venue);
}

/** What the lists that take effect by `day` come to, a command for each symbol. */
export function pendingCommands(db: Db, venue: VenueName, day: Day): Map<string, SymbolCommand> {
  const lists = db
    .prepare<[string, string], string>(
      'SELECT commands FROM pending_symbol_lists WHERE venue = ? AND effective_day <= ? ORDER BY effective_day, id',
    )
    .pluck()
    .all(venue, day);
  const merged = new Map<string, SymbolCommand>();
  for (const command of lists.flatMap((json): SymbolCommand[] => JSON.parse(json))) {
    const earlier = merged.get(command.symbol);
    merged.set(command.symbol, earlier ? { ...earlier, ...command } : command);
  }
  return merged;
}

/** The list as it will stand on `day`, which is today or later, in order of symbol. */
export function listingsOn(db: Db, venue: VenueName, day: Day): Listing[] {
  const commands = new Map<string, SymbolCommand>();
  for (const command of [...openingCommands(db, venue), ...pendingCommands(db, venue, day).values()]) {
    if (command.type === 'symbol') commands.set(command.symbol, { ...commands.get(command.symbol), ...command });
  }
  return Array.from(commands.values(), listingOf).sort((a, b) => (a.symbol < b.symbol ? -1 : 1));
}
