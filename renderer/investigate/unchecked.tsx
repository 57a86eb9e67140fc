import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback } from 'react';
import type { UncheckedTrade } from '../../app/features/investigation/audit/vocabulary.ts';
import { call } from '../api/client.ts';
import { TIME } from '../kit/columns.ts';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { destinationOf, go, goExplain } from './cursor.ts';

type Row = UncheckedTrade & { readonly no: number };

const noOf = (row: Row): string => String(row.no);

const COLUMNS: ColDef<Row>[] = [
  { field: 'time', ...TIME },
  { field: 'symbol', initialWidth: 62 },
  { field: 'text', headerName: 'Unchecked trade', initialFlex: 3, tooltip: true },
  { field: 'lack', headerName: 'What is missing', initialFlex: 2, tooltip: true },
];

/** The trades that the audit could hold only against the quotes. */
export function Unchecked({ id }: { readonly id: string }): ReactNode {
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('investigation.unchecked', { id, offset, limit }),
    [id],
  );
  return (
    <PagedGrid
      label="Unchecked trades"
      layoutKey="replay-unchecked"
      empty="Every trade was checked."
      columnDefs={COLUMNS}
      rowId={noOf}
      fetchPage={fetchPage}
      onSelect={({ seq, symbol }) => go(destinationOf({ seq, symbol }))}
      onOpen={({ seq, symbol }) => goExplain({ seq, symbol })}
    />
  );
}
