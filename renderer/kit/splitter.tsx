import './splitter.css';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { useRemembered } from './remembered.ts';

const STEP_PX = 24;

const AXES = {
  columns: { template: 'gridTemplateColumns', at: 'clientX', keys: ['ArrowLeft', 'ArrowRight'], leastPx: 300 },
  rows: { template: 'gridTemplateRows', at: 'clientY', keys: ['ArrowUp', 'ArrowDown'], leastPx: 110 },
} as const;

interface SplitterProps {
  /** The key under which the grid's proportions are remembered. Splitters of one grid and axis share it. */
  readonly layoutKey: string;
  /** The panel before the gap. */
  readonly label: string;
  readonly between: keyof typeof AXES;
  /** The column or row that it follows, from 1. */
  readonly after?: number;
  /** The grid lines between which it runs the other way, if it does not cross the whole grid. */
  readonly span?: string;
}

/**
 * Makes a gap in its parent, a CSS grid, movable by pointer and arrow keys. Enter or a double click gives the style
 * sheet's sizes back. It takes no cell, so put it after the panels.
 */
export function Splitter({ layoutKey, label, between, after = 1, span }: SplitterProps): ReactNode {
  const { template, at, keys, leastPx } = AXES[between];
  const handle = useRef<HTMLHRElement>(null);
  const drag = useRef<{ from: number; sizes: number[] }>(undefined);
  const [sizes, setSizes] = useRemembered<number[] | null>(`panels.${layoutKey}.${between}`, null);
  const [percent, setPercent] = useState(50);

  useLayoutEffect(() => {
    const grid = handle.current?.parentElement;
    if (!grid) return undefined;
    grid.style[template] = sizes?.map((size) => `minmax(0, ${size}fr)`).join(' ') ?? '';
    const measured = trackSizes(grid, template);
    setPercent(Math.round((100 * sum(measured.slice(0, after))) / sum(measured)) || 0);
    return () => {
      grid.style[template] = '';
    };
  }, [sizes, template, after]);

  const measure = (): number[] => trackSizes(handle.current?.parentElement, template);

  function move(from: readonly number[], px: number): void {
    const [before = 0, behind = 0] = from.slice(after - 1);
    const moved = Math.max(Math.min(0, leastPx - before), Math.min(px, Math.max(0, behind - leastPx)));
    setSizes(from.toSpliced(after - 1, 2, before + moved, behind - moved));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const px = { [keys[0]]: -STEP_PX, [keys[1]]: STEP_PX, Home: -Infinity, End: Infinity }[event.key];
    if (event.key === 'Enter') setSizes(null);
    else if (px === undefined || event.altKey) return;
    else move(measure(), px);
    event.preventDefault();
  }

  function onPointerDown(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from: event[at], sizes: measure() };
  }

  const own = `${after} / ${after + 1}`;
  return (
    <hr
      ref={handle}
      className={`splitter between-${between}`}
      style={between === 'columns' ? { gridColumn: own, gridRow: span } : { gridRow: own, gridColumn: span }}
      tabIndex={0}
      title="Drag or use the arrow keys to resize. Double-click or press Enter to reset."
      aria-label={`Resize ${label}`}
      aria-orientation={between === 'columns' ? 'vertical' : 'horizontal'}
      aria-valuenow={percent}
      onKeyDown={onKeyDown}
      onDoubleClick={() => setSizes(null)}
      onPointerDown={onPointerDown}
      onPointerMove={(event) => drag.current && move(drag.current.sizes, event[at] - drag.current.from)}
      onLostPointerCapture={() => (drag.current = undefined)}
    />
  );
}

/** In pixels, which is how a browser reports a grid's tracks once it has laid them out. */
function trackSizes(
  grid: Element | null | undefined,
  template: (typeof AXES)[keyof typeof AXES]['template'],
): number[] {
  return grid ? getComputedStyle(grid)[template].split(' ').map(Number.parseFloat) : [];
}

const sum = (sizes: readonly number[]): number => sizes.reduce((total, size) => total + size, 0);
