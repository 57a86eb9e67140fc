import type { ReactNode } from 'react';
import type uPlot from 'uplot';
import type { DepthLevel } from '../../app/features/investigation/timeline/depth.ts';
import { DOLLAR, type Price } from '../../engine/price.ts';
import { formatCount, plural, priceText } from '../kit/format.ts';
import { RLI_NAMES } from '../trading/words.ts';
import type { ChartPoint, Plotted } from './chart-data.ts';

const NEAR_PX = 8;
const OWN_LISTED = 4;
const clock = new Intl.DateTimeFormat('en-GB', { timeZone: 'America/New_York', timeStyle: 'medium' });

export function clockOf(ms: number, withFraction: boolean): string {
  return withFraction ? `${clock.format(ms)}.${String(ms % 1_000).padStart(3, '0')}` : clock.format(ms);
}

/** What lies under the pointer. */
export interface Pointed {
  /** A trade if one is near, and otherwise the last change before the pointer. */
  readonly point: ChartPoint;
  readonly isTrade: boolean;
  readonly level?: DepthLevel;
  readonly isOnLeft: boolean;
}

export function pointedAt(chart: uPlot, { points }: Plotted, left: number, top: number): Pointed | undefined {
  const below = (price: Price): number => chart.valToPos(price / DOLLAR, 'y') - top;
  const nearest = <Item,>(items: readonly Item[], distanceOf: (item: Item) => number): Item | undefined =>
    items.filter((item) => distanceOf(item) <= NEAR_PX).sort((a, b) => distanceOf(a) - distanceOf(b))[0];
  const traded = nearest(points, ({ x, trade }) =>
    trade ? Math.hypot(chart.valToPos(x, 'x') - left, below(trade.price)) : Infinity,
  );
  const x = chart.posToVal(left, 'x');
  const point = traded ?? points.findLast((each) => each.x <= x) ?? points[0];
  const level = nearest(point?.depth?.levels ?? [], ({ price }) => Math.abs(below(price)));
  return point && { point, isTrade: traded !== undefined, level, isOnLeft: left < chart.over.clientWidth / 2 };
}

interface ChartTipProps {
  readonly pointed: Pointed;
  readonly isTimed: boolean;
  readonly member: string | undefined;
}

/** It keeps to the far side of the chart, so that it never hides what it tells of. */
export function ChartTip({ pointed: { point, isTrade, level, isOnLeft }, isTimed, member }: ChartTipProps): ReactNode {
  const { x, seq, quote, depth } = point;
  const trade = isTrade ? point.trade : undefined;
  const own = depth?.own ?? [];
  const lines = [
    quote && `${priceText(quote.bid)} × ${priceText(quote.ask)}, RLI ${RLI_NAMES[quote.rli]}`,
    trade &&
      `${trade.isBroken ? 'Broken: ' : ''}${plural(trade.qty, 'share')} ${trade.count > 1 ? `in ${plural(trade.count, 'trade')}, the last` : 'traded'} at ${priceText(trade.price)}`,
    trade?.ownQty && `${member} traded ${formatCount(trade.ownQty)} of them`,
    level && `${levelText(level)}${depth?.seq === seq ? '' : `, as of step ${formatCount(depth?.seq ?? 0)}`}`,
    ...own.slice(0, OWN_LISTED).map((each) => `${member}: ${levelText(each)}`),
    own.length > OWN_LISTED && `and ${plural(own.length - OWN_LISTED, 'more price')}`,
  ];
  return (
    <div className={`chart-tip ${isOnLeft ? 'at-right' : 'at-left'}`} role="tooltip">
      <strong>
        {isTimed && `${clockOf(x, true)} · `}step {formatCount(seq)}
      </strong>
      {lines.filter(Boolean).map((line) => (
        <div key={String(line)}>{line}</div>
      ))}
    </div>
  );
}

function levelText({ side, price, qty, reach }: DepthLevel): string {
  const range = reach === undefined ? '' : `, reach ${priceText(reach)}`;
  return `${formatCount(qty)} ${side === 'buy' ? 'bid' : 'offered'} at ${priceText(price)}${range}`;
}
