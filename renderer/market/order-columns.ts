import type { ColDef, RowClassRules } from 'ag-grid-community';
import { useMemo } from 'react';
import type { OrderView } from '../../engine/views.ts';
import { COUNT } from '../kit/columns.ts';
import { formatCount, priceText } from '../kit/format.ts';
import { useSelection } from '../kit/selection.ts';
import { INTEREST, priceColumn } from '../trading/columns.ts';
import { instructionsOf } from '../trading/words.ts';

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

/** The rows stay in priority, so none of these sorts. A narrow window has one column of notes for four. */
export function orderColumns(digits: number, isWide = false): ColDef<BookRow>[] {
  const price = priceColumn(digits);
  const columns: ColDef<BookRow>[] = [
    { field: 'place', headerName: '#', headerTooltip: 'Place in priority', ...COUNT, initialWidth: 30, minWidth: 30 },
    { field: 'interest', ...INTEREST },
    { field: 'id', headerName: 'Order', initialWidth: 78, tooltip: true },
    { field: 'member', initialWidth: 57, tooltip: true, cellClass: 'member' },
    { field: 'leaves', headerName: 'Shares', ...COUNT, initialWidth: 62 },
    {
      field: 'displayedQty',
      headerName: 'Shown',
      ...COUNT,
      valueFormatter: ({ value }) => formatCount(value || null),
      hide: !isWide,
    },
    { field: 'displayedPrice', headerName: 'Shown at', ...price, hide: !isWide },
    { field: 'limit', ...price },
    { field: 'ranked', ...price },
    {
      field: 'executable',
      headerTooltip: 'The price at which it would trade now',
      ...priceColumn(digits, 74),
      cellClass: ['ag-right-aligned-cell', 'price', 'executable'],
    },
    { field: 'reach', headerTooltip: 'How far an Enhanced RPI Order can step up', ...price },
    { ...noteColumn('instructions', 'Instructions', describe), hide: !isWide },
    {
      ...noteColumn('ineligible', 'Why it is ineligible now', (order) => order.ineligible),
      initialFlex: 1.7,
      hide: !isWide,
    },
    {
      ...noteColumn('note', 'Why ineligible, or instructions', (order) =>
        order.ineligible ? briefly(order.ineligible) : describe(order),
      ),
      hide: isWide,
    },
  ];
  return columns.map((column) => ({ ...column, sortable: false }));
}

function noteColumn(colId: string, headerName: string, noteOf: (order: OrderView) => string | null): ColDef<BookRow> {
  const isWarning = (order?: OrderView): boolean => colId !== 'instructions' && Boolean(order?.ineligible);
  return {
    colId,
    headerName,
    initialFlex: 1,
    minWidth: 100,
    valueGetter: ({ data }) => data && noteOf(data),
    tooltip: ({ data, value }) => (isWarning(data) ? data?.ineligible : value),
    cellClass: ({ data }) => ['note', isWarning(data) ? 'ineligible' : 'muted'],
  };
}

/** The commonest reasons, cut to fit a narrow cell. The tooltip and the selected order give them in full. */
function briefly(reason: string): string {
  return reason
    .replace('Its price does', 'Does')
    .replace(/ on the NB., so it trades only by stepping up/, '; may step up')
    .replace(/ on the NB., so only a Type 2 Retail Order can take it/, '; Type 2 only');
}

function describe({ entered, ranked, displayedPrice }: OrderView): string {
  const slid = displayedPrice !== null && displayedPrice !== ranked && `Shown at ${priceText(displayedPrice)}`;
  return [slid, instructionsOf(entered)].filter(Boolean).join(' · ');
}
