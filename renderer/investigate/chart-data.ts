import type uPlot from 'uplot';
import type { ChartSeries, QuotePoint } from '../../app/features/investigation/timeline/chart.ts';
import type { RliSide } from '../../engine/events.ts';
import { DOLLAR, type Price } from '../../engine/price.ts';

/** Quotes and trades on one axis. Dollars as floating point serve only to place pixels. */
export interface Plotted {
  /** The axis is of epoch milliseconds if every point has a time, and otherwise of steps. */
  readonly isTimed: boolean;
  readonly seqs: readonly number[];
  readonly xs: readonly number[];
  readonly rlis: readonly RliSide[];
  readonly data: uPlot.AlignedData;
}

export function plot({ quotes, trades }: ChartSeries): Plotted {
  const points = [...quotes, ...trades].sort((a, b) => a.seq - b.seq);
  const isTimed = points.every(({ ms }) => ms !== null) && points[0]?.ms !== points.at(-1)?.ms;
  let [x, quote]: [number, QuotePoint | undefined] = [0, undefined];
  const rows = points.map((point) => {
    // A log's clock may step back, and an axis may not.
    x = Math.max(x, (isTimed && point.ms) || point.seq);
    if ('rli' in point) quote = point;
    return { ...quote, x, seq: point.seq, price: 'price' in point ? point.price : null };
  });
  const dollars = (price: Price | null | undefined): number | null => (price == null ? null : price / DOLLAR);
  const xs = rows.map((row) => row.x);
  return {
    isTimed,
    xs,
    seqs: rows.map(({ seq }) => seq),
    rlis: rows.map(({ rli }) => rli ?? 'none'),
    data: [xs, ...(['ask', 'bid', 'price'] as const).map((key) => rows.map((row) => dollars(row[key])))],
  };
}

/** The runs over which the RLI was on for a side, as pairs of places on the axis. */
export function rliSpans({ xs, rlis }: Plotted, side: 'buy' | 'sell'): [from: number, to: number][] {
  const spans: [number, number][] = [];
  for (const [index, x] of xs.entries()) {
    if (rlis[index] !== side && rlis[index] !== 'both') continue;
    const [last, to] = [spans.at(-1), xs[index + 1] ?? x];
    if (last?.[1] === x) last[1] = to;
    else spans.push([x, to]);
  }
  return spans;
}
