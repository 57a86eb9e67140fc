import type uPlot from 'uplot';
import type { ChartSeries, QuotePoint, TradePoint } from '../../app/features/investigation/timeline/chart.ts';
import type { DepthSample } from '../../app/features/investigation/timeline/depth.ts';
import { DOLLAR, type Price } from '../../engine/price.ts';

/** A place on the axis, with the quote and the book that were in force there. */
export interface ChartPoint {
  readonly x: number;
  readonly seq: number;
  readonly quote?: QuotePoint;
  readonly depth?: DepthSample;
  readonly trade?: TradePoint;
}

/** Quotes, trades and depth on one axis. Dollars as floating point serve only to place pixels. */
export interface Plotted {
  /** The axis is of epoch milliseconds if every point has a time, and otherwise of steps. */
  readonly isTimed: boolean;
  readonly points: readonly ChartPoint[];
  readonly data: uPlot.AlignedData;
}

export interface Span<Value> {
  readonly from: number;
  readonly to: number;
  readonly value: Value;
}

export function plot({ quotes, trades }: ChartSeries, samples: readonly DepthSample[]): Plotted {
  const own = [...quotes, ...trades].sort((a, b) => a.seq - b.seq);
  const hasTimes = own.every(({ ms }) => ms !== null);
  // The axis begins with the symbol's first quote, trade or order, and not with the records.
  const firstSeq = Math.min(own[0]?.seq ?? Infinity, samples.find(({ levels }) => levels.length > 0)?.seq ?? Infinity);
  const all = [...own, ...samples.filter(({ seq }) => seq >= firstSeq)].sort((a, b) => a.seq - b.seq);
  const times = all.flatMap(({ ms }) => ms ?? []);
  const isTimed = hasTimes && times[0] !== times.at(-1);
  let [x, quote, depth]: [number, QuotePoint?, DepthSample?] = [(isTimed && times[0]) || 0];
  const points = all.map((point): ChartPoint => {
    // A log's clock may step back, and an axis may not.
    x = Math.max(x, (isTimed ? point.ms : point.seq) ?? x);
    if ('rli' in point) quote = point;
    else if ('levels' in point) depth = point;
    return { x, seq: point.seq, quote, depth, trade: 'price' in point ? point : undefined };
  });
  const column = (priceOf: (point: ChartPoint) => Price | null | undefined): (number | null)[] =>
    points.map(priceOf).map((price) => (price == null ? null : price / DOLLAR));
  return {
    isTimed,
    points,
    data: [
      points.map((point) => point.x),
      column((point) => point.quote?.ask),
      column((point) => point.quote?.bid),
      column((point) => point.trade?.price),
    ],
  };
}

/** The runs of the axis over which something stayed the same. One that lasts to the end has no `to`. */
export function spansOf<Value>({ points }: Plotted, read: (point: ChartPoint) => Value | undefined): Span<Value>[] {
  const starts = points.filter((point, at) => at === 0 || read(point) !== read(points[at - 1] as ChartPoint));
  return starts.flatMap((point, at) => {
    const value = read(point);
    return value ? { from: point.x, to: starts[at + 1]?.x ?? Infinity, value } : [];
  });
}

/** The prices to show: those of the quotes and trades, and of the member's orders unless they lie far from these. */
export function priceRange({ points }: Plotted, low: number | null, high: number | null): [number, number] {
  const samples = [...new Set(points.flatMap(({ depth }) => depth ?? []))];
  const own = samples.flatMap((sample) => sample.own.flatMap(({ price, reach = price }) => [price, reach]));
  const near = Math.max((high ?? 0) - (low ?? 0), (high ?? 0) * 0.002);
  const prices = own
    .map((price) => price / DOLLAR)
    .filter((price) => low === null || high === null || (price >= low - near && price <= high + near))
    .concat(low ?? [], high ?? []);
  if (prices.length === 0) return [0, 1];
  const [least, most] = [Math.min(...prices), Math.max(...prices)];
  // Room for the RLI's strips, and some height for a price that never moved.
  const margin = Math.max((most - least) * 0.1, most * 0.0002);
  return [least - margin, most + margin];
}
