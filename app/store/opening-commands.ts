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

export function openingCommands(db: Db, venue: VenueName): OpeningCommand[] {
  return db
    .prepare<[string], string>('SELECT command FROM standing_commands WHERE venue = ? ORDER BY type, subject')
    .pluck()
    .all(venue)
    .map((json) => JSON.parse(json));
}
