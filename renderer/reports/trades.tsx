import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback, useState } from 'react';
import { shown } from '../../app/features/reports/present/vocabulary.ts';
import type { Fill } from '../../app/features/reports/statistics/fills.ts';
import { type Drill, FILL_KIND_NAMES } from '../../app/features/reports/statistics/vocabulary.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { COUNT, DAY_AND_TIME, PRICE } from '../kit/columns.ts';
import { Dialog } from '../kit/dialog.tsx';
import { plural } from '../kit/format.ts';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { type Scope, travelTo } from './scope.ts';

const COLUMNS: ColDef<Fill>[] = [
  { field: 'time', headerName: 'When (Eastern)', ...DAY_AND_TIME },
  { field: 'symbol', initialWidth: 66 },
  { field: 'member', headerName: 'RMO', initialWidth: 60 },
  { field: 'order', initialFlex: 1, minWidth: 80 },
  { field: 'side', initialWidth: 46 },
  { field: 'orderSize', headerName: 'Entered', ...COUNT, initialWidth: 64 },
  { field: 'qty', headerName: 'Filled', ...COUNT, initialWidth: 60 },
  { field: 'price', ...PRICE },
  { field: 'nbb', headerName: 'NBB', ...PRICE },
  { field: 'nbo', headerName: 'NBO', ...PRICE },
  { field: 'improvement', headerName: 'Improved by', ...PRICE, initialWidth: 88 },
  { field: 'contra', initialWidth: 62 },
  {
    field: 'kind',
    initialWidth: 196,
    valueFormatter: ({ data }) => (data ? FILL_KIND_NAMES[data.kind] + (data.stepUp ? ', step-up' : '') : ''),
  },
];

const idOf = ({ session, seq, ordinal }: Fill): string => `${session}.${seq}.${ordinal}`;

interface TradesProps {
  readonly title: string;
  /** Keep both constant. */
  readonly scope: Scope;
  readonly drill: Drill;
  readonly onClose: () => void;
}

/** The trades behind one figure. */
export function Trades({ title, scope, drill, onClose }: TradesProps): ReactNode {
  const [fill, setFill] = useState<Fill>();
  const totals = useQuery('reports.fillTotals', { ...scope, drill }).data;
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('reports.fills', { ...scope, drill, offset, limit }),
    [scope, drill],
  );
  return (
    <Dialog title={`Trades: ${title}`} onClose={onClose}>
      <p role="status">
        {totals
          ? `${plural(totals.fills, 'fill')}, ${plural(totals.shares, 'share')}, ${shown(totals.improvement, 'money')} of price improvement`
          : 'Adding up…'}
      </p>
      <div className="panel report-trades">
        <PagedGrid
          label="Trades"
          layoutKey="reports.trades"
          empty="No Retail Order was filled here. Close this, and choose another figure."
          columnDefs={COLUMNS}
          rowId={idOf}
          fetchPage={fetchPage}
          selectedId={fill && idOf(fill)}
          onSelect={setFill}
          onOpen={(chosen) => travelTo(chosen, scope.source)}
        />
      </div>
      <div className="row end">
        <Button onPress={onClose}>Close</Button>
        <Button onPress={async () => saveFile(await call('reports.exportFills', { ...scope, drill }))}>
          Export CSV
        </Button>
        <Button variant="primary" disabled={!fill} onPress={() => fill && travelTo(fill, scope.source)}>
          Open in time travel
        </Button>
      </div>
    </Dialog>
  );
}
