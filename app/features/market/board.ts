import type { SymbolStatus } from '../../../engine/commands.ts';
import { type Decimal, formatPrice, type Price } from '../../../engine/price.ts';
import type { BookView, SymbolView } from '../../../engine/views.ts';
import type { LiveEngine } from '../../venue/venue.ts';
import { rliClockOf } from './checkpoint.ts';
import type { SymbolStats } from './day-stats.ts';
import type { LiveDay } from './live-stats.ts';
import { BOOK_DEPTH, type Hours, type RliClock } from './vocabulary.ts';

/** Bounds the work for one answer, here and on the screen. */
const MAX_ROWS = 500;

export interface SymbolRow {
  readonly symbol: string;
  readonly status: SymbolStatus;
  readonly bid: Price | null;
  readonly ask: Price | null;
  /** The time of the last away quote. */
  readonly quotedMs: number | null;
  readonly stale: boolean;
  readonly last: Price | null;
  readonly volume: number;
  readonly retailVolume: number;
  /** Dollars. */
  readonly improvement: Decimal;
  readonly buy: RliClock;
  readonly sell: RliClock;
}

/** How much of the market a screen has seen. It holds for one trading day. */
export interface Cursor {
  readonly dayId: number;
  readonly revision: number;
  /** A sweep that is under way: the revision when it began, and how far down the list it has come. */
  readonly sweep?: { readonly beganAt: number; readonly place: number };
}

export interface BoardDelta {
  readonly cursor: Cursor;
  readonly rows: readonly SymbolRow[];
  readonly hasMore: boolean;
  readonly hours: Hours;
  readonly isClosed: boolean;
  /** By the host's clock. */
  readonly nowMs: number;
}

export interface LiveBook extends BookView {
  readonly cursor: Cursor;
  /** The last command that it reflects. */
  readonly seq: number;
  readonly totals: SymbolRow;
}

/**
 * The symbols that have changed since `seen`; all of them, if that was another day. More than a page are sent in one
 * sweep through the list, so that every symbol has its turn however busy the others are.
 */
export function boardDelta({ dayId, stats }: LiveDay, engine: LiveEngine, nowMs: number, seen?: Cursor): BoardDelta {
  const { revision, sweep }: Cursor = seen?.dayId === dayId ? seen : { dayId, revision: 0 };
  const beganAt = sweep?.beganAt ?? stats.revision;
  const rows: SymbolRow[] = [];
  let place = sweep?.place ?? 0;
  for (const ofSymbol of stats.symbols.values().drop(place)) {
    const view = ofSymbol.revision > revision && engine.symbol(ofSymbol.symbol);
    if (view) rows.push(rowOf(view, ofSymbol));
    place++;
    if (rows.length === MAX_ROWS) break;
  }
  return {
    cursor: rows.length === MAX_ROWS ? { dayId, revision, sweep: { beganAt, place } } : { dayId, revision: beganAt },
    rows,
    // What changed behind a sweep is still to be sent.
    hasMore: rows.length === MAX_ROWS || beganAt < stats.revision,
    hours: stats.hours(nowMs),
    isClosed: stats.isClosed,
    nowMs,
  };
}

/** `null` for a symbol that has had no quote or order today. */
export function liveBook(
  { dayId, stats }: LiveDay,
  engine: LiveEngine,
  symbol: string,
  seen?: Cursor,
): LiveBook | 'unchanged' | null {
  const ofSymbol = stats.symbols.get(symbol);
  if (!ofSymbol) return null;
  if (seen?.dayId === dayId && seen.revision === ofSymbol.revision) return 'unchanged';
  const book = engine.book(symbol, BOOK_DEPTH);
  const cursor = { dayId, revision: ofSymbol.revision };
  return book ? { ...book, cursor, seq: stats.seq, totals: rowOf(book, ofSymbol) } : null;
}

function rowOf({ symbol, status, nbbo, stale }: SymbolView, { quotedMs, trades, rli }: SymbolStats): SymbolRow {
  const { last, volume, retailVolume, improvement } = trades;
  const [buy, sell] = [rliClockOf(rli.buy), rliClockOf(rli.sell)];
  return {
    symbol,
    status,
    ...nbbo,
    quotedMs,
    stale,
    last,
    volume,
    retailVolume,
    improvement: formatPrice(improvement),
    buy,
    sell,
  };
}
