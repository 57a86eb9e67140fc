import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo, useState } from 'react';
import type { BoardDelta, SymbolRow } from '../../app/features/market/board.ts';
import { COUNT, PRICE } from '../kit/columns.ts';
import { SearchField } from '../kit/fields.tsx';
import { formatMoney } from '../kit/format.ts';
import { Badge } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { useSteadyState } from '../kit/steady-state.ts';
import { useIsWide } from '../kit/wide.ts';
import { priceColumn, wholeDigits } from '../trading/columns.ts';
import { RLI_NAMES, rliSideOf } from '../trading/words.ts';
import { BoardGrid } from './board-grid.tsx';
import { CloseDayButton } from './entry/controls.tsx';
import { QUOTE_AGE, setHostTime } from './quote-state.tsx';
import { SimulatorBar } from './simulator-bar.tsx';

function columnsFor(digits: number, isWide: boolean): ColDef<SymbolRow>[] {
  const price = priceColumn(digits);
  return [
    { field: 'symbol', initialWidth: 70, initialSort: 'asc', cellClass: 'symbol-name' },
    { field: 'bid', headerName: 'NBB', ...price },
    { field: 'ask', headerName: 'NBO', ...price },
    QUOTE_AGE,
    { field: 'last', ...price, hide: !isWide },
    {
      colId: 'rli',
      headerName: 'RLI',
      headerTooltip: 'Retail Liquidity Identifier',
      initialWidth: 51,
      valueGetter: ({ data }) => data && (data.status === 'halted' ? 'Halted' : RLI_NAMES[rliSideOf(data)]),
      cellClass: ({ value }) => `rli-${value}`.toLowerCase(),
    },
    { field: 'volume', ...COUNT, initialWidth: 72, hide: !isWide },
    { field: 'retailVolume', headerName: 'Retail', headerTooltip: 'Retail shares executed', ...COUNT, hide: !isWide },
    {
      field: 'improvement',
      headerName: 'Improved, $',
      headerTooltip: 'Price improvement that Retail Orders have had today',
      type: 'rightAligned',
      initialFlex: 1,
      minWidth: 74,
      cellClass: PRICE.cellClass,
      valueFormatter: ({ value }) => alignedMoney(value),
      comparator: (a: string, b: string) => a.length - b.length || Number(a > b) - Number(a < b),
    },
  ];
}

/** Blanks as wide as digits fill out four decimals, which lines up the points. */
function alignedMoney(amount: string): string {
  return formatMoney(amount)
    .slice(1)
    .replace(/\d+$/, (decimals) => decimals.padEnd(4, '\u2007'));
}

export function SymbolsPanel(): ReactNode {
  const isWide = useIsWide();
  const [search, setSearch] = useState('');
  const [digits, setDigits] = useSteadyState(0);
  const [isClosed, setClosed] = useSteadyState(false);
  const columns = useMemo(() => columnsFor(Math.max(digits, 3), isWide), [digits, isWide]);

  function onDelta(delta: BoardDelta): void {
    setDigits(Math.max(digits, wholeDigits(delta.rows.map((row) => row.ask ?? row.bid ?? row.last))));
    setHostTime(delta.nowMs);
    setClosed(delta.isClosed);
  }

  return (
    <Panel
      title="Symbols"
      className="symbols"
      actions={
        <>
          {isClosed && <Badge tone="warning">Closed</Badge>}
          <SearchField label="Find a symbol" value={search} onChange={setSearch} />
          <CloseDayButton />
        </>
      }
    >
      <BoardGrid
        label="Symbols"
        layoutKey="market.symbols"
        empty={
          search
            ? 'No symbol has those letters. Clear the search to see them all.'
            : 'A symbol appears with its first quote or order. Set an away quote, or use the ticket below.'
        }
        columnDefs={columns}
        search={search}
        onDelta={onDelta}
      />
      <SimulatorBar />
    </Panel>
  );
}
