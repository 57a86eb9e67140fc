import type { ColDef } from 'ag-grid-community';
import type { ReactNode } from 'react';
import type { ActivityRow } from '../../app/features/investigation/timeline/activity.ts';
import { useQuery } from '../api/use-query.ts';
import { COUNT } from '../kit/columns.ts';
import { Grid } from '../kit/grid.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { go, showSymbol, update, useCursor } from './cursor.ts';

const symbolOf = (row: ActivityRow): string => row.symbol;

const count = (field: keyof ActivityRow, headerName: string): ColDef<ActivityRow> => ({
  field,
  headerName,
  ...COUNT,
  initialFlex: 1,
  minWidth: 50,
});

const COLUMNS: ColDef<ActivityRow>[] = [
  { field: 'symbol', initialWidth: 70 },
  count('orders', 'Orders'),
  count('rpiOrders', 'RPI'),
  count('retailOrders', 'Retail'),
  count('rejected', 'Rejected'),
  count('fills', 'Fills'),
  count('bought', 'Bought'),
  count('sold', 'Sold'),
];

/** The chosen member's orders and fills in every symbol, over all of the records. */
export function Activity(): ReactNode {
  const { id, member = '', moment } = useCursor();
  const { data: rows } = useQuery('investigation.activity', { id, member }, { topics: [], enabled: member !== '' });
  if (!member)
    return <EmptyState title="No member is chosen">Choose one to see what it did in each symbol.</EmptyState>;
  return (
    <>
      <p className="lead">
        {member} in all of these records, without broken trades. Click a symbol to show it; double-click to go to{' '}
        {member}'s last order or fill there.
      </p>
      <Grid
        label="Activity"
        layoutKey="replay-activity"
        empty={`${member} has no order or fill here.`}
        columnDefs={COLUMNS}
        rowData={rows}
        rowId={symbolOf}
        selectedId={moment?.symbol}
        onSelect={({ symbol }) => showSymbol(symbol)}
        onOpen={({ symbol, lastSeq }) => {
          update({ isSymbolChosen: true, tab: 'why' });
          go({ target: { kind: 'seq', seq: lastSeq }, symbol });
        }}
      />
    </>
  );
}
