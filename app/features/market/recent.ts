import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command } from '../../../engine/commands.ts';
import type { RliEvent, TradeEvent } from '../../../engine/events.ts';
import type { Journal, JournalEntry } from '../../store/journal.ts';
import { rliList, tradeList } from './journal-index.ts';
import type { LiveDay } from './live-stats.ts';

const ENTRIES_PER_SLICE = 250;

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
export function tape(
  today: LiveDay,
  journal: Journal,
  query: RecentQuery & { symbol?: string },
): Promise<Recent<TapeRow>> {
  return recent(today, journal, tradeList(query.symbol), query, ({ events, command: { time } }) =>
    events.flatMap((event, at) =>
      event.type === 'trade' && event.symbol === (query.symbol ?? event.symbol)
        ? { ...event, key: `${event.seq}.${at}`, time }
        : [],
    ),
  );
}

export function rliHistory(
  today: LiveDay,
  journal: Journal,
  query: RecentQuery & { symbol: string },
): Promise<Recent<RliChange>> {
  return recent(today, journal, rliList(query.symbol), query, ({ events, command }) => {
    const traded = events.some((event) => event.type === 'trade');
    return events.flatMap((event, at) =>
      event.type === 'rli' && event.symbol === query.symbol
        ? { ...event, key: `${event.seq}.${at}`, time: command.time, cause: command, traded }
        : [],
    );
  });
}

async function recent<Row>(
  { dayId, stats: { seq }, index }: LiveDay,
  journal: Journal,
  list: string,
  { limit, seen }: RecentQuery,
  rowsOf: (entry: JournalEntry) => Row[],
): Promise<Recent<Row>> {
  const rows: Row[] = [];
  for (const [at, each] of index.latest(list, seen?.dayId === dayId ? seen.seq : 0, limit).entries()) {
    if (rows.length >= limit) break;
    if (at > 0 && at % ENTRIES_PER_SLICE === 0) await nextTurn();
    for (const entry of journal.page(dayId, each - 1, 1)) rows.push(...rowsOf(entry).slice(-limit).reverse());
  }
  return { dayId, seq, rows: rows.slice(0, limit) };
}
