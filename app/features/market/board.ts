import type { SymbolStatus } from '../../../engine/commands.ts';
import { type Decimal, formatPrice, type Price } from '../../../engine/price.ts';
import type { BookView, SymbolView } from '../../../engine/views.ts';
import type { LiveEngine } from '../../venue/venue.ts';
import type { Ledger } from './day-stats.ts';
import type { Tally } from './tally.ts';
import { BOOK_DEPTH, type Hours, type RliClock } from './vocabulary.ts';

/** Keeps each answer, and the work that a screen does with it, short. */
const MAX_ROWS = 500;

export interface SymbolRow {
  readonly symbol: string;
  readonly status: SymbolStatus;
  readonly bid: Price | null;
  readonly ask: Price | null;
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
export function boardDelta(ledger: Ledger, engine: LiveEngine, nowMs: number, seen?: Cursor): BoardDelta {
  const { dayId } = ledger;
  const { revision, sweep }: Cursor = seen?.dayId === dayId ? seen : { dayId, revision: 0 };
  const beganAt = sweep?.beganAt ?? ledger.revision;
  const rows: SymbolRow[] = [];
  let place = sweep?.place ?? 0;
  for (const tally of ledger.tallies().drop(place)) {
    const view = tally.revision > revision && engine.symbol(tally.symbol);
    if (view) rows.push(rowOf(view, tally));
    place++;
    if (rows.length === MAX_ROWS) break;
  }
  return {
    cursor: rows.length === MAX_ROWS ? { dayId, revision, sweep: { beganAt, place } } : { dayId, revision: beganAt },
    rows,
    // What changed behind a sweep is still to be sent.
    hasMore: rows.length === MAX_ROWS || beganAt < ledger.revision,
    hours: ledger.hours(nowMs),
    isClosed: ledger.isClosed,
  };
}

/** `null` for a symbol that has had no quote or order today. */
export function liveBook(
  ledger: Ledger,
  engine: LiveEngine,
  symbol: string,
  seen?: Cursor,
): LiveBook | 'unchanged' | null {
  const tally = ledger.tally(symbol);
  if (!tally) return null;
  if (seen?.dayId === ledger.dayId && seen.revision === tally.revision) return 'unchanged';
  const book = engine.book(symbol, BOOK_DEPTH);
  const cursor = { dayId: ledger.dayId, revision: tally.revision };
  return book ? { ...book, cursor, seq: ledger.seq, totals: rowOf(book, tally) } : null;
}

function rowOf({ symbol, status, nbbo }: SymbolView, tally: Readonly<Tally>): SymbolRow {
  const { last, volume, retailVolume, improvement, buy, sell } = tally;
  return { symbol, status, ...nbbo, last, volume, retailVolume, improvement: formatPrice(improvement), buy, sell };
}
