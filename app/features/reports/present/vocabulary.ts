// The renderer imports this file, so it imports only types.
import type { Drill } from '../statistics/vocabulary.ts';

export type Unit =
  'count' | 'bps' | 'ratio' | 'percent' | 'fine-percent' | 'cents' | 'money' | 'per-share' | 'correlation' | 'time';

/** Money is decimal text, time is seconds, and `null` is a figure that does not exist. */
export type Value = number | string | null;

export interface FigureColumn {
  readonly title: string;
  readonly unit: Unit;
  readonly drill?: Drill;
  /** Its cells cover the earlier rows too. */
  readonly isCumulative?: boolean;
}

export interface FigureRow {
  readonly label: string;
  readonly cells: readonly Value[];
  /** Together with the column's `drill`, it selects the fills behind a cell. */
  readonly drill: Drill;
  readonly isTotal?: boolean;
}

/** A table as the screen, the terminal and every export show it. */
export interface FigureTable {
  readonly title: string;
  /** Its name as a sheet. */
  readonly name: string;
  readonly note: string;
  /** The heading over the rows' labels. */
  readonly stub: string;
  readonly columns: readonly FigureColumn[];
  readonly rows: readonly FigureRow[];
  /** What must be imported before it can be complete. */
  readonly needs?: string;
  /** Its figures rest on trades that are not kept, so none opens a list. */
  readonly isUnlisted?: boolean;
}

export interface Series {
  readonly name: string;
  readonly values: readonly Value[];
}

/** Bars by period, and perhaps a line against an axis of its own. */
export interface FigureChart {
  readonly title: string;
  readonly unit: Unit;
  readonly periods: readonly Pick<FigureRow, 'label' | 'drill'>[];
  readonly bars: Series;
  readonly line?: Series;
  readonly note?: string;
}

/** Selects the fills behind one cell. */
export function drillOf(row: FigureRow, column: FigureColumn): Drill {
  const { from, ...rest } = row.drill;
  return { ...rest, ...(from && !column.isCumulative && { from }), ...column.drill };
}

const DECIMALS: Readonly<Record<Unit, number>> = {
  count: 0,
  bps: 2,
  ratio: 2,
  percent: 2,
  'fine-percent': 4,
  cents: 2,
  money: 4,
  'per-share': 6,
  correlation: 4,
  time: 3,
};

export const isPercent = (unit: Unit): boolean => unit === 'percent' || unit === 'fine-percent';
export const isMoney = (unit: Unit): boolean => unit === 'cents' || unit === 'money' || unit === 'per-share';

const formats = new Map<Unit, Intl.NumberFormat>();

function styleOf(unit: Unit): Intl.NumberFormatOptions {
  if (isMoney(unit)) return { style: 'currency', currency: 'USD' };
  return isPercent(unit) ? { style: 'percent' } : {};
}

// Intl reads decimal text exactly, so money never passes through a double.
function formatted(value: number | string, unit: Unit): string {
  const digits = { minimumFractionDigits: DECIMALS[unit], maximumFractionDigits: DECIMALS[unit] };
  const format = formats.get(unit) ?? new Intl.NumberFormat('en-US', { ...styleOf(unit), ...digits });
  formats.set(unit, format);
  return format.format(value as number).replace(/^-(?=[^1-9]*$)/, '');
}

/** For people: `$1,234.5000`, `16.09%`, `6:30:00`. */
export function shown(value: Value | undefined, unit: Unit): string {
  if (value == null) return '–';
  if (unit !== 'time') return formatted(value, unit);
  const seconds = Math.round(Number(value));
  const twoDigits = (part: number): string => String(Math.floor(part) % 60).padStart(2, '0');
  return `${Math.floor(seconds / 3_600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** Each row as people read it, from its label on. */
export function shownRows({ columns, rows }: FigureTable): string[][] {
  return rows.map(({ label, cells }) => [label, ...columns.map(({ unit }, at) => shown(cells[at], unit))]);
}

/** The most characters in each column of `shownRows`, so that no figure is ever cut short or wrapped. */
export function longestTexts(table: FigureTable): number[] {
  return shownRows(table).reduce(
    (longest, row) => longest.map((length, at) => Math.max(length, row[at]?.length ?? 0)),
    [table.stub.length, ...table.columns.map(() => 0)],
  );
}

/** For a spreadsheet: the same digits, with no sign of the unit. */
export function bare(value: Value | undefined, unit: Unit): string {
  return value == null ? '' : formatted(value, unit).replace(/[$,%]/g, '');
}

/** A mark on a chart's axis, with only the digits that it needs. */
export function axisLabel(value: number, unit: Unit): string {
  const digits = { minimumSignificantDigits: 1, maximumSignificantDigits: 6 };
  const isCents = isMoney(unit) && !Number.isInteger(value) && Number.isInteger(Number((value * 100).toFixed(6)));
  return value.toLocaleString('en-US', { ...styleOf(unit), ...(isCents ? {} : digits) });
}
