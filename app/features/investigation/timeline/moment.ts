import type { Engine, OrderView, Price, QuoteView, RliSide, SymbolStatus } from '../../../../engine/index.ts';
import type { MarketDataBook } from '../../../formats/market-data/book.ts';
import { kindOf } from '../../../runtime/wording.ts';
import { inputText, outcomeText } from '../input/describe.ts';
import { type Filter, fillsOf, isoTime } from '../input/steps.ts';
import { type Books, SHOWN_DEPTH } from './checkpoints.ts';
import type { TapeRow } from './tape.ts';
import type { Timeline } from './timeline.ts';

const TAPE_ROWS = 300;
const MESSAGE_ROWS = 200;
const MESSAGE_BLOCKS = 40;
const NO_QUOTE: QuoteView = { bid: null, ask: null };

/** A resting order, or a price level where the data has no orders. */
export interface BookRow {
  readonly key: string;
  readonly order?: string;
  readonly member?: string;
  readonly kind: string;
  readonly price: Price | null;
  readonly qty: number;
  readonly reach?: Price | null;
  /** Why it cannot trade now. */
  readonly ineligible?: string | null;
}

interface BookState {
  readonly status: SymbolStatus;
  readonly nbbo: QuoteView;
  readonly rli: RliSide;
  /** In priority, to `SHOWN_DEPTH`. */
  readonly bids: readonly BookRow[];
  readonly asks: readonly BookRow[];
}

/** All that the cursor drives, in one piece, so that no panel can be at another moment than the rest. */
export interface Moment extends BookState {
  readonly seq: number;
  readonly time: string | null;
  readonly symbol: string;
  readonly tape: readonly TapeRow[];
}

export interface MessageRow {
  readonly seq: number;
  readonly time: string | null;
  readonly text: string;
  readonly outcome: string;
  /** Whose command it is, and who traded in it. */
  readonly members: readonly string[];
}

/** The book comes from `books`, which may be a timeline of that symbol alone. */
export function momentAt(timeline: Timeline, seq: number, symbol: string, member?: string, books = timeline): Moment {
  const [latest] = timeline.blocks.walk(seq, 'back', {}, 2);
  return {
    seq,
    time: isoTime(latest?.time),
    symbol,
    ...bookAt(books.cursor.after(seq), symbol),
    tape: timeline.tape.upTo(seq, { symbol, member }, TAPE_ROWS),
  };
}

export function bookAt({ engine, market }: Books, symbol: string): BookState {
  return market ? feedBook(market, symbol) : engineBook(engine, symbol);
}

/** The latest commands or feed messages up to `seq`, newest first. */
export function messagesAt({ blocks }: Timeline, seq: number, filter: Filter): MessageRow[] {
  const steps = blocks.walk(seq, 'back', filter, MESSAGE_BLOCKS).take(MESSAGE_ROWS);
  return Array.from(steps, (step) => ({
    seq: step.seq,
    time: isoTime(step.time),
    text: inputText(step),
    outcome: outcomeText(step),
    members: [
      ...new Set([step.member, ...fillsOf(step.events).flatMap((fill) => [fill.takerMember, fill.makerMember])]),
    ].filter((member) => member !== undefined),
  }));
}

export function bookRow(order: OrderView): BookRow {
  const { id, member, ranked, leaves, reach, ineligible, entered } = order;
  const kind = entered.retail
    ? 'Retail'
    : entered.rpi
      ? kindOf(entered).replace(' Order', '')
      : SHORT_KINDS[entered.peg ?? order.interest];
  return { key: id, order: id, member, kind: kind ?? '', price: ranked, qty: leaves, reach, ineligible };
}

const SHORT_KINDS: Readonly<Record<string, string>> = {
  displayed: 'Displayed',
  hidden: 'Hidden',
  primary: 'Primary peg',
  midpoint: 'Midpoint peg',
  'midpoint-inside': 'Midpoint peg',
  supplemental: 'Supplemental',
};

function engineBook(engine: Engine, symbol: string): BookState {
  const {
    status = 'trading',
    nbbo = NO_QUOTE,
    rli = 'none',
    bids = [],
    asks = [],
  } = engine.book(symbol, SHOWN_DEPTH) ?? {};
  return { status, nbbo, rli, bids: bids.map(bookRow), asks: asks.map(bookRow) };
}

function feedBook(market: MarketDataBook, symbol: string): BookState {
  const [orders, levels] = [market.orders(symbol), market.depth(symbol, SHOWN_DEPTH)];
  const rows = (side: 'bids' | 'asks'): BookRow[] =>
    orders[side].length > 0
      ? orders[side]
          .slice(0, SHOWN_DEPTH)
          .map(({ id, member, price, qty }) => ({ key: id, order: id, member, kind: 'Displayed', price, qty }))
      : levels[side].map(({ price, qty }) => ({ key: String(price), kind: 'Level', price, qty }));
  return {
    status: market.status(symbol),
    nbbo: market.quote(symbol),
    rli: market.rli(symbol),
    bids: rows('bids'),
    asks: rows('asks'),
  };
}
