import type { Command, MarketCommand, MemberCommand, RmoCommand, SymbolCommand } from '../../engine/commands.ts';
import type { Db, Statement } from './database.ts';
import type { VenueName } from './journal.ts';

/** A setting that outlives its day. Each day's journal opens with these. */
export type OpeningCommand = RmoCommand | SymbolCommand | MemberCommand | MarketCommand;

/** In place of a venue, for what a change of rulebook must not undo: a closed market, the collar, a block or a limit. */
const EVERY_VENUE = '*';

/** Keeps what stands of an accepted command for later days. Any but `rmo` changes only the fields that it has. */
export function keepOpeningCommand(db: Db, venue: VenueName, command: Command): void {
  if (command.type === 'rmo') keep(db, venue, command.member, command);
  else if (command.type === 'member') keep(db, EVERY_VENUE, command.member, command);
  else if (command.type === 'market') keep(db, EVERY_VENUE, '', command);
  else if (command.type === 'symbol') {
    // Bands and staleness are of the day's own quotes. A short-sale price test lasts into the next day.
    const { lowerBand, upperBand, stale, ...standing } = command;
    const { type: _type, time: _time, symbol, ...settings } = standing;
    const isForToday = (lowerBand ?? upperBand ?? stale) !== undefined && JSON.stringify(settings) === '{}';
    if (!isForToday) keep(db, venue, symbol, standing);
  }
}

/** Each symbol of a long list runs both, and preparing one costs far more than running it. */
const prepared = new WeakMap<Db, Record<'keep' | 'symbol', Statement>>();

function statementsOf(db: Db): Record<'keep' | 'symbol', Statement> {
  const kept = "iif(type = 'rmo', excluded.command, json_patch(command, excluded.command))";
  const statements = prepared.get(db) ?? {
    // A day's opening repeats what stands, and that must cost no write.
    keep: db.prepare(
      `INSERT INTO standing_commands VALUES (?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET command = ${kept} WHERE command <> ${kept}`,
    ),
    symbol: db
      .prepare("SELECT command FROM standing_commands WHERE venue = ? AND type = 'symbol' AND subject = ?")
      .pluck(),
  };
  prepared.set(db, statements);
  return statements;
}

function keep(db: Db, venue: string, subject: string, command: OpeningCommand): void {
  statementsOf(db).keep.run(venue, command.type, subject, JSON.stringify({ ...command, time: undefined }));
}

/** The symbols' commands come last. `mostSymbols` keeps only the first of those. */
export function openingCommands(db: Db, venue: VenueName, mostSymbols = -1): OpeningCommand[] {
  const select = (condition: string, limit: number): OpeningCommand[] =>
    db
      .prepare<[string, string, number], string>(
        `SELECT command FROM standing_commands WHERE venue IN (?, ?) AND ${condition} ORDER BY type, subject LIMIT ?`,
      )
      .pluck()
      .all(venue, EVERY_VENUE, limit)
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
  const json = statementsOf(db).symbol.get(venue, symbol);
  return typeof json === 'string' ? JSON.parse(json) : undefined;
}
