import { CONSOLIDATED_COLUMNS } from '../statistics/consolidated.ts';
import { MIN_CORRELATION_DAYS } from '../statistics/correlations.ts';
import type { Period, Report } from '../statistics/report.ts';
import type { PeriodKind } from '../statistics/vocabulary.ts';
import { headOf, periodRows, periodsBy, stubOf } from './periods.ts';
import type { FigureChart, FigureColumn, FigureTable, Series } from './vocabulary.ts';

const MADE_UP = 'The consolidated figures are made up for the demo.';

/** Charts 1 to 3. */
export function chartsOf(report: Report, by: PeriodKind): FigureChart[] {
  const shown = periodsBy(report, by);
  const periods = shown.map(headOf);
  const series = (name: string, figure: keyof Omit<Period, 'buckets'>): Series => ({
    name,
    values: shown.map((period) => period[figure]),
  });
  return [
    {
      title: 'Chart 1: Price improvement',
      unit: 'cents',
      periods,
      bars: series(by === 'month' ? 'Monthly' : 'Daily', 'improvement'),
      line: series('Cumulative', 'cumulativeImprovement'),
    },
    {
      title: 'Chart 2: Share of venue volume',
      unit: 'percent',
      periods,
      bars: series('Program share', 'shareOfVenue'),
    },
    {
      title: 'Chart 3: Share of consolidated volume',
      unit: 'fine-percent',
      periods,
      bars: series('Program share', 'shareOfConsolidated'),
      note: sentences(volumeNeeds(report), report.consolidatedMadeUp && MADE_UP),
    },
  ];
}

export function chartTable(report: Report, by: PeriodKind): FigureTable {
  return {
    title: 'Figures of Charts 1 to 3',
    name: 'Charts 1 to 3',
    note: sentences(
      'Program volume is retail shares executed with price improvement. Venue volume counts each trade once.',
      'Consolidated volume is always that of the whole market.',
      report.consolidatedMadeUp && MADE_UP,
    ),
    needs: volumeNeeds(report),
    stub: stubOf(by),
    columns: [
      { title: 'Price improvement', unit: 'money' },
      { title: 'Cumulative improvement', unit: 'money', isCumulative: true },
      { title: 'Retail Orders', unit: 'count' },
      { title: 'Shares entered', unit: 'count' },
      { title: 'Program volume', unit: 'count' },
      { title: 'Share of venue volume', unit: 'percent' },
      { title: 'Share of consolidated volume', unit: 'fine-percent' },
    ],
    rows: periodRows(report, by, (figures) => [
      figures.improvement,
      figures.cumulativeImprovement ?? figures.improvement,
      figures.retailOrders,
      figures.sharesEntered,
      figures.sharesExecuted,
      figures.shareOfVenue,
      figures.shareOfConsolidated,
    ]),
  };
}

export function correlationTable({ correlations, consolidatedMadeUp, days }: Report): FigureTable {
  const lacking = correlations.filter(({ years }) => years.every((year) => year.days < MIN_CORRELATION_DAYS));
  const columns = [...new Set(lacking.map(({ needs }) => needs))];
  return {
    title: 'Table 6: Market quality correlations',
    name: 'Table 6',
    note: sentences(
      "Pearson's coefficient of daily figures, over the days of each year that have both. There is none where a " +
        'figure never varies.',
      consolidatedMadeUp && MADE_UP,
    ),
    needs:
      columns.length === 0 ? undefined : needsFile(columns, `at least ${MIN_CORRELATION_DAYS} days with Program fills`),
    stub: 'Correlation of',
    columns: (correlations[0]?.years ?? []).flatMap(({ year }): FigureColumn[] => {
      const ofYear = days.filter(({ from }) => from.startsWith(year));
      const drill = { from: ofYear[0]?.from, to: ofYear.at(-1)?.to };
      return [
        { title: year, unit: 'correlation', drill },
        { title: `Days in ${year}`, unit: 'count', drill },
      ];
    }),
    rows: correlations.map(({ name, years }) => ({
      label: name,
      drill: {},
      cells: years.flatMap((year) => [year.value, year.days]),
    })),
  };
}

function volumeNeeds({ consolidatedDays, tradingDays }: Report): string | undefined {
  if (consolidatedDays === 0) return needsFile([CONSOLIDATED_COLUMNS.volume], 'these days');
  if (consolidatedDays === tradingDays) return undefined;
  return `Consolidated volume is known for ${consolidatedDays} of ${tradingDays} trading days, and the share is of those alone.`;
}

function needsFile(columns: readonly string[], days: string): string {
  const names = new Intl.ListFormat('en').format(['date', ...columns].map((name) => `"${name}"`));
  return `Needs consolidated figures: a daily CSV file with the columns ${names}, for ${days}.`;
}

function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
