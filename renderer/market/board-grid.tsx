import type { GridApi, IRowNode } from 'ag-grid-community';
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { BoardDelta, Cursor, SymbolRow } from '../../app/features/market/board.ts';
import { canonicalSymbol } from '../../app/protocol/symbology.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { Grid, type GridProps } from '../kit/grid.tsx';
import { WITHOUT_AUTOSIZE } from '../kit/grid-modules.ts';
import { select, useSelection } from '../kit/selection.ts';
import { useSteadyState } from '../kit/steady-state.ts';
import { followMarket, pause } from './feeds.ts';

/** However many symbols are moving, the grid takes no more than this. Each row that it gets is current. */
const ROWS_PER_MS = 6;

interface BoardGridProps extends Omit<GridProps<SymbolRow>, 'rowId'> {
  /** Shows only the symbols that hold this text. */
  readonly search: string;
  /** Hears each answer from the host, before the grid takes its rows. */
  readonly onDelta?: (delta: BoardDelta) => void;
}

const symbolOf = (row: SymbolRow): string => row.symbol;

/** Every symbol, a row each. Only changed rows travel, and they go to the grid as one transaction, not through React. */
export function BoardGrid({ search, onDelta, onGridReady, ...grid }: BoardGridProps): ReactNode {
  const [api, setApi] = useState<GridApi<SymbolRow>>();
  const [first, setFirst] = useSteadyState<string | undefined>(undefined);
  const { symbol } = useSelection();
  const simulator = useQuery('simulator.status', undefined, { enabled: symbol === undefined }).data;

  const heard = useEffectEvent((delta: BoardDelta) => {
    onDelta?.(delta);
    setFirst(first ?? delta.rows.map(symbolOf).sort()[0]);
  });
  useEffect(() => api && feed(api, heard), [api]);

  const opening = simulator === undefined ? undefined : (simulator?.featured ?? first);
  useEffect(() => {
    if (symbol === undefined && opening !== undefined) select({ symbol: opening });
  }, [symbol, opening]);

  useEffect(() => {
    const node = symbol === undefined || first === undefined ? undefined : api?.getRowNode(symbol);
    if (node?.displayed) api?.ensureNodeVisible(node);
  }, [api, symbol, first]);

  const filter = useMemo(() => {
    const wanted = canonicalSymbol(search);
    return {
      isExternalFilterPresent: () => wanted !== '',
      doesExternalFilterPass: ({ id = '' }: IRowNode) => canonicalSymbol(id).includes(wanted),
    };
  }, [search]);

  return (
    <Grid
      {...grid}
      {...filter}
      rowId={symbolOf}
      selectedId={symbol}
      onSelect={(row) => select({ symbol: row.symbol, order: undefined })}
      onGridReady={(event) => {
        setApi(event.api);
        onGridReady?.(event);
      }}
      modules={WITHOUT_AUTOSIZE}
      rowBuffer={4}
      deltaSort
    />
  );
}

function feed(api: GridApi<SymbolRow>, onDelta: (delta: BoardDelta) => void): () => void {
  let seen: Cursor | undefined;
  return followMarket(async (isWanted) => {
    for (let hasMore = true; hasMore; ) {
      const delta = await call('market.symbols', { seen });
      if (!isWanted() || api.isDestroyed()) return;
      onDelta(delta);
      if (delta.cursor.dayId === seen?.dayId) merge(api, delta.rows);
      else api.setGridOption('rowData', [...delta.rows]);
      seen = delta.cursor;
      hasMore = delta.hasMore;
      await pause(delta.rows.length / ROWS_PER_MS);
    }
  });
}

function merge(api: GridApi<SymbolRow>, rows: readonly SymbolRow[]): void {
  if (rows.length > 0)
    api.applyTransaction(Object.groupBy(rows, (row) => (api.getRowNode(row.symbol) ? 'update' : 'add')));
}
