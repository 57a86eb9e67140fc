import { type ReactNode, useCallback, useMemo } from 'react';
import type uPlot from 'uplot';
import type { Sample, Spread } from '../../app/features/health/meter.ts';
import { formatTime, nanosOf } from '../../app/runtime/time/instant.ts';
import { Chart, type ChartOptions, themedAxis } from '../kit/chart.tsx';
import { formatCount, NONE, timeOfDay } from '../kit/format.ts';
import { Panel } from '../kit/panel.tsx';
import { colourOf } from '../kit/theme.ts';

const SHORTEST_SPAN_SECONDS = 60;
/** Each line has a dash of its own, so that colour alone tells nothing. */
const STYLES = [
  { token: '--accent', dash: [] },
  { token: '--special', dash: [6, 3] },
  { token: '--warning', dash: [2, 2] },
] as const;

type Line = readonly [label: string, valueOf: (sample: Sample) => number | null | undefined];

const spreadLines = (spreadOf: (sample: Sample) => Spread | null): readonly Line[] => [
  ['Median', (sample) => spreadOf(sample)?.median],
  ['99th', (sample) => spreadOf(sample)?.p99],
  ['Longest', (sample) => spreadOf(sample)?.longest],
];

const RATES: readonly Line[] = [
  ['Commands', ({ commands }) => commands],
  ['Received', ({ received }) => received],
  ['Sent', ({ sent }) => sent],
];
const ACKNOWLEDGEMENT = spreadLines(({ acknowledgement }) => acknowledgement);
const COMMIT = spreadLines(({ commit }) => commit);

const formatMs = (ms: number): string => ms.toFixed(ms < 100 ? 1 : 0);

export function Charts({ samples }: { readonly samples: readonly Sample[] }): ReactNode {
  return (
    <div className="screen health-charts">
      <TimeChart title="Messages a second" lines={RATES} format={formatCount} samples={samples} />
      <TimeChart title="Acknowledgement latency, ms" lines={ACKNOWLEDGEMENT} format={formatMs} samples={samples} />
      <TimeChart title="Commit time, ms" lines={COMMIT} format={formatMs} samples={samples} />
    </div>
  );
}

interface TimeChartProps {
  readonly title: string;
  readonly lines: readonly Line[];
  readonly format: (value: number) => string;
  readonly samples: readonly Sample[];
}

function TimeChart({ title, lines, format, samples }: TimeChartProps): ReactNode {
  const options = useCallback(() => optionsFor(lines), [lines]);
  const data = useMemo(
    (): uPlot.AlignedData => [
      samples.map(({ epochMs }) => epochMs / 1_000),
      ...lines.map(([, read]) => samples.map((sample) => read(sample) ?? null)),
    ],
    [lines, samples],
  );
  const latest = samples.at(-1);
  return (
    <Panel title={title}>
      <dl className="health-key">
        {lines.map(([label, read], at) => {
          const value = latest && read(latest);
          return (
            <div key={label} data-line={at}>
              <dt>{label}</dt>
              <dd>{value == null ? NONE : format(value)}</dd>
            </div>
          );
        })}
      </dl>
      <Chart label={`${title}, over the last 15 minutes`} options={options} data={data} />
    </Panel>
  );
}

function optionsFor(lines: readonly Line[]): ChartOptions {
  const clockAt = (seconds: number): string => timeOfDay(formatTime(nanosOf(Math.round(seconds * 1_000))), 'seconds');
  return {
    padding: [8, 28, 0, 0],
    cursor: { show: false },
    legend: { show: false },
    scales: {
      x: { range: (_, from, to) => (to === null ? [null, null] : [Math.min(from, to - SHORTEST_SPAN_SECONDS), to]) },
      y: { range: (_, __, most) => [0, Math.max(1, (most ?? 0) * 1.1)] },
    },
    axes: [
      themedAxis({ size: 32, space: 80, values: (_, ticks) => ticks.map(clockAt) }),
      themedAxis({ size: 54, space: 22 }),
    ],
    series: [
      {},
      ...STYLES.map(({ token, dash }, at) => ({
        label: lines[at]?.[0],
        stroke: colourOf(token),
        dash: [...dash],
        width: 1.25,
        points: { show: false, size: 4, filter: loneValues },
      })),
    ],
  };
}

/** A value between two idle seconds has no line, so it gets a point. */
function loneValues(plot: uPlot, series: number): number[] {
  const values = Array.from(plot.data[series] ?? []);
  return values.flatMap((value, at) => (value != null && values[at - 1] == null && values[at + 1] == null ? [at] : []));
}
