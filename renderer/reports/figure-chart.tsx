import { type ReactNode, useCallback, useMemo, useRef } from 'react';
import uPlot from 'uplot';
import { axisLabel, type FigureChart, type Series, shown } from '../../app/features/reports/present/vocabulary.ts';
import { Chart, type ChartOptions, themedAxis } from '../kit/chart.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { colourOf } from '../kit/theme.ts';
import type { OnDrill } from './figure-grid.tsx';

interface ChartPanelProps {
  readonly chart: FigureChart;
  readonly onDrill: OnDrill;
  /** What to do when it has nothing to draw. */
  readonly remedy?: ReactNode;
}

/** A click on a bar opens its trades. The same figures are in a table, for the keyboard. */
export function ChartPanel({ chart, onDrill, remedy }: ChartPanelProps): ReactNode {
  const { title, periods, bars, line, note } = chart;
  const options = useCallback(() => optionsOf(chart), [chart]);
  const data = useMemo((): uPlot.AlignedData => {
    const heights = ({ values }: Series): (number | null)[] =>
      values.map((value) => (value === null ? null : Number(value)));
    return [periods.map((_, at) => at), heights(bars), ...(line ? [heights(line)] : [])];
  }, [periods, bars, line]);
  const drill = useRef(onDrill);
  drill.current = onDrill;

  function listen(plot: uPlot): void {
    plot.over.addEventListener('click', () => {
      const period = periods[plot.cursor.idx ?? -1];
      if (period) drill.current(period.label, period.drill);
    });
  }

  return (
    <Panel title={title} className="report-figures">
      {bars.values.some((value) => value !== null) ? (
        <>
          <Chart
            label={`${title}, from ${periods[0]?.label} to ${periods.at(-1)?.label}`}
            options={options}
            data={data}
            onReady={listen}
          />
          {note && <small>{note}</small>}
        </>
      ) : (
        <EmptyState title="Nothing to draw">
          <p>{note ?? 'Nothing traded on these days. Widen the range.'}</p>
          {remedy}
        </EmptyState>
      )}
    </Panel>
  );
}

function optionsOf({ unit, periods, bars, line }: FigureChart): ChartOptions {
  const fromZero: uPlot.Scale = { range: (_, _least, most) => [0, most > 0 ? most * 1.08 : 1] };
  const labels = (_: uPlot, marks: number[]): string[] => marks.map((mark) => axisLabel(mark, unit));
  const size: uPlot.Axis.Size = (_, values) => 20 + 6.5 * Math.max(0, ...(values ?? []).map(({ length }) => length));
  // Until the pointer picks a period, the legend gives the latest.
  const legend = ({ name, values }: Series): uPlot.Series => ({
    label: name,
    value: (_plot, _value, _series, at) => shown(values.at(at ?? -1), unit),
  });
  const colour = colourOf('--accent');
  return {
    cursor: { drag: { x: false, y: false }, x: false, y: false },
    padding: [10, line ? 0 : 30, 0, 0],
    scales: { x: { time: false, range: [-0.6, periods.length - 0.4] }, y: fromZero, line: fromZero },
    series: [
      { label: 'Period', value: (_plot, _value, _series, at) => periods.at(at ?? -1)?.label ?? '' },
      {
        ...legend(bars),
        stroke: colour,
        fill: `${colour}99`,
        width: 0,
        points: { show: false },
        paths: uPlot.paths.bars?.({ size: [0.7, 56] }),
      },
      ...(line ? [{ ...legend(line), scale: 'line', stroke: colourOf('--text'), width: 1.5 }] : []),
    ],
    axes: [
      themedAxis({
        size: 26,
        space: 76,
        incrs: [1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1_000, 5_000],
        grid: { show: false },
        values: (_, marks) => marks.map((at) => periods[at]?.label ?? ''),
      }),
      themedAxis({ values: labels, size }),
      ...(line ? [themedAxis({ scale: 'line', side: 1, grid: { show: false }, values: labels, size })] : []),
    ],
  };
}
