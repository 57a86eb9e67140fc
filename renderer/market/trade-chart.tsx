import { type ReactNode, useCallback, useMemo } from 'react';
import uPlot from 'uplot';
import type { RecentQuery, TapeRow } from '../../app/features/market/recent.ts';
import { displayPrice } from '../../engine/price.ts';
import { call } from '../api/client.ts';
import { Chart, type ChartOptions, themedAxis } from '../kit/chart.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { colourOf } from '../kit/theme.ts';
import { useRecent } from './feeds.ts';

const MOST_TRADES = 60;
/** Whole units of `Price`, so that no label is rounded. */
const PRICE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

function options(): ChartOptions {
  const quote = (label: string, token: string): uPlot.Series => ({
    label,
    stroke: colourOf(token),
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: false },
  });
  const trades = (label: string, stroke: string, fill: string): uPlot.Series => ({
    label,
    stroke: colourOf(stroke),
    paths: () => null,
    points: { show: true, size: 6, width: 1, fill: colourOf(fill) },
  });
  return {
    padding: [12, 0, 12, 12],
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false } },
    axes: [
      { show: false },
      themedAxis({
        side: 1,
        incrs: PRICE_STEPS,
        size: (_, labels) => 20 + 7 * (labels?.at(-1)?.length ?? 5),
        values: (_, ticks) => ticks.map((price) => displayPrice(Math.round(price))),
      }),
    ],
    series: [
      {},
      quote('NBO', '--sell'),
      quote('NBB', '--buy'),
      trades('Other trades', '--muted', '--surface'),
      trades('Improved', '--accent', '--accent'),
    ],
  };
}

function seriesOf(newestFirst: readonly TapeRow[]): uPlot.AlignedData {
  const trades = newestFirst
    .filter(({ broken }) => !broken)
    .slice(0, MOST_TRADES)
    .reverse();
  return [
    trades.map((_, at) => at),
    trades.map(({ nbo }) => nbo),
    trades.map(({ nbb }) => nbb),
    trades.map(({ price, improvement }) => (improvement ? null : price)),
    trades.map(({ price, improvement }) => (improvement ? price : null)),
  ];
}

/** Where a symbol's latest trades fell within the NBBO that each met, oldest at the left. */
export function TradeChart({ symbol }: { readonly symbol: string }): ReactNode {
  const { rows } = useRecent(useCallback((query: RecentQuery) => call('market.tape', { ...query, symbol }), [symbol]));
  const data = useMemo(() => seriesOf(rows ?? []), [rows]);
  return (
    <Panel title="Latest trades in the NBBO" actions={<small>● improved ○ other</small>}>
      {rows && rows.length < 2 ? (
        <EmptyState title="Too few trades">The chart begins with the second trade in {symbol}.</EmptyState>
      ) : (
        <Chart label={`The latest trades in ${symbol}, between the NBB and the NBO`} options={options} data={data} />
      )}
    </Panel>
  );
}
