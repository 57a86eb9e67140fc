import { counted } from '../../../runtime/wording.ts';
import type { RmoFigures } from '../statistics/firms.ts';
import type { Report } from '../statistics/report.ts';
import type { FigureTable, Value } from './vocabulary.ts';

/** The firms that took part, on each side of the Program. */
export function firmTables(report: Report): FigureTable[] {
  return [rmoTable(report), providerTable(report)];
}

export function firmsTakingPart({ rmos, providers }: Report): string {
  return `${counted(rmos.length, 'RMO')}, ${counted(providers.length, 'provider')}`;
}

function rmoTable(report: Report): FigureTable {
  const cellsOf = (figures: Report | RmoFigures, shareOfProgram: number | null): Value[] => [
    figures.retailOrders,
    figures.sharesEntered,
    figures.sharesExecuted,
    shareOfProgram,
    figures.fillRate,
    figures.improvement,
    figures.improvementPerShare,
    figures.spreadRatio,
  ];
  return {
    title: 'By Retail Member Organization',
    name: 'By RMO',
    note: 'An RMO takes part once a Retail Order of its own is accepted. Each MPID counts as a firm.',
    stub: 'RMO',
    columns: [
      { title: 'Retail Orders', unit: 'count' },
      { title: 'Shares entered', unit: 'count' },
      { title: 'Shares executed', unit: 'count' },
      { title: 'Part of shares executed', unit: 'percent' },
      { title: 'Fill rate', unit: 'percent' },
      { title: 'Improvement received', unit: 'money' },
      { title: 'Per share', unit: 'per-share' },
      { title: 'Effective over quoted', unit: 'ratio' },
    ],
    rows: [
      ...report.rmos.map((rmo) => ({
        label: rmo.member,
        drill: { member: rmo.member },
        cells: cellsOf(rmo, rmo.shareOfProgram),
      })),
      { label: counted(report.rmos.length, 'RMO'), drill: {}, cells: cellsOf(report, wholeOf(report)), isTotal: true },
    ],
  };
}

function providerTable(report: Report): FigureTable {
  const { fills, shares, improvement, improvementPerShare } = report.fills.program.all;
  return {
    title: 'By liquidity provider',
    name: 'By provider',
    note: 'A provider is the member on the other side of a Program fill, whatever its kind of interest.',
    stub: 'Provider',
    columns: [
      { title: 'Fills', unit: 'count' },
      { title: 'Shares', unit: 'count' },
      { title: 'Part of shares executed', unit: 'percent' },
      { title: 'Improvement given', unit: 'money' },
      { title: 'Per share', unit: 'per-share' },
    ],
    rows: [
      ...report.providers.map((each) => ({
        label: each.member,
        drill: { provider: each.member },
        cells: [each.fills, each.shares, each.shareOfProgram, each.improvement, each.improvementPerShare],
      })),
      {
        label: counted(report.providers.length, 'provider'),
        drill: {},
        cells: [fills, shares, wholeOf(report), improvement, improvementPerShare],
        isTotal: true,
      },
    ],
  };
}

const wholeOf = ({ sharesExecuted }: Report): number | null => (sharesExecuted > 0 ? 1 : null);
