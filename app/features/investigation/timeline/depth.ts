import type { Side } from '../../../../engine/commands.ts';
import type { Price } from '../../../../engine/price.ts';
import { NANOS_PER_MS } from '../../../runtime/time/instant.ts';
import type { Range } from './chart.ts';
import { type BookRow, bookAt } from './moment.ts';
import type { Timeline } from './timeline.ts';

const SAMPLES = 200;
const LEVELS = 25;

/** The shares that rest at one price, hidden ones included. */
export interface DepthLevel {
  readonly side: Side;
  readonly price: Price;
  readonly qty: number;
  /** For a member's own: the furthest that any of them can step up. */
  readonly reach?: Price;
}

/** The book after step `seq`. */
export interface DepthSample {
  readonly seq: number;
  readonly ms: number | null;
  readonly levels: readonly DepthLevel[];
  /** The chosen member's part. */
  readonly own: readonly DepthLevel[];
}

/**
 * One symbol's book at even steps through a range, or at every step of a short one. They are made on demand, so that
 * reading costs nothing more, and one at a time, so that the caller can answer other questions in between.
 */
export function* depthSamples(timeline: Timeline, range: Range, member?: string): Generator<DepthSample> {
  const { symbol, firstSeq } = range;
  const lastSeq = Math.min(range.lastSeq, timeline.totals.steps);
  const reader = timeline.newReader();
  const stride = Math.max(1, Math.ceil((lastSeq - firstSeq) / SAMPLES));
  for (let seq = firstSeq - 1, due = firstSeq; seq < lastSeq; due = Math.min(due + stride, lastSeq)) {
    // A checkpoint that lies on the way is the book with nothing to play.
    const checkpoint = reader.checkpointUpTo(due);
    const isOnTheWay = checkpoint > seq && due < lastSeq;
    seq = isOnTheWay ? checkpoint : due;
    const { bids, asks } = bookAt(isOnTheWay ? reader.before(seq + 1) : reader.after(seq), symbol);
    const own = (rows: readonly BookRow[]): BookRow[] => rows.filter((row) => member && row.member === member);
    const [latest] = timeline.blocks.walk(seq, 'back', {}, 2);
    yield {
      seq,
      ms: latest?.time === undefined ? null : Number(latest.time / NANOS_PER_MS),
      levels: [...levelsOf(bids, 'buy'), ...levelsOf(asks, 'sell')].map(({ reach, ...level }) => level),
      own: [...levelsOf(own(bids), 'buy'), ...levelsOf(own(asks), 'sell')],
    };
  }
}

function levelsOf(rows: readonly BookRow[], side: Side): DepthLevel[] {
  const furthest = side === 'buy' ? Math.max : Math.min;
  const byPrice = [...Map.groupBy(rows, ({ price }) => price)].slice(0, LEVELS);
  return byPrice.flatMap(([price, orders]) => {
    const reaches = orders.flatMap(({ reach }) => reach ?? []);
    const qty = orders.reduce((sum, order) => sum + order.qty, 0);
    return price === null ? [] : { side, price, qty, reach: reaches.length > 0 ? furthest(...reaches) : undefined };
  });
}
