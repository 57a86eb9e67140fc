import type { ReactNode } from 'react';
import type { SymbolRow } from '../../app/features/market/board.ts';
import type { RliChange } from '../../app/features/market/recent.ts';
import { type Hours, timeOnMs } from '../../app/features/market/vocabulary.ts';
import { SIDES, type Side } from '../../engine/commands.ts';
import { type Store, useStore } from '../api/store.ts';
import { SIDE_NAMES } from '../trading/words.ts';
import { clockTime, formatDuration } from './times.ts';

interface TimelineProps {
  readonly totals: SymbolRow;
  /** Newest first. */
  readonly changes: readonly RliChange[];
  /** Whether the day has earlier changes than these, in which case the picture starts where they do. */
  readonly isPartial: boolean;
  readonly hours: Store<Hours>;
}

/** Each side's time on, as spans along the day. */
export function Timeline({ totals, changes, isPartial, hours: store }: TimelineProps): ReactNode {
  const hours = useStore(store);
  const earliest = changes.at(-1);
  const fromMs = isPartial && earliest ? Date.parse(earliest.time) : hours.fromMs;
  const lengthMs = Math.max(1, hours.toMs - fromMs);
  return (
    <div className="rli-timeline">
      {SIDES.map((side) => (
        <div key={side} className="rli-lane">
          <strong className={side}>{SIDE_NAMES[side]}</strong>
          <svg
            viewBox="0 0 1 1"
            preserveAspectRatio="none"
            role="img"
            aria-label={`When the ${side} side was on`}
            className={side}
          >
            <path d={spansOf(changes, side, (ms) => (ms - fromMs) / lengthMs)} />
          </svg>
          <span>On for {formatDuration(timeOnMs(totals[side], hours))}</span>
        </div>
      ))}
      <div className="rli-axis muted">
        <span>{clockTime(fromMs)}</span>
        <span>{clockTime(hours.toMs)}</span>
      </div>
    </div>
  );
}

/** A path in the unit square, with one box for each change that left the side on. */
function spansOf(changes: readonly RliChange[], side: Side, xOf: (ms: number) => number): string {
  const edges = changes.map(({ time }) => xOf(Date.parse(time)));
  return changes
    .map((change, at) =>
      change.side === side || change.side === 'both' ? `M${edges[at]} 0H${edges[at - 1] ?? 1}V1H${edges[at]}Z` : '',
    )
    .join('');
}
