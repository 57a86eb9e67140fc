import type { ReactNode } from 'react';
import type { Alert } from '../../app/features/surveillance/alerts.ts';
import type { Evidence } from '../../app/features/surveillance/finding.ts';
import { formatCount, plural, timeOfDay } from '../kit/format.ts';
import { episodesOf } from './episodes.ts';

const MOST_STRIPS = 3;
/** A mark's two ends, down the strip. A mark with no side crosses the line. */
const EXTENTS = { buy: [2, 15], sell: [15, 28], unknown: [8, 22] } as const;

/** A picture of the evidence, which the list below gives in words. An alert with no times or counts has none. */
export function Pattern({ alert }: { readonly alert: Alert }): ReactNode {
  const { kind, evidence, thresholds } = alert;
  if (kind === 'retail-priority') return <DailyOrders evidence={evidence} limit={thresholds.priorityOrders ?? 0} />;
  const episodes = episodesOf(evidence);
  if (episodes.length === 0) return null;
  const more = episodes.length - MOST_STRIPS;
  return (
    <figure className="pattern" aria-label="The pattern">
      {episodes.slice(0, MOST_STRIPS).map(({ from, to, lengthMs, marks }) => (
        <div key={from}>
          <svg height="30" role="img" aria-label={`${plural(marks.length, 'mark')} from ${timeOfDay(from)}`}>
            <line className="axis" x1="0" x2="100%" y1="15" y2="15" />
            {marks.map(({ line, afterMs, side }) => {
              const x = `${lengthMs > 0 ? 0.5 + (99 * afterMs) / lengthMs : 50}%`;
              const [top, bottom] = EXTENTS[side ?? 'unknown'];
              return <line key={line} className={`mark-${side ?? 'unknown'}`} x1={x} x2={x} y1={top} y2={bottom} />;
            })}
          </svg>
          <small>
            <span>{timeOfDay(from)}</span>
            <span>{timeOfDay(to)}</span>
          </small>
        </div>
      ))}
      <figcaption>
        Each line of evidence in time: buys above, sells below.
        {more > 0 && ` ${plural(more, 'later run')} not drawn.`}
      </figcaption>
    </figure>
  );
}

function DailyOrders({
  evidence,
  limit,
}: {
  readonly evidence: readonly Evidence[];
  readonly limit: number;
}): ReactNode {
  const days = evidence.flatMap(({ text, orders }) => (orders === undefined ? [] : [{ text, orders }]));
  if (days.length === 0) return null;
  const top = 1.05 * Math.max(limit, ...days.map(({ orders }) => orders));
  const levelOf = (orders: number): string => `${100 - (100 * orders) / top}%`;
  const slot = 100 / Math.max(days.length, 10);
  return (
    <figure className="pattern" aria-label="The pattern">
      <svg height="64" role="img" aria-label={`Orders on each of ${plural(days.length, 'day')}`}>
        {days.map(({ text, orders }, at) => (
          <rect key={text} x={`${at * slot}%`} width={`${0.8 * slot}%`} y={levelOf(orders)} height="100%">
            <title>{text}</title>
          </rect>
        ))}
        <line className="limit" x1="0" x2="100%" y1={levelOf(limit)} y2={levelOf(limit)} />
      </svg>
      <figcaption>Orders on each day that had any. The dashed line is the limit of {formatCount(limit)}.</figcaption>
    </figure>
  );
}
