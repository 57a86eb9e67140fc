import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback, useState } from 'react';
import {
  FINDING_TITLES,
  type Finding,
  limitsOf,
  verdictOf,
} from '../../app/features/investigation/audit/vocabulary.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { COUNT, TIME } from '../kit/columns.ts';
import { formatCount, plural } from '../kit/format.ts';
import { EmptyState } from '../kit/notice.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { Scroller } from '../kit/panel.tsx';
import { Tabs } from '../kit/tabs.tsx';
import { destinationOf, go, goExplain } from './cursor.ts';
import { FindingNotice } from './finding.tsx';
import type { OpenInvestigation } from './open.ts';
import { Unchecked } from './unchecked.tsx';

type Row = Finding & { readonly no: number };

const noOf = (row: Row): string => String(row.no);
const spotOf = ({ seq, symbol, order }: Row) => ({ seq, symbol, order });

const COLUMNS: ColDef<Row>[] = [
  { field: 'no', headerName: '#', ...COUNT, initialWidth: 44 },
  { field: 'time', ...TIME },
  { field: 'symbol', initialWidth: 62 },
  {
    field: 'kind',
    headerName: 'Divergence',
    initialWidth: 170,
    valueFormatter: ({ data }) => (data ? FINDING_TITLES[data.kind] : ''),
  },
  { colId: 'caution', headerName: 'Caution', initialFlex: 1, valueGetter: ({ data }) => data && cautionOf(data) },
];

function cautionOf({ follows, doubts }: Finding): string {
  if (follows !== undefined) return 'Follows an earlier one';
  return doubts.length > 0 ? 'Data may be missing' : '';
}

/** The divergences, and beside them any trades that could not be checked in full. */
export function Audit({ open }: { readonly open: OpenInvestigation }): ReactNode {
  const { findings, tradesUnchecked } = open.summary.audit;
  if (!tradesUnchecked) return <Divergences open={open} />;
  return (
    <Tabs
      label="Results"
      tabs={[
        { id: 'divergences', title: `Divergences (${formatCount(findings)})`, content: <Divergences open={open} /> },
        {
          id: 'unchecked',
          title: `Unchecked trades (${formatCount(tradesUnchecked)})`,
          content: <Unchecked id={open.id} />,
        },
      ]}
    />
  );
}

/** Where the record departs from the rules, the first divergence first. */
function Divergences({ open: { id, summary } }: { readonly open: OpenInvestigation }): ReactNode {
  const { audit, gaps } = summary;
  const { data: [first] = [] } = useQuery('investigation.findings', { id, offset: 0, limit: 1 });
  const [selected, choose] = useState<Row>();
  const chosen = selected ?? first;
  const fetchPage = useCallback(
    (offset: number, limit: number) => call('investigation.findings', { id, offset, limit }),
    [id],
  );

  if (audit.findings === 0) {
    const isAudited = audit.executions || audit.rli;
    const result = limitsOf(audit).length > 0 ? 'No divergence in what could be checked' : 'The audit is clean';
    return (
      <EmptyState title={isAudited ? result : 'Nothing to audit'}>
        {verdictOf(audit)}{' '}
        {isAudited
          ? gaps > 0 && `The files have ${plural(gaps, 'gap')}, which Inputs lists.`
          : 'Open a FIX log with its Execution Reports, a session file with its events, or a journal day.'}
      </EmptyState>
    );
  }
  return (
    <>
      <p className="lead">{verdictOf(audit)}</p>
      <PagedGrid
        label="Divergences"
        layoutKey="replay-audit"
        empty="No divergence."
        columnDefs={COLUMNS}
        rowId={noOf}
        fetchPage={fetchPage}
        selectedId={selected && noOf(selected)}
        onSelect={(row) => {
          choose(row);
          go(destinationOf(spotOf(row)));
        }}
        onOpen={(row) => goExplain(spotOf(row))}
      />
      {chosen && (
        <Scroller>
          <div className="row">
            <h3>{chosen.no === 1 ? 'The first divergence' : `Divergence ${chosen.no}`}</h3>
            <Button variant="quiet" onPress={() => goExplain(spotOf(chosen))}>
              See what the rules give
            </Button>
          </div>
          <FindingNotice finding={chosen} />
        </Scroller>
      )}
    </>
  );
}
