import { type ReactNode, type RefObject, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import uPlot from 'uplot';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { Chart, type ChartOptions, themedAxis } from '../kit/chart.tsx';
import { Panel } from '../kit/panel.tsx';
import { colourOf } from '../kit/theme.ts';
import { type Plotted, plot, rliSpans } from './chart-data.ts';
import { go, type Moment } from './cursor.ts';
import type { OpenInvestigation } from './open.ts';

const STRIP_PX = 4;
const DRAG_PX = 6;
const clock = new Intl.DateTimeFormat('en-GB', { timeZone: 'America/New_York', timeStyle: 'medium' });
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

/** The spread, trades and RLI of the symbol on show. A click moves the cursor, and a drag zooms in. */
export function SpreadChart({
  open: { id, summary },
  moment,
}: {
  readonly open: OpenInvestigation;
  readonly moment: Moment;
}): ReactNode {
  const { symbol, seq, time } = moment;
  const [zoom, setZoom] = useState<Range>();
  const [firstSeq, lastSeq] = zoom ?? [0, summary.steps];
  const { data: series } = useQuery(
    'investigation.chart',
    { id, symbol, firstSeq, lastSeq },
    { topics: [], keepPrevious: true },
  );
  const plotted = useMemo(() => plot(series ?? { quotes: [], trades: [] }), [series]);
  const x = plotted.isTimed ? Date.parse(time ?? '') : seq;
  const drawn = useRef<Drawn>({ plotted, x });
  const chart = useRef<uPlot>(undefined);
  drawn.current = { plotted, x };

  useEffect(() => {
    if (!Number.isNaN(x)) chart.current?.redraw(false);
  }, [x]);
  const options = useCallback(() => optionsOf(drawn, setZoom), []);

  return (
    <Panel
      title={`${symbol} spread`}
      actions={
        <>
          <small>
            <span className="sell">━</span> offer <span className="buy">━</span> bid <span className="traded">●</span>{' '}
            trade <span className="rli-key">▬</span> RLI (sell above, buy below)
          </small>
          {zoom ? <Button onPress={() => setZoom(undefined)}>Zoom out</Button> : <small>· drag to zoom</small>}
        </>
      }
    >
      <Chart
        label={`The bid, offer, trades and RLI of ${symbol}`}
        options={options}
        data={plotted.data}
        onReady={(created) => {
          chart.current = created;
          followClicks(created, drawn);
        }}
      />
    </Panel>
  );
}

/** By pointer events, because uPlot takes a click that slips by a pixel for a drag and swallows it. */
function followClicks(chart: uPlot, drawn: RefObject<Drawn>): void {
  let pressedAt = Number.NaN;
  chart.over.addEventListener('pointerdown', ({ clientX }) => {
    pressedAt = clientX;
  });
  chart.over.addEventListener('pointerup', ({ clientX, offsetX }) => {
    const nearest = drawn.current.plotted.seqs[chart.posToIdx(offsetX)];
    if (nearest !== undefined && Math.abs(clientX - pressedAt) < DRAG_PX) go({ target: { kind: 'seq', seq: nearest } });
  });
}

function optionsOf(drawn: RefObject<Drawn>, onZoom: (range: Range) => void): ChartOptions {
  const quote = (token: string): uPlot.Series => ({
    stroke: colourOf(token),
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: false },
  });
  const label = (value: number, step: number): string => {
    if (!drawn.current.plotted.isTimed) return `step ${value}`;
    return step < 1_000 ? `${clock.format(value)}.${String(value % 1_000).padStart(3, '0')}` : clock.format(value);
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
      y: { range: (_, low, high) => (low === null ? [0, 1] : padded(low, high)) },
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
      {
        paths: () => null,
        points: { show: true, size: 4, width: 0, fill: colourOf('--accent') },
        stroke: colourOf('--accent'),
      },
    ],
    hooks: {
      draw: [(chart) => drawMarks(chart, drawn.current)],
      setSelect: [
        (chart) => {
          const { left, width } = chart.select;
          const [first, last] = [left, left + width].map((px) => drawn.current.plotted.seqs[chart.posToIdx(px)]);
          if (width >= DRAG_PX && first !== undefined && last !== undefined && first < last) onZoom([first, last]);
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}

/** Room for the RLI's strips, and some height for a price that never moved. */
function padded(low: number, high: number): uPlot.Range.MinMax {
  const margin = Math.max((high - low) * 0.16, high * 0.0002);
  return [low - margin, high + margin];
}

function drawMarks(chart: uPlot, { plotted, x }: Drawn): void {
  const { ctx, bbox } = chart;
  const [px, strip] = [(value: number): number => chart.valToPos(value, 'x', true), STRIP_PX * uPlot.pxRatio];
  ctx.save();
  ctx.fillStyle = colourOf('--special');
  for (const [side, top] of [
    ['sell', bbox.top],
    ['buy', bbox.top + bbox.height - strip],
  ] as const) {
    for (const [from, to] of rliSpans(plotted, side))
      ctx.fillRect(px(from), top, Math.max(1, px(to) - px(from)), strip);
  }
  ctx.fillStyle = colourOf('--text');
  const left = Math.min(Math.max(px(x), bbox.left), bbox.left + bbox.width);
  ctx.fillRect(left - uPlot.pxRatio / 2, bbox.top, 1.5 * uPlot.pxRatio, bbox.height);
  ctx.restore();
}
