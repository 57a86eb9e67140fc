import './cells.css';
import type { ColDef } from 'ag-grid-community';
import type { Interest } from '../../engine/events.ts';
import { DOLLAR, type Price } from '../../engine/price.ts';
import { PRICE } from '../kit/columns.ts';
import { INTEREST_NAMES } from './words.ts';

const DIGIT_PX = 7.8;
/** The point, and the cell's padding. */
const FRAME_PX = 16;

/** The digits before the point in the highest of `prices`, and at least three. */
export function wholeDigits(prices: readonly (Price | null)[]): number {
  const highest = prices.reduce<Price>((most, price) => Math.max(most, price ?? 0), 100 * DOLLAR);
  return String(Math.floor(highest / DOLLAR)).length;
}

/** A price column that is never too narrow for its prices, since a clipped price reads as another. */
export function priceColumn(digits: number, leastPx = 0): typeof PRICE & Pick<ColDef, 'minWidth'> {
  const width = Math.max(leastPx, Math.floor((digits + 4) * DIGIT_PX) + FRAME_PX);
  return { ...PRICE, initialWidth: width, minWidth: width };
}

/** For an `Interest`. Each kind has its own word, mark and colour. */
export const INTEREST: Pick<ColDef, 'initialWidth' | 'valueFormatter' | 'cellClass'> = {
  initialWidth: 108,
  valueFormatter: ({ value }) => INTEREST_NAMES[value as Interest] ?? '',
  cellClass: ({ value }) => ['interest', value],
};

/** For `rowClassRules`: strikes a broken trade through. */
export const BROKEN_ROWS = {
  broken: ({ data }: { data?: { broken?: unknown } }): boolean => data?.broken !== undefined,
};
