import { type ReactNode, type RefObject, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import uPlot from 'uplot';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Chart, type ChartOptions, themedAxis } from '../kit/chart.tsx';
import { Panel } from '../kit/panel.tsx';
import { colourOf } from '../kit/theme.ts';
import { type Plotted, plot, priceRange } from './chart-data.ts';
import { drawDepth, drawMarks, STRIP_PX } from './chart-drawing.ts';
import { ChartTip, clockOf, type Pointed, pointedAt } from './chart-tip.tsx';
import { go, type Moment, update, useCursor } from './cursor.ts';
import type { OpenInvestigation } from './open.ts';
import { Term } from './terms.tsx';

const DRAG_PX = 6;
const SECOND_STEPS = [
  0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1_800, 3_600, 7_200, 21_600, 86_400, 604_800,
  31_536_000,
];
const COUNT_STEPS = Array.from({ length: 10 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();

interface Drawn {
  readonly plotted: Plotted;
  /** The cursor's place on the axis. */
  readonly x: number;
}

type Range = readonly [firstSeq: number, lastSeq: number];

/** The spread, depth, trades and RLI of the symbol on show. A click moves the cursor, and a drag zooms in. */
export function SpreadChart({
  open: { id, summary, isReading },
  moment,
}: {
  readonly open: OpenInvestigation;
  readonly moment: Moment;
}): ReactNode {
  const { symbol, seq, time } = moment;
  const { member, isChartLarge } = useCursor();
  const [zoom, setZoom] = useState<Range>();
  const [pointed, setPointed] = useState<Pointed>();
  const [firstSeq, lastSeq] = zoom ?? [0, summary.steps];
  const range = { id, symbol, firstSeq, lastSeq, member };
  const { data: series } = useQuery('investigation.chart', range, { topics: [], keepPrevious: true });
  // It takes longer, and another symbol's or member's must never be drawn meanwhile.
  const { data: depth } = useQuery('investigation.depth', range, { topics: [], enabled: !isReading });
  const plotted = useMemo(() => plot(series ?? { quotes: [], trades: [] }, depth ?? []), [series, depth]);
  const x = plotted.isTimed ? Date.parse(time ?? '') : seq;
  const drawn = useRef<Drawn>({ plotted, x });
  const chart = useRef<uPlot>(undefined);
  drawn.current = { plotted, x };

  useEffect(() => {
    if (!Number.isNaN(x)) chart.current?.redraw(false);
  }, [x]);
  const options = useCallback(() => optionsOf(drawn, setZoom, setPointed), []);

  return (
    <Panel
      title={`${symbol} spread`}
      className={isChartLarge ? 'spread-chart large' : 'spread-chart'}
      actions={
        <>
          <small className="legend">
            <span className="sell">━</span> offer <span className="buy">━</span> bid <span className="traded">●</span>{' '}
            trades <span className="depth-key">▆</span> depth{depth ? '' : '…'} <span className="rli-key">▬</span>{' '}
            <Term name="RLI" />
            {member && (
              <>
                {' '}
                <span className="own-key">━</span> {member}
              </>
            )}
          </small>
          {zoom ? <Button onPress={() => setZoom(undefined)}>Zoom out</Button> : <small>· drag to zoom</small>}
          <Button onPress={() => update({ isChartLarge: !isChartLarge })}>{isChartLarge ? 'Shrink' : 'Enlarge'}</Button>
        </>
      }
    >
      <Chart
        label={`The bid, offer, depth, trades and RLI of ${symbol}`}
        options={options}
        data={plotted.data}
        onReady={(created) => {
          chart.current = created;
          followClicks(created, drawn);
        }}
      />
      {pointed && <ChartTip pointed={pointed} isTimed={plotted.isTimed} member={member} />}
    </Panel>
  );
}

/** By pointer events, because uPlot takes a click that slips by a pixel for a drag and swallows it. */
function followClicks(chart: uPlot, drawn: RefObject<Drawn>): void {
  let pressedAt = Number.NaN;
  chart.over.addEventListener('pointerdown', ({ clientX }) => {
    pressedAt = clientX;
  });
  chart.over.addEventListener('pointerup', ({ clientX, offsetX, offsetY }) => {
    const nearest = pointedAt(chart, drawn.current.plotted, offsetX, offsetY)?.point.seq;
    if (nearest !== undefined && Math.abs(clientX - pressedAt) < DRAG_PX) go({ target: { kind: 'seq', seq: nearest } });
  });
}

function optionsOf(
  drawn: RefObject<Drawn>,
  onZoom: (range: Range) => void,
  onPoint: (pointed: Pointed | undefined) => void,
): ChartOptions {
  const quote = (token: string): uPlot.Series => ({
    stroke: colourOf(token),
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: false },
  });
  const label = (value: number, step: number): string => {
    if (!drawn.current.plotted.isTimed) return `step ${value}`;
    return clockOf(value, step < 1_000);
  };
  return {
    legend: { show: false },
    padding: [2 * STRIP_PX, 30, 0, 0],
    scales: {
      // Where several points share the end of its axis uPlot draws only the first, which would hide the last trade.
      x: {
        time: false,
        range: (_, first, last) => (first === null ? [null, null] : [first, last + ((last - first) / 1_000 || 1)]),
      },
      y: { range: (_, low, high) => priceRange(drawn.current.plotted, low, high) },
    },
    cursor: { y: false, points: { show: false }, drag: { x: true, setScale: false, dist: DRAG_PX } },
    axes: [
      themedAxis({
        size: 22,
        gap: 2,
        space: 96,
        ticks: { show: false },
        incrs: () => (drawn.current.plotted.isTimed ? SECOND_STEPS.map((seconds) => seconds * 1_000) : COUNT_STEPS),
        values: (_, splits, _axis, _space, step) => splits.map((value) => label(value, step)),
      }),
      themedAxis({
        space: 20,
        size: 62,
        values: (_, splits) => splits.map((value) => value.toFixed(4).replace(/0{1,2}$/, '')),
      }),
    ],
    series: [
      {},
      quote('--sell'),
      quote('--buy'),
      // The trades are drawn by hand, and are a series so that the scale takes them in.
      { paths: () => null, points: { show: false } },
    ],
    hooks: {
      drawAxes: [(chart) => drawDepth(chart, drawn.current.plotted)],
      draw: [(chart) => drawMarks(chart, drawn.current.plotted, drawn.current.x)],
      setCursor: [
        (chart) => {
          const { left = -1, top = -1 } = chart.cursor;
          onPoint(left < 0 ? undefined : pointedAt(chart, drawn.current.plotted, left, top));
        },
      ],
      setSelect: [
        (chart) => {
          const { left, width } = chart.select;
          const [first, last] = [left, left + width].map((px) => drawn.current.plotted.points[chart.posToIdx(px)]?.seq);
          if (width >= DRAG_PX && first !== undefined && last !== undefined && first < last) onZoom([first, last]);
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}
