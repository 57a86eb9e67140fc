import type { MarkOutFigures } from '../statistics/mark-out-figures.ts';
import type { Report } from '../statistics/report.ts';
import { FLOW_NAMES, FLOWS, MARK_OUT_SECONDS } from '../statistics/vocabulary.ts';
import type { FigureColumn, FigureTable, Unit } from './vocabulary.ts';

/** The evidence of whether flow behaves as retail. */
export function markOutTables(report: Report): FigureTable[] {
  return [flowTable(report), rmoTable(report)];
}

function flowTable({ markOuts }: Report): FigureTable {
  const columns: (readonly [figure: keyof MarkOutFigures, title: string, unit: Unit])[] = [
    ['moveBps', 'Midpoint move (bps)', 'bps'],
    ['movePerShare', 'Move per share', 'per-share'],
    ['markOutBps', 'Mark-out (bps)', 'bps'],
    ['markOutPerShare', 'Mark-out per share', 'per-share'],
    ['shares', 'Shares measured', 'count'],
    ['measured', 'Fills measured', 'count'],
    ['noMidpoint', 'Left out: no midpoint', 'count'],
    ['tooLate', "Left out: at the day's end", 'count'],
    ['untimed', 'Left out: no time', 'count'],
  ];
  return {
    title: 'Mark-outs: retail flow against other flow',
    name: 'Mark-outs',
    note:
      "The move is the later midpoint against the midpoint on arrival, and the mark-out is the later midpoint against the fill's price. " +
      "Both are positive when the market went the taker's way, so uninformed flow has a move near zero. " +
      'Other flow is every taker that is not a Retail Order, of any member.',
    stub: 'After the fill',
    isUnlisted: true,
    columns: columns.map(([, title, unit]) => ({ title, unit })),
    rows: MARK_OUT_SECONDS.flatMap((seconds, at) =>
      FLOWS.map((flow) => ({
        label: `${seconds}s, ${FLOW_NAMES[flow].toLowerCase()}`,
        drill: {},
        cells: columns.map(([figure]) => markOuts[flow][at]?.[figure] ?? null),
      })),
    ),
  };
}

function rmoTable({ rmos, markOuts }: Report): FigureTable {
  const columns: (readonly [figure: keyof MarkOutFigures, title: (after: string) => string, unit: Unit])[] = [
    ['moveBps', (after) => `Move at ${after} (bps)`, 'bps'],
    ['markOutBps', (after) => `Mark-out at ${after} (bps)`, 'bps'],
    ['measured', (after) => `Measured at ${after}`, 'count'],
  ];
  const row = (label: string, horizons: readonly MarkOutFigures[]): FigureTable['rows'][number] => ({
    label,
    drill: {},
    cells: [...columns.flatMap(([figure]) => horizons.map((each) => each[figure])), horizons[0]?.fills ?? 0],
  });
  return {
    title: 'Mark-outs, by Retail Member Organization',
    name: 'Mark-outs by RMO',
    note: "An RMO whose move is nearer other flow's than zero, over many fills, is worth a look. A few fills prove nothing.",
    stub: 'RMO',
    isUnlisted: true,
    columns: [
      ...columns.flatMap(([, title, unit]) =>
        MARK_OUT_SECONDS.map((seconds): FigureColumn => ({ title: title(`${seconds}s`), unit })),
      ),
      { title: 'All fills', unit: 'count' },
    ],
    rows: [
      ...rmos.map((rmo) => row(rmo.member, rmo.markOuts)),
      ...FLOWS.map((flow) => ({ ...row(FLOW_NAMES[flow], markOuts[flow]), isTotal: true })),
    ],
  };
}
