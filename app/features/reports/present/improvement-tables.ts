import type { Report } from '../statistics/report.ts';
import {
  BAND_NAMES,
  BANDS,
  type Band,
  FILL_KIND_NAMES,
  OUTSIDE_KINDS,
  PROGRAM_KINDS,
  STEP_UP_NAMES,
  STEP_UPS,
} from '../statistics/vocabulary.ts';
import type { FigureColumn, FigureRow, FigureTable } from './vocabulary.ts';

/** The figures that SR-CboeBYX-2025-007 calls for. */
export function improvementTables(report: Report): FigureTable[] {
  return [interestTable(report), bandTable(report), stepUpTable(report), outsideTable(report)];
}

function interestRows({ fills }: Report, bands: readonly (Band | 'all')[]): FigureRow[] {
  const cellsOf = (kind: keyof typeof fills): FigureRow['cells'] =>
    bands.flatMap((band) => {
      const { shares, improvement, improvementPerShare } = fills[kind][band];
      return [shares, improvement, improvementPerShare];
    });
  return [
    ...PROGRAM_KINDS.map((kind) => ({ label: FILL_KIND_NAMES[kind], drill: { kinds: [kind] }, cells: cellsOf(kind) })),
    { label: 'The Program', drill: {}, cells: cellsOf('program'), isTotal: true },
  ];
}

function interestTable(report: Report): FigureTable {
  return {
    title: 'Price improvement, by the interest that gave it',
    name: 'Improvement by interest',
    note: 'Displayed interest improves when it is an odd lot, or is ranked better than it is shown.',
    stub: 'Interest',
    columns: [
      { title: 'Shares', unit: 'count' },
      { title: 'Improvement', unit: 'money' },
      { title: 'Per share', unit: 'per-share' },
    ],
    rows: interestRows(report, ['all']),
  };
}

function bandTable(report: Report): FigureTable {
  return {
    title: 'Price improvement, above and below $1.00',
    name: 'Improvement by price',
    note: "A fill's own price puts it above or below $1.00.",
    stub: 'Interest',
    columns: BANDS.flatMap((band): FigureColumn[] => [
      { title: `${BAND_NAMES[band]}: shares`, unit: 'count', drill: { band } },
      { title: `${BAND_NAMES[band]}: improvement`, unit: 'money', drill: { band } },
      { title: `${BAND_NAMES[band]}: per share`, unit: 'per-share', drill: { band } },
    ]),
    rows: interestRows(report, BANDS),
  };
}

function stepUpTable({ fills }: Report): FigureTable {
  return {
    title: 'What step-ups added',
    name: 'Step-ups',
    note:
      'Added is the price paid less the price of the order that was passed, and is part of the improvement. ' +
      "A step-up to the Retail Order's limit passes no order.",
    stub: 'Step-up',
    columns: [
      { title: 'Fills', unit: 'count' },
      { title: 'Shares', unit: 'count' },
      { title: 'Improvement', unit: 'money' },
      { title: 'Added', unit: 'money' },
      { title: 'Added per share', unit: 'per-share' },
    ],
    rows: STEP_UPS.flatMap((stepUp) =>
      BANDS.map((band) => {
        const figures = fills[stepUp][band];
        const added = stepUp === 'past-order' ? [figures.added, figures.addedPerShare] : [null, null];
        return {
          label: `${STEP_UP_NAMES[stepUp]}, ${BAND_NAMES[band].toLowerCase()}`,
          drill: { stepUps: [stepUp], band },
          cells: [figures.fills, figures.shares, figures.improvement, ...added],
        };
      }),
    ),
  };
}

function outsideTable({ fills }: Report): FigureTable {
  return {
    title: 'Retail fills outside the Program',
    name: 'Outside the Program',
    note: 'These fills gave no price improvement under the Program. They count in venue volume and in no figure of the Program.',
    stub: 'Kind',
    columns: [
      { title: 'Fills', unit: 'count' },
      ...BANDS.map((band): FigureColumn => ({ title: `${BAND_NAMES[band]}: shares`, unit: 'count', drill: { band } })),
      { title: 'All shares', unit: 'count' },
    ],
    rows: OUTSIDE_KINDS.filter((kind) => kind === 'at-quote' || fills[kind].all.fills > 0).map((kind) => ({
      label: FILL_KIND_NAMES[kind],
      drill: { kinds: [kind] },
      cells: [fills[kind].all.fills, ...BANDS.map((band) => fills[kind][band].shares), fills[kind].all.shares],
    })),
  };
}
