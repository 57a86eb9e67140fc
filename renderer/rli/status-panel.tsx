import type { ColDef, ColGroupDef, GridApi } from 'ag-grid-community';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { BoardDelta, SymbolRow } from '../../app/features/market/board.ts';
import { type Hours, shareOfDay } from '../../app/features/market/vocabulary.ts';
import type { Side } from '../../engine/commands.ts';
import type { Store } from '../api/store.ts';
import { SearchField } from '../kit/fields.tsx';
import { Panel } from '../kit/panel.tsx';
import { BoardGrid } from '../market/board-grid.tsx';
import { rliSideOf, SIDE_NAMES } from '../trading/words.ts';
import { RLI_CODES } from './codes.ts';
import { clockTime, formatShare } from './times.ts';

function sideColumns(side: Side, hours: Store<Hours>): ColGroupDef<SymbolRow> {
  const children: ColDef<SymbolRow>[] = [
    {
      colId: `${side}.state`,
      headerName: 'RLI',
      initialWidth: 56,
      valueGetter: ({ data }) => (data?.[side].isOn ? '● On' : '○ Off'),
      cellClass: ({ data }) => (data?.[side].isOn ? side : 'muted'),
    },
    {
      colId: `${side}.since`,
      headerName: 'Since',
      initialWidth: 72,
      valueGetter: ({ data }) => data?.[side].sinceMs,
      valueFormatter: ({ value }) => clockTime(value),
    },
    {
      colId: `${side}.share`,
      headerName: 'Share of day',
      headerTooltip: "Time on, from the day's first quote or order until now or the close",
      initialFlex: 1,
      minWidth: 86,
      type: 'rightAligned',
      valueGetter: ({ data }) => data && shareOfDay(data[side], hours.get()),
      valueFormatter: ({ value }) => formatShare(value ?? 0),
      cellClass: ['ag-right-aligned-cell', 'share', `share-${side}`],
      cellStyle: ({ value }) => ({ '--share': formatShare(value ?? 0) }),
    },
  ];
  return { headerName: `${SIDE_NAMES[side]} side`, marryChildren: true, children };
}

function codeColumn(feed: 'pitch' | 'sip', headerName: string, initialWidth: number): ColDef<SymbolRow> {
  return {
    colId: feed,
    headerName,
    initialWidth,
    valueGetter: ({ data }) => data && RLI_CODES[rliSideOf(data)][feed],
    cellClass: ({ data }) => (data && rliSideOf(data) === 'none' ? 'muted' : 'symbol-name'),
  };
}

interface StatusPanelProps {
  readonly hours: Store<Hours>;
  readonly onDelta: (delta: BoardDelta) => void;
}

export function StatusPanel({ hours, onDelta }: StatusPanelProps): ReactNode {
  const [search, setSearch] = useState('');
  const [api, setApi] = useState<GridApi<SymbolRow>>();
  const columns = useMemo<(ColDef<SymbolRow> | ColGroupDef<SymbolRow>)[]>(
    () => [
      { field: 'symbol', initialWidth: 80, initialSort: 'asc', cellClass: 'symbol-name' },
      sideColumns('buy', hours),
      sideColumns('sell', hours),
      { headerName: 'Code sent', children: [codeColumn('pitch', 'PITCH', 56), codeColumn('sip', 'CQS/UQDF', 80)] },
    ],
    [hours],
  );
  useEffect(() => hours.subscribe(() => api?.refreshCells({ columns: ['buy.share', 'sell.share'] })), [api, hours]);

  return (
    <Panel
      title="Retail Liquidity Identifier"
      className="rli-status"
      actions={<SearchField label="Find a symbol" value={search} onChange={setSearch} />}
    >
      <BoardGrid
        label="RLI status"
        layoutKey="rli.status"
        empty={
          search
            ? 'No symbol has those letters. Clear the search to see them all.'
            : 'No symbol has had a quote or an order today. Enter one on the Market screen.'
        }
        columnDefs={columns}
        search={search}
        onDelta={onDelta}
        onGridReady={(event) => setApi(event.api)}
      />
    </Panel>
  );
}
