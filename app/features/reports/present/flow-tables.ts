import type { BucketFigures } from '../statistics/figures.ts';
import type { Report } from '../statistics/report.ts';
import { BUCKETS, type PeriodKind } from '../statistics/vocabulary.ts';
import { periodRows, stubOf } from './periods.ts';
import type { FigureTable } from './vocabulary.ts';

export function summaryTable(report: Report, by: PeriodKind): FigureTable {
  const daily = by === 'month' ? ' (daily average)' : '';
  return {
    title: `Table 1: Summary statistics, by ${by}`,
    name: `Table 1 by ${by}`,
    note:
      'Only fills that improved on the NBBO count as executed. ' +
      'Spreads are in basis points of the midpoint when the order arrived, weighted by shares executed. ' +
      'Fill rate is shares executed over shares entered.',
    stub: stubOf(by),
    columns: [
      { title: `Retail shares executed${daily}`, unit: 'count' },
      { title: `Retail Orders placed${daily}`, unit: 'count' },
      { title: 'Effective spread (bps)', unit: 'bps' },
      { title: 'Quoted spread (bps)', unit: 'bps' },
      { title: 'Effective over quoted', unit: 'ratio' },
      { title: 'Improvement per share', unit: 'per-share' },
      { title: 'Fill rate', unit: 'percent' },
    ],
    rows: periodRows(report, by, (figures) => [
      figures.dailySharesExecuted,
      figures.dailyOrders,
      figures.effectiveSpreadBps,
      figures.quotedSpreadBps,
      figures.spreadRatio,
      figures.improvementPerShare,
      figures.fillRate,
    ]).map((row) => (row.isTotal && by === 'day' ? { ...row, label: 'Daily average' } : row)),
  };
}

const SIZE_TABLES: readonly (readonly [figure: keyof BucketFigures, title: string, note: string])[] = [
  ['shareOfOrders', 'Retail Orders entered', "Each size's part of the Retail Orders entered."],
  ['shareOfEntered', 'Shares entered', "Each size's part of the shares entered."],
  ['shareOfExecuted', 'Shares executed', "Each size's part of the shares executed with price improvement."],
  ['fillRate', 'Fill rates', 'Shares executed over shares entered, within each size.'],
];

/** Tables 2 to 5. */
export function sizeTables(report: Report, by: PeriodKind): FigureTable[] {
  return SIZE_TABLES.map(([figure, title, note], index) => ({
    title: `Table ${index + 2}: ${title}, by order size`,
    name: `Table ${index + 2}`,
    note: `${note} Size is the order's size as entered.`,
    stub: stubOf(by),
    columns: BUCKETS.map(({ label }, bucket) => ({ title: label, unit: 'percent', drill: { bucket } })),
    rows: periodRows(report, by, ({ buckets }) => buckets.map((bucket) => bucket[figure])),
  }));
}

export function rliTable({ rli }: Report): FigureTable {
  return {
    title: 'Retail Liquidity Identifier: time on, by symbol',
    name: 'RLI time on',
    note:
      "Times are in hours, minutes and seconds. Time on record runs from each day's first record to its last. " +
      'A symbol whose identifier was never on is left out. The identifier belongs to no member.',
    stub: 'Symbol',
    columns: [
      { title: 'Buy side', unit: 'time' },
      { title: 'Sell side', unit: 'time' },
      { title: 'Either side', unit: 'time' },
      { title: 'Part of time on record', unit: 'percent' },
    ],
    rows: rli.map(({ symbol, buySeconds, sellSeconds, eitherSeconds, shareOfTime }) => ({
      label: symbol,
      drill: { symbol },
      cells: [buySeconds, sellSeconds, eitherSeconds, shareOfTime],
    })),
  };
}
