import { UNDATED } from '../../../replay/filter/vocabulary.ts';
import type { Period, Report, SpanFigures } from '../statistics/report.ts';
import type { PeriodKind } from '../statistics/vocabulary.ts';
import type { FigureRow, Value } from './vocabulary.ts';

const MONTH = new Intl.DateTimeFormat('en-US', { month: 'short', year: 'numeric', timeZone: 'UTC' });

/** A report of under three months goes by day: one or two bars would show little. */
export function naturalPeriod(report: Report): PeriodKind {
  return report.months.length < 3 ? 'day' : 'month';
}

export function periodsBy(report: Report, by: PeriodKind): readonly Period[] {
  return by === 'month' ? report.months : report.days;
}

export function headOf({ period, from, to }: Period): Pick<FigureRow, 'label' | 'drill'> {
  const dated = period === from ? period : MONTH.format(new Date(from));
  return { label: period === UNDATED ? 'Undated' : dated, drill: { from, to } };
}

/** A row for each period, and one for them all. */
export function periodRows(
  report: Report,
  by: PeriodKind,
  cellsOf: (figures: SpanFigures & Partial<Period>) => Value[],
): FigureRow[] {
  return [
    ...periodsBy(report, by).map((period) => ({ ...headOf(period), cells: cellsOf(period) })),
    { label: 'Whole period', drill: {}, cells: cellsOf(report), isTotal: true },
  ];
}

export const stubOf = (by: PeriodKind): string => (by === 'month' ? 'Month' : 'Day');
