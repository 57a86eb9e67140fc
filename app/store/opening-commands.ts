import type { RmoCommand, SymbolCommand } from '../../engine/commands.ts';
import type { Db } from './database.ts';
import type { VenueName } from './journal.ts';

/** A setting that outlives its day. Each day's journal opens with these. */
export type OpeningCommand = RmoCommand | SymbolCommand;

/** Keeps a command for the venue's later days. A `symbol` command changes only the fields that it has. */
export function keepOpeningCommand(db: Db, venue: VenueName, command: OpeningCommand): void {
  db.prepare(
    `INSERT INTO standing_commands VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE
     SET command = iif(type = 'symbol', json_patch(command, excluded.command), excluded.command)`,
  ).run(
    venue,
    command.type,
    command.type === 'rmo' ? command.member : command.symbol,
    JSON.stringify({ ...command, time: undefined }),
  );
}

/** The symbols' commands come last. `mostSymbols` keeps only the first of those. */
export function openingCommands(db: Db, venue: VenueName, mostSymbols = -1): OpeningCommand[] {
  const select = (condition: string, limit: number): OpeningCommand[] =>
    db
      .prepare<[string, number], string>(
        `SELECT command FROM standing_commands WHERE venue = ? AND ${condition} ORDER BY type, subject LIMIT ?`,
      )
      .pluck()
      .all(venue, limit)
      .map((json) => JSON.parse(json));
  return [...select("type < 'symbol'", -1), ...select("type = 'symbol'", mostSymbols)];
}

/** The symbols that each of the venue's days opens with. */
export function standingSymbols(db: Db, venue: VenueName): string[] {
  return db
    .prepare<[string], string>("SELECT subject FROM standing_commands WHERE venue = ? AND type = 'symbol' ORDER BY 1")
    .pluck()
    .all(venue);
}

export function openingCommandOf(db: Db, venue: VenueName, symbol: string): SymbolCommand | undefined {
  const json = db
    .prepare<[string, string], string>(
      "SELECT command FROM standing_commands WHERE venue = ? AND type = 'symbol' AND subject = ?",
    )
    .pluck()
    .get(venue, symbol);
  return json === undefined ? undefined : JSON.parse(json);
}
