import type { Decimal } from '../../../../engine/price.ts';
import type { ReadOptions } from '../../../formats/common/options.ts';
import type { TableRow } from '../../../formats/tables/import.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';

/** Figures for the whole market on one day, which the venue's own records cannot give. */
export interface ConsolidatedDay {
  readonly day: Day;
  readonly volume: number | null;
  readonly insideSize: Decimal | null;
  readonly effectiveSpread: Decimal | null;
  readonly midpointVolume: number | null;
  readonly litVolume: number | null;
  /** Seeded in the demo. */
  readonly madeUp: boolean;
}

export type ConsolidatedFigure = Exclude<keyof ConsolidatedDay, 'day' | 'madeUp'>;

/** Each figure's column in the file. */
export const CONSOLIDATED_COLUMNS: Readonly<Record<ConsolidatedFigure, string>> = {
  volume: 'consolidated volume',
  insideSize: 'inside size',
  effectiveSpread: 'effective spread',
  midpointVolume: 'midpoint volume',
  litVolume: 'lit volume',
};

const ALIASES = {
  date: ['day', 'trade date', 'trading day'],
  'consolidated volume': ['volume', 'total volume', 'total consolidated volume', 'tcv'],
  'inside size': ['average inside size', 'avg inside size'],
  'effective spread': ['effective spread bps', 'average effective spread', 'avg effective spread'],
  'midpoint volume': ['total midpoint volume'],
  'lit volume': ['protected lit volume', 'total protected lit volume'],
} as const;

type Column = keyof typeof ALIASES;

/** Reads a daily CSV or xlsx file, whole or not at all. */
export async function readConsolidated(path: string, options: ReadOptions): Promise<ConsolidatedDay[]> {
  const { readTable, uploaded } = await import('../../../formats/tables/import.ts');
  const rows = await readTable(await uploaded(path), { ...options, columns: ALIASES, required: ['date'] });
  if (rows.length === 0) throw new Refusal('The file of consolidated figures has a header but no days.');
  const lines = new Map<Day, number>();
  return rows.map((row) => {
    const day = row.day('date') ?? row.missing('date');
    if (lines.has(day)) row.refuse(`${day} is also on line ${lines.get(day)}. Give each day once.`);
    lines.set(day, row.line);
    const figures = {
      volume: volumeIn(row, 'consolidated volume'),
      insideSize: averageIn(row, 'inside size'),
      effectiveSpread: averageIn(row, 'effective spread'),
      midpointVolume: volumeIn(row, 'midpoint volume'),
      litVolume: volumeIn(row, 'lit volume'),
    };
    if (figures.volume === 0) row.refuseCell('consolidated volume', 'must be above zero. Leave out a closed day.');
    if (Object.values(figures).every((figure) => figure === null)) {
      row.refuse(`${day} has no figure. Give at least one of: ${Object.values(CONSOLIDATED_COLUMNS).join(', ')}.`);
    }
    return { day, ...figures, madeUp: false };
  });
}

function volumeIn(row: TableRow<Column>, column: Column): number | null {
  const volume = row.integer(column) ?? null;
  return volume !== null && volume < 0 ? row.refuseCell(column, 'is below zero.') : volume;
}

function averageIn(row: TableRow<Column>, column: Column): Decimal | null {
  const average = row.decimal(column) ?? null;
  return average?.startsWith('-') ? row.refuseCell(column, 'is below zero.') : average;
}
