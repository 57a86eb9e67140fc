import 'uplot/dist/uPlot.min.css';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import uPlot from 'uplot';
import { colourOf, useTheme } from './theme.ts';

export type ChartOptions = Omit<uPlot.Options, 'width' | 'height'>;

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  /** Called again when the theme changes, so it may use `colourOf`. Keep the function itself constant. */
  readonly options: () => ChartOptions;
  readonly data: uPlot.AlignedData;
  readonly onReady?: (plot: uPlot) => void;
}

/** An axis in the theme's colours. */
export function themedAxis(axis: uPlot.Axis = {}): uPlot.Axis {
  const line = { stroke: colourOf('--faint-line'), width: 1 };
  return { stroke: colourOf('--muted'), font: '11px "Inter Variable"', grid: line, ticks: line, ...axis };
}

/** A uPlot chart that fills its container. */
export function Chart({ label, options, data, onReady }: ChartProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const theme = useTheme();

  const create = useEffectEvent((element: HTMLElement, chosen: ChartOptions): uPlot => {
    const created = new uPlot({ ...chosen, width: element.clientWidth, height: element.clientHeight }, data, element);
    onReady?.(created);
    return created;
  });

  useEffect(() => {
    const element = frame.current;
    if (!element) return undefined;
    const created = create(element, { class: theme, ...options() });
    plot.current = created;
    const resizes = new ResizeObserver(() => {
      const legendHeight = element.querySelector('.u-legend')?.clientHeight ?? 0;
      created.setSize({ width: element.clientWidth, height: element.clientHeight - legendHeight });
    });
    resizes.observe(element);
    return () => {
      resizes.disconnect();
      created.destroy();
    };
  }, [options, theme]);

  useEffect(() => plot.current?.setData(data), [data]);

  return <div ref={frame} className="chart" role="img" aria-label={label} />;
}
