import type { ColDef } from 'ag-grid-community';
import { formatPrice, type Price } from '../../engine/price.ts';
import { dayAndTime, formatCount, formatMoney, NONE, timeOfDay } from './format.ts';

const FIGURE_SPACE = '\u2007';

/** Spread one of these into a column: `{ field: 'price', ...PRICE }`. */
type Preset = Pick<ColDef, 'type' | 'initialWidth' | 'valueFormatter' | 'cellClass'>;

/** For a `Price`. Blanks as wide as digits stand in for trailing zeros, which lines up the points. */
export const PRICE: Preset = {
  type: 'rightAligned',
  initialWidth: 78,
  cellClass: ['ag-right-aligned-cell', 'price'],
  valueFormatter: ({ value, node }) => (node?.data ? alignedPrice(value) : ''),
};

export const COUNT: Preset = {
  type: 'rightAligned',
  initialWidth: 70,
  valueFormatter: ({ value, node }) => (node?.data ? formatCount(value) : ''),
};

/** For dollars as decimal text. */
export const MONEY: Preset = {
  type: 'rightAligned',
  initialWidth: 96,
  valueFormatter: ({ value }) => (value == null ? '' : formatMoney(value)),
};

export const TIME: Preset = { initialWidth: 98, valueFormatter: ({ value }) => (value ? timeOfDay(value) : '') };

export const DAY_AND_TIME: Preset = {
  initialWidth: 146,
  valueFormatter: ({ value }) => (value ? dayAndTime(value) : ''),
};

export function alignedPrice(price: Price | null | undefined): string {
  if (price == null) return NONE + FIGURE_SPACE.repeat(2);
  return formatPrice(price).replace(/0{1,2}$/, (zeros) => FIGURE_SPACE.repeat(zeros.length));
}
