import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import { type ReactNode, useCallback, useState } from 'react';
import type { WordedRecord } from '../../app/main/records/sentences.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { Button } from '../kit/button.tsx';
import { COUNT, DAY_AND_TIME } from '../kit/columns.ts';
import { EmptyState } from '../kit/notice.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import { Splitter } from '../kit/splitter.tsx';
import { type Filter, Filters, NO_FILTER } from './filters.tsx';
import './records.css';
import { Verification } from './verification.tsx';

const COLUMNS: ColDef<WordedRecord>[] = [
  { field: 'seq', headerName: 'No.', ...COUNT, initialWidth: 60 },
  { field: 'time', headerName: 'When (Eastern)', ...DAY_AND_TIME },
  { field: 'sentence', headerName: 'What happened', initialFlex: 1, cellRenderer: Sentence },
];

const idOf = (record: WordedRecord): string => String(record.seq);

export function RecordsScreen(): ReactNode {
  const [filter, setFilter] = useState<Filter>(NO_FILTER);
  const [record, setRecord] = useState<WordedRecord>();
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('records.find', { ...filter, offset, limit }),
    [filter],
  );
  return (
    <div className="screen records">
      <Panel
        title="Audit trail"
        actions={<Button onPress={async () => saveFile(await call('records.exportCsv', filter))}>Export CSV</Button>}
      >
        <div className="trail">
          <Filters filter={filter} onChange={setFilter} />
          <PagedGrid
            label="Audit records"
            layoutKey="audit-trail"
            empty="No record matches. Clear the filters to see them all."
            columnDefs={COLUMNS}
            rowId={idOf}
            fetchPage={fetchPage}
            topic="records"
            selectedId={record && idOf(record)}
            onSelect={setRecord}
          />
        </div>
      </Panel>
      <Panel title={record ? `Record ${record.seq}` : 'Record'} padded>
        {record ? (
          <RecordFacts record={record} />
        ) : (
          <EmptyState title="No record chosen">Choose a row to read it in full.</EmptyState>
        )}
      </Panel>
      <Verification />
      <Splitter layoutKey="records" label="Audit trail" between="columns" />
    </div>
  );
}

function Sentence({ data }: ICellRendererParams<WordedRecord>): ReactNode {
  return (
    data && (
      <>
        {data.sentence} <span className="muted">{data.particulars.map((fact) => fact.join(': ')).join(' · ')}</span>
      </>
    )
  );
}

function RecordFacts({ record }: { readonly record: WordedRecord }): ReactNode {
  return (
    <>
      <p className="typed">
        <strong>{record.sentence}</strong>
      </p>
      <div className="typed">
        <Facts facts={[['When', record.time], ...record.particulars]} />
      </div>
      <details>
        <summary>As it was hashed</summary>
        <Facts
          facts={(['actor', 'action', 'subject', 'detail', 'hash'] as const).map((field) => [
            field,
            <code key={field}>{record[field]}</code>,
          ])}
        />
      </details>
    </>
  );
}
