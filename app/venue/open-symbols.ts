import type { Db } from '../store/database.ts';
import { openingCommandOf, standingSymbols } from '../store/opening-commands.ts';
import { Backlog } from './backlog.ts';
import type { Venue } from './venue.ts';

/** A day opens with its first few symbols. This gives the rest of a long list their opening commands, in slices. */
export function openSymbolsInSlices(venue: Venue, db: Db): void {
  const unopened = new Backlog(venue, (symbol, { submit }) => {
    const command = venue.engine.symbol(symbol) ? undefined : openingCommandOf(db, venue.day.venue, symbol);
    if (command) submit(command, 'system');
    return 0;
  });
  let dayId: number | undefined;

  function findUnopened(): void {
    if (dayId === venue.day.id) return;
    dayId = venue.day.id;
    const opened = new Set(venue.engine.symbols());
    unopened.clear();
    unopened.add(standingSymbols(db, venue.day.venue).filter((symbol) => !opened.has(symbol)));
  }

  findUnopened();
  venue.onEntry(findUnopened);
  venue.onRollback(() => {
    dayId = undefined;
    findUnopened();
  });
}
