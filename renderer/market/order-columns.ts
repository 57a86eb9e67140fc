import type { ColDef, RowClassRules } from 'ag-grid-community';
import { useMemo } from 'react';
import type { OrderView } from '../../engine/views.ts';
import { COUNT } from '../kit/columns.ts';
import { formatCount, NONE } from '../kit/format.ts';
import { useSelection } from '../kit/selection.ts';
import { INTEREST, priceColumn } from './columns.ts';
import { instructionsOf } from './words.ts';

/** A resting order, with its place in priority on its side, from 1. */
export type BookRow = OrderView & { readonly place: number };

export const idOf = (order: OrderView): string => order.id;

export const inPriority = (orders: readonly OrderView[]): BookRow[] =>
  orders.map((order, at) => ({ ...order, place: at + 1 }));

export const pricesOf = (orders: readonly OrderView[]): (number | null)[] =>
  orders.flatMap(({ limit, ranked, reach }) => [limit, ranked, reach]);

/** Marks the selected member's orders. */
export function useMemberMarks(): RowClassRules<BookRow> {
  const { member } = useSelection();
  return useMemo(() => ({ marked: ({ data }) => data?.member === member }), [member]);
}

/** The rows stay in priority, so none of these sorts. */
export function orderColumns(digits: number): ColDef<BookRow>[] {
  const price = priceColumn(digits);
  const columns: ColDef<BookRow>[] = [
    { field: 'place', headerName: '#', headerTooltip: 'Place in priority', ...COUNT, initialWidth: 34, minWidth: 34 },
    { field: 'interest', ...INTEREST },
    { field: 'id', headerName: 'Order', initialWidth: 82, tooltipField: 'id' },
    { field: 'member', initialWidth: 58, tooltipField: 'member', cellClass: 'member' },
    { field: 'leaves', headerName: 'Shares', ...COUNT, initialWidth: 62 },
    {
      field: 'displayedQty',
      headerName: 'Shown',
      ...COUNT,
      initialWidth: 62,
      valueFormatter: ({ value }) => (value ? formatCount(value) : NONE),
    },
    { field: 'limit', ...price },
    { field: 'ranked', ...price },
    {
      field: 'executable',
      headerTooltip: 'The price at which it would trade now',
      ...price,
      initialWidth: price.minWidth && price.minWidth + 6,
      cellClass: ['ag-right-aligned-cell', 'price', 'executable'],
    },
    { field: 'reach', headerTooltip: 'How far an Enhanced RPI Order can step up', ...price },
    {
      colId: 'note',
      headerName: 'Why ineligible, or instructions',
      initialFlex: 1,
      minWidth: 120,
      valueGetter: ({ data }) => data && (data.ineligible ?? instructionsOf(data.entered)),
      tooltipValueGetter: ({ value }) => value,
      cellClass: ({ data }) => (data?.ineligible ? 'ineligible' : 'muted'),
    },
  ];
  return columns.map((column) => ({ ...column, sortable: false }));
}
