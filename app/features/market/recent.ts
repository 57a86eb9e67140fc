import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Command } from '../../../engine/commands.ts';
import type { RliEvent, TradeEvent } from '../../../engine/events.ts';
import type { Journal, JournalEntry } from '../../store/journal.ts';
import { BREAKS, fillList, rliList, tradeList } from './journal-index.ts';
import type { LiveDay } from './live-stats.ts';
import type { Attribution } from './vocabulary.ts';

const ENTRIES_PER_SLICE = 250;

/** An event as a row of a list. `key` is unique within the day. */
type Listed<Event> = Event & { readonly key: string; readonly time: string };

export type TapeRow = Listed<TradeEvent> & { readonly broken?: Attribution };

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
  /** Whether the rows stand in for all that were seen, as on a new day, and are not only the newer ones. */
  readonly isWhole: boolean;
}

export interface TapeQuery extends RecentQuery {
  readonly symbol?: string;
  readonly member?: string;
}

/** The latest trades of the whole market, or of a symbol, a member or both. */
export async function tape(
  today: LiveDay,
  journal: Journal,
  breaks: ReadonlyMap<string, Attribution>,
  { symbol, member, limit, seen }: TapeQuery,
): Promise<Recent<TapeRow>> {
  const { index } = today;
  const { seq } = today.stats;
  const seenSeq = seenSeqOf(today, seen);
  // A break changes a row that has already been sent.
  const afterSeq = seenSeq !== undefined && index.latest(BREAKS, seenSeq, 1).length === 0 ? seenSeq : undefined;
  const seqs =
    member === undefined
      ? index.latest(tradeList(symbol), afterSeq ?? 0, limit)
      : await memberTradeSeqs(today, { member, symbol, limit }, afterSeq ?? 0);
  const isWanted = (trade: TradeEvent): boolean =>
    trade.symbol === (symbol ?? trade.symbol) &&
    (member === undefined || trade.takerMember === member || trade.makerMember === member);
  return recent(
    today,
    journal,
    { seq, seqs, limit, isWhole: afterSeq === undefined },
    ({ events, command: { time } }) =>
      events.flatMap((event, at) =>
        event.type === 'trade' && isWanted(event)
          ? { ...event, key: `${event.seq}.${at}`, time, broken: breaks.get(event.tradeId) }
          : [],
      ),
  );
}

/** Leaves out what is traded while it reads, which the next answer brings. */
async function memberTradeSeqs(
  { index, stats: { seq: lastSeq } }: LiveDay,
  { member, symbol, limit }: TapeQuery & { readonly member: string },
  afterSeq: number,
): Promise<number[]> {
  const inSymbol = new Set<number>();
  if (symbol !== undefined) {
    for await (const slice of index.scan(tradeList(symbol), afterSeq)) for (const seq of slice) inSymbol.add(seq);
  }
  const found = new Set<number>();
  for await (const slice of index.scan(fillList(member), afterSeq)) {
    for (const seq of slice) if (seq <= lastSeq && (symbol === undefined || inSymbol.has(seq))) found.add(seq);
    if (found.size >= limit) break;
  }
  return [...found];
}

export function rliHistory(
  today: LiveDay,
  journal: Journal,
  query: RecentQuery & { symbol: string },
): Promise<Recent<RliChange>> {
  const { limit } = query;
  const afterSeq = seenSeqOf(today, query.seen);
  const seqs = today.index.latest(rliList(query.symbol), afterSeq ?? 0, limit);
  return recent(
    today,
    journal,
    { seq: today.stats.seq, seqs, limit, isWhole: afterSeq === undefined },
    ({ events, command }) => {
      const traded = events.some((event) => event.type === 'trade');
      return events.flatMap((event, at) =>
        event.type === 'rli' && event.symbol === query.symbol
          ? { ...event, key: `${event.seq}.${at}`, time: command.time, cause: command, traded }
          : [],
      );
    },
  );
}

function seenSeqOf({ dayId }: LiveDay, seen: RecentQuery['seen']): number | undefined {
  return seen?.dayId === dayId ? seen.seq : undefined;
}

async function recent<Row>(
  { dayId }: LiveDay,
  journal: Journal,
  { seq, seqs, limit, isWhole }: { seq: number; seqs: readonly number[]; limit: number; isWhole: boolean },
  rowsOf: (entry: JournalEntry) => Row[],
): Promise<Recent<Row>> {
  const rows: Row[] = [];
  for (const [at, each] of seqs.entries()) {
    if (rows.length >= limit) break;
    if (at > 0 && at % ENTRIES_PER_SLICE === 0) await nextTurn();
    for (const entry of journal.page(dayId, each - 1, 1)) rows.push(...rowsOf(entry).slice(-limit).reverse());
  }
  return { dayId, seq, rows: rows.slice(0, limit), isWhole };
}
