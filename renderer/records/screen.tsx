import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback, useState } from 'react';
import type { AuditRecord } from '../../app/store/audit-trail.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { Button } from '../kit/button.tsx';
import { COUNT, DAY_AND_TIME } from '../kit/columns.ts';
import { SearchField } from '../kit/fields.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import './records.css';
import { Verification } from './verification.tsx';

const COLUMNS: ColDef<AuditRecord>[] = [
  { field: 'seq', headerName: 'No.', ...COUNT, initialWidth: 60 },
  { field: 'time', headerName: 'When (Eastern)', ...DAY_AND_TIME },
  { field: 'actor', headerName: 'Who', initialWidth: 110 },
  { field: 'action', headerName: 'What', initialWidth: 190 },
  { field: 'subject', initialWidth: 170 },
  {
    field: 'detail',
    initialFlex: 1,
    valueFormatter: ({ value }) =>
      value
        ? detailsOf(value)
            .map((fact) => fact.join(': '))
            .join(' · ')
        : '',
  },
];

const idOf = (record: AuditRecord): string => String(record.seq);

export function RecordsScreen(): ReactNode {
  const [search, setSearch] = useState('');
  const [record, setRecord] = useState<AuditRecord>();
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('records.find', { search, offset, limit }),
    [search],
  );
  return (
    <div className="screen records">
      <Panel
        title="Audit trail"
        actions={
          <>
            <SearchField label="Search the trail" value={search} onChange={setSearch} />
            <Button onPress={async () => saveFile(await call('records.exportCsv', { search }))}>Export CSV</Button>
          </>
        }
      >
        <PagedGrid
          label="Audit records"
          layoutKey="records"
          empty="No record holds that text. Clear the search to see them all."
          columnDefs={COLUMNS}
          rowId={idOf}
          fetchPage={fetchPage}
          topic="records"
          selectedId={record && idOf(record)}
          onSelect={setRecord}
        />
      </Panel>
      <Panel title={record ? `Record ${record.seq}` : 'Record'} padded>
        {record ? (
          <RecordFacts record={record} />
        ) : (
          <EmptyState title="No record chosen">Choose a row to read it in full.</EmptyState>
        )}
      </Panel>
      <Verification />
    </div>
  );
}

function RecordFacts({ record }: { readonly record: AuditRecord }): ReactNode {
  return (
    <>
      <Facts
        facts={[
          ['When', record.time],
          ['Who', record.actor],
          ['What', record.action],
          ['Subject', record.subject],
          ['Hash', <code key="hash">{record.hash}</code>],
        ]}
      />
      <div className="typed">
        <Facts facts={detailsOf(record.detail)} />
      </div>
    </>
  );
}

/** An altered record may not be JSON at all, and must still be shown. */
function detailsOf(json: string): [name: string, value: string][] {
  try {
    const entries = Object.entries(JSON.parse(json));
    return entries.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  } catch {
    return [['detail', json]];
  }
}
