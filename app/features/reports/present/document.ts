import { RULEBOOKS } from '../../../../engine/rulebooks.ts';
import { type Filter, UNDATED } from '../../../replay/filter/vocabulary.ts';
import type { Report } from '../statistics/report.ts';
import type { PeriodKind } from '../statistics/vocabulary.ts';
import { firmsTakingPart, firmTables } from './firm-tables.ts';
import { rliTable, sizeTables, summaryTable } from './flow-tables.ts';
import { improvementTables } from './improvement-tables.ts';
import { markOutTables } from './mark-out-tables.ts';
import { chartsOf, chartTable, correlationTable } from './market-figures.ts';
import { naturalPeriod } from './periods.ts';
import { type FigureChart, type FigureTable, shown } from './vocabulary.ts';

export const REPORT_TITLE = 'Retail Price Improvement Program report';

export type Fact = readonly [label: string, value: string];

/** How a report was asked for. */
export interface ReportRequest {
  readonly source: string;
  readonly filter: Filter;
  readonly by?: PeriodKind;
  /** What a reader must know before trusting the figures. */
  readonly cautions: readonly string[];
}

/** A report laid out once, for the screen, the terminal and every export. */
export interface ReportDocument {
  readonly by: PeriodKind;
  readonly tradingDays: number;
  readonly retailOrders: number;
  readonly span: string;
  readonly scope: readonly Fact[];
  readonly cautions: readonly string[];
  /** With money exact. */
  readonly totals: readonly Fact[];
  /** The same, with money to the cent. */
  readonly headlines: readonly Fact[];
  readonly charts: readonly FigureChart[];
  readonly tables: {
    readonly summary: Readonly<Record<PeriodKind, FigureTable>>;
    readonly sizes: readonly FigureTable[];
    readonly charted: FigureTable;
    readonly correlations: FigureTable;
    readonly improvement: readonly FigureTable[];
    readonly firms: readonly FigureTable[];
    readonly markOuts: readonly FigureTable[];
    readonly rli: FigureTable;
  };
}

export function documentOf(report: Report, request: ReportRequest): ReportDocument {
  const { source, filter, cautions, by = naturalPeriod(report) } = request;
  const rules = report.rulebooks.map((name) => RULEBOOKS[name]);
  const span = spanOf(report);
  const unfinished = report.dayInProgress ? `, of which ${report.dayInProgress} was still in progress` : '';
  return {
    by,
    tradingDays: report.tradingDays,
    retailOrders: report.retailOrders,
    span,
    scope: [
      ['Period', span],
      ['Trading days', shown(report.tradingDays, 'count') + unfinished],
      ['Venue and rule', rules.map((each) => `${each.venue} Rule ${each.rule} (${each.name})`).join('; ') || 'None'],
      ['Symbols', filter.symbol ?? 'All'],
      ['Retail Member Organizations', filter.member ?? 'All'],
      ['Source', source],
    ],
    cautions,
    totals: totalsOf(report, 'money'),
    headlines: totalsOf(report, 'cents'),
    charts: chartsOf(report, by),
    tables: {
      summary: { month: summaryTable(report, 'month'), day: summaryTable(report, 'day') },
      sizes: sizeTables(report, by),
      charted: chartTable(report, by),
      correlations: correlationTable(report),
      improvement: improvementTables(report),
      firms: firmTables(report),
      markOuts: markOutTables(report),
      rli: rliTable(report),
    },
  };
}

/** Every table, in the order in which it is printed. */
export function tablesOf({ tables }: ReportDocument): FigureTable[] {
  const { summary, sizes, charted, correlations, improvement, firms, markOuts, rli } = tables;
  return [charted, summary.month, ...sizes, correlations, ...improvement, ...firms, ...markOuts, rli, summary.day];
}

function totalsOf(report: Report, money: 'money' | 'cents'): Fact[] {
  return [
    ['Retail Orders entered', shown(report.retailOrders, 'count')],
    ['Shares entered', shown(report.sharesEntered, 'count')],
    ['Shares executed', shown(report.sharesExecuted, 'count')],
    ['Fill rate', shown(report.fillRate, 'percent')],
    ['Price improvement', shown(report.improvement, money)],
    ['Improvement per share', shown(report.improvementPerShare, 'per-share')],
    ['Share of venue volume', shown(report.shareOfVenue, 'percent')],
    ['Firms taking part', firmsTakingPart(report)],
  ];
}

function spanOf({ days }: Report): string {
  const dated = days.filter(({ period }) => period !== UNDATED);
  const ends = [...new Set([dated[0]?.period, dated.at(-1)?.period])].join(' to ');
  if (dated.length === days.length) return ends || 'No trading days';
  return ends ? `${ends}, and undated records` : 'Undated';
}
