import type { Day } from '../../../runtime/time/instant.ts';
import { CONSOLIDATED_COLUMNS, type ConsolidatedDay, type ConsolidatedFigure } from './consolidated.ts';

type ProgramFigure = 'effectiveSpreadBps' | 'quotedSpreadBps' | 'shareOfVenue';
type ProgramDay = Readonly<Record<ProgramFigure, number | null>> & { readonly from: Day };

export interface Correlation {
  readonly name: string;
  /** The column of the consolidated file that it takes. */
  readonly needs: string;
  readonly years: readonly { readonly year: string; readonly days: number; readonly value: number | null }[];
}

/** Any two days correlate perfectly, so at least three are needed. */
export const MIN_CORRELATION_DAYS = 3;

const PROGRAM_NAMES: Readonly<Record<ProgramFigure, string>> = {
  effectiveSpreadBps: 'Program effective spread',
  quotedSpreadBps: 'Program quoted spread',
  shareOfVenue: 'Program share of venue volume',
};

/** The rows of Table 6 of SR-CboeBYX-2018-014. */
const PAIRS: readonly (readonly [ProgramFigure, ConsolidatedFigure, marketName: string])[] = [
  ['effectiveSpreadBps', 'insideSize', 'average inside size across all equities exchanges'],
  ['shareOfVenue', 'insideSize', 'average inside size across all equities exchanges'],
  ['shareOfVenue', 'effectiveSpread', 'average effective spread across all venues'],
  ['effectiveSpreadBps', 'midpointVolume', 'total midpoint volume across all venues'],
  ['quotedSpreadBps', 'litVolume', 'total protected lit volume across all equities exchanges'],
];

/** For each calendar year, over the days that have both figures. */
export function correlationsOf(days: readonly ProgramDay[], market: ReadonlyMap<Day, ConsolidatedDay>): Correlation[] {
  const years = [...Map.groupBy(days, ({ from }) => from.slice(0, 4))];
  return PAIRS.map(([ours, theirs, marketName]) => ({
    name: `${PROGRAM_NAMES[ours]} to ${marketName}`,
    needs: CONSOLIDATED_COLUMNS[theirs],
    years: years.map(([year, ofYear]) => {
      const points = ofYear.flatMap((day) => {
        const [x, y] = [day[ours], market.get(day.from)?.[theirs]];
        return x === null || y == null ? [] : { x, y: Number(y) };
      });
      return { year, days: points.length, value: pearson(points) };
    }),
  }));
}

function pearson(points: readonly { x: number; y: number }[]): number | null {
  const varies = (axis: 'x' | 'y'): boolean => points.some((point) => point[axis] !== points[0]?.[axis]);
  if (points.length < MIN_CORRELATION_DAYS || !varies('x') || !varies('y')) return null;
  const sum = (term: (point: { x: number; y: number }) => number): number =>
    points.reduce((total, point) => total + term(point), 0);
  const meanX = sum(({ x }) => x) / points.length;
  const meanY = sum(({ y }) => y) / points.length;
  const covariance = sum(({ x, y }) => (x - meanX) * (y - meanY));
  return covariance / Math.sqrt(sum(({ x }) => (x - meanX) ** 2) * sum(({ y }) => (y - meanY) ** 2));
}
