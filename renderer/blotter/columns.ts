import type { ColDef } from 'ag-grid-community';
import type { Fill, OpenOrder, Reject } from '../../app/features/market/blotter.ts';
import { describeAttribution } from '../../app/features/market/vocabulary.ts';
import type { Command, Side } from '../../engine/commands.ts';
import { COUNT, PRICE, TIME } from '../kit/columns.ts';
import { formatCount } from '../kit/format.ts';
import { INTEREST, priceColumn } from '../trading/columns.ts';
import { instructionsOf, SIDE_NAMES } from '../trading/words.ts';

const SIDE: Pick<ColDef, 'initialWidth' | 'valueFormatter' | 'cellClass'> = {
  initialWidth: 44,
  valueFormatter: ({ value }) => SIDE_NAMES[value as Side] ?? '',
  cellClass: ({ value }) => value,
};
const SYMBOL = { initialWidth: 68, cellClass: 'symbol-name' };
const ORDER = { headerName: 'Order', initialWidth: 118, tooltip: true };
const NOTE = { initialFlex: 1, minWidth: 110, tooltip: true };

export function orderColumns(digits: number): ColDef<OpenOrder>[] {
  return [
    { colId: 'time', headerName: 'Entered', ...TIME, initialWidth: 92, valueGetter: ({ data }) => data?.entered.time },
    { field: 'id', ...ORDER },
    { field: 'symbol', ...SYMBOL },
    { field: 'side', ...SIDE },
    { field: 'leaves', headerName: 'Open', ...COUNT, initialWidth: 62 },
    { field: 'qty', headerName: 'Of', headerTooltip: 'Its size, filled shares included', ...COUNT, initialWidth: 62 },
    { field: 'limit', ...priceColumn(digits) },
    { field: 'ranked', ...priceColumn(digits) },
    { field: 'interest', ...INTEREST },
    { field: 'port', initialWidth: 88, tooltip: true },
    {
      colId: 'note',
      headerName: 'Why ineligible, or instructions',
      ...NOTE,
      valueGetter: ({ data }) => data && (data.ineligible ?? instructionsOf(data.entered)),
      cellClass: ({ data }) => ['note', data?.ineligible ? 'ineligible' : 'muted'],
    },
  ];
}

export function fillColumns(digits: number): ColDef<Fill>[] {
  return [
    { field: 'time', ...TIME, initialWidth: 92 },
    { field: 'tradeId', headerName: 'Trade', initialWidth: 84 },
    { field: 'order', ...ORDER },
    { field: 'symbol', ...SYMBOL },
    { field: 'side', ...SIDE },
    { field: 'qty', headerName: 'Shares', ...COUNT, initialWidth: 62 },
    { field: 'price', ...priceColumn(digits) },
    {
      field: 'improvement',
      headerName: 'Improved',
      headerTooltip: "The Retail Order's gain a share",
      ...PRICE,
      initialWidth: 68,
    },
    { field: 'contra', initialWidth: 60, tooltip: true },
    {
      colId: 'note',
      headerName: 'Liquidity, or break',
      ...NOTE,
      valueGetter: ({ data }) => data && noteOn(data),
      cellClass: ({ data }) => (data?.broken ? 'break-note' : 'muted'),
    },
  ];
}

function noteOn({ broken, liquidity, retail }: Fill): string {
  if (broken) return `Broken ${describeAttribution(broken)}`;
  if (liquidity === 'added') return retail ? 'Added, to a Retail Order' : 'Added';
  return retail ? `Removed, as Retail Type ${retail}` : 'Removed';
}

export const REJECT_COLUMNS: ColDef<Reject>[] = [
  { field: 'time', ...TIME, initialWidth: 92 },
  { field: 'order', ...ORDER },
  {
    colId: 'request',
    headerName: 'Request',
    initialWidth: 210,
    tooltip: true,
    valueGetter: ({ data }) => data && requestOf(data.command),
  },
  { field: 'source', headerName: 'From', initialWidth: 110, tooltip: true },
  { field: 'reason', initialWidth: 108 },
  { field: 'text', headerName: 'Why', ...NOTE },
];

function requestOf(command: Command): string {
  if (command.type !== 'order' && command.type !== 'replace') return 'Cancel';
  const { qty, price } = command;
  const [verb, symbol] = command.type === 'order' ? [SIDE_NAMES[command.side], command.symbol] : ['Replace'];
  return [verb, qty !== undefined && formatCount(qty), symbol, price && `at ${price}`].filter(Boolean).join(' ');
}
