import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import type { Statement, StatementLine } from '../../app/features/fees/statements.ts';
import { FEE_KIND_NAMES } from '../../app/features/fees/vocabulary.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { COUNT } from '../kit/columns.ts';
import { Select } from '../kit/fields.tsx';
import { Grid } from '../kit/grid.tsx';
import { Notice } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { select, useSelection } from '../kit/selection.ts';
import { DOLLARS } from './dollars.ts';

/** Today's fills are read by a worker, so a busy market is asked about only this often. */
const REST_MS = 5_000;

const MEMBER_COLUMNS: ColDef<Statement>[] = [
  { field: 'member', initialFlex: 1 },
  { field: 'fills', ...COUNT },
  { field: 'shares', ...COUNT, initialWidth: 96 },
  { field: 'fees', ...DOLLARS },
  { field: 'rebates', ...DOLLARS },
  { field: 'amount', headerName: 'Member pays', ...DOLLARS },
];

const LINE_COLUMNS: ColDef<StatementLine>[] = [
  { field: 'venue', initialWidth: 56 },
  { field: 'kind', valueFormatter: ({ data }) => (data ? FEE_KIND_NAMES[data.kind] : ''), initialFlex: 1 },
  { field: 'code', initialWidth: 48 },
  { field: 'rate', ...DOLLARS, initialWidth: 80 },
  { field: 'shares', ...COUNT, initialWidth: 90 },
  { field: 'brokenShares', headerName: 'Broken', headerTooltip: 'Shares of broken trades, left out', ...COUNT },
  { field: 'amount', ...DOLLARS },
];

const memberOf = ({ member }: Statement): string => member;
const lineId = ({ venue, kind, code, rate }: StatementLine): string => [venue, kind, code, rate].join();

export function Statements(): ReactNode {
  const { data: months = [] } = useQuery('fees.months');
  const [chosenMonth, setMonth] = useState<string>();
  const month = chosenMonth ?? months[0] ?? '';
  const { data, error } = useQuery(
    'fees.statements',
    { month },
    { enabled: month !== '', topics: month === months[0] ? ['market'] : [], restMs: REST_MS },
  );
  const selection = useSelection();
  const statement = data?.find(({ member }) => member === selection.member);
  const member = statement?.member;
  const exporter = (format: 'csv' | 'xlsx', only?: string) => async (): Promise<void> =>
    saveFile(await call('fees.exportStatements', { month, format, member: only }));
  return (
    <>
      <Panel
        title="Statements"
        actions={
          <>
            <Select label="Month" hideLabel value={month} onChange={setMonth} choices={months.map((m) => [m, m])} />
            <Button onPress={exporter('csv')}>All as CSV</Button>
            <Button onPress={exporter('xlsx')}>All as Excel</Button>
          </>
        }
      >
        {error ? (
          <Notice tone="danger">{error}</Notice>
        ) : (
          <Grid
            label="Statements"
            layoutKey="fee-statements"
            empty="Nothing traded in this month."
            columnDefs={MEMBER_COLUMNS}
            rowData={data}
            rowId={memberOf}
            selectedId={member}
            onSelect={(row) => select({ member: row.member })}
          />
        )}
      </Panel>
      <Panel
        title={member ? `${member}, net of breaks` : 'Statement'}
        actions={
          member && (
            <>
              <Button onPress={exporter('csv', member)}>CSV</Button>
              <Button onPress={exporter('xlsx', member)}>Excel</Button>
              <Button onPress={async () => saveFile(await call('fees.exportFills', { month, member }))}>
                Every fill
              </Button>
            </>
          )
        }
      >
        <Grid
          label="Statement lines"
          layoutKey="fee-lines"
          empty="Choose a member to see its statement."
          columnDefs={LINE_COLUMNS}
          rowData={[...(statement?.lines ?? [])]}
          rowId={lineId}
        />
      </Panel>
    </>
  );
}
