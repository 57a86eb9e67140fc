import type { Command } from '../../../engine/commands.ts';
import type { RliEvent, TradeEvent } from '../../../engine/events.ts';
import type { Journal, JournalEntry } from '../../store/journal.ts';
import { type Ledger, rliList, tradeList } from './day-stats.ts';

/** An event as a row of a list. `key` is unique within the day. */
type Listed<Event> = Event & { readonly key: string; readonly time: string };

export type TapeRow = Listed<TradeEvent>;

export type RliChange = Listed<RliEvent> & {
  readonly cause: Command;
  /** Whether the command also made a trade. */
  readonly traded: boolean;
};

export interface RecentQuery {
  readonly limit: number;
  /** From the last answer, to be sent only what is newer. */
  readonly seen?: { readonly dayId: number; readonly seq: number };
}

export interface Recent<Row> {
  readonly dayId: number;
  readonly seq: number;
  /** Newest first. */
  readonly rows: readonly Row[];
}

/** A symbol's latest trades, or the whole market's. */
export function tape(ledger: Ledger, journal: Journal, query: RecentQuery & { symbol?: string }): Recent<TapeRow> {
  return recent(ledger, journal, tradeList(query.symbol), query, ({ events, command: { time } }) =>
    events.flatMap((event, at) =>
      event.type === 'trade' && event.symbol === (query.symbol ?? event.symbol)
        ? { ...event, key: `${event.seq}.${at}`, time }
        : [],
    ),
  );
}

export function rliHistory(
  ledger: Ledger,
  journal: Journal,
  query: RecentQuery & { symbol: string },
): Recent<RliChange> {
  return recent(ledger, journal, rliList(query.symbol), query, ({ events, command }) => {
    const traded = events.some((event) => event.type === 'trade');
    return events.flatMap((event, at) =>
      event.type === 'rli' && event.symbol === query.symbol
        ? { ...event, key: `${event.seq}.${at}`, time: command.time, cause: command, traded }
        : [],
    );
  });
}

function recent<Row>(
  { dayId, seq, index }: Ledger,
  journal: Journal,
  list: string,
  { limit, seen }: RecentQuery,
  rowsOf: (entry: JournalEntry) => Row[],
): Recent<Row> {
  const rows = index
    .latest(list, seen?.dayId === dayId ? seen.seq : 0, limit)
    .values()
    .flatMap((each) => journal.page(dayId, each - 1, 1))
    .flatMap((entry) => rowsOf(entry).reverse())
    .take(limit)
    .toArray();
  return { dayId, seq, rows };
}
