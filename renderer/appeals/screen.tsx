import type { ColDef } from 'ag-grid-community';
import type { ReactNode } from 'react';
import type { QueuedAppeal } from '../../app/features/membership/views/queue.ts';
import { useQuery } from '../api/use-query.ts';
import { Grid } from '../kit/grid.tsx';
import { EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { navigate, useRoute } from '../kit/route.ts';
import { select } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { AppealButton } from '../members/forms/appeal.tsx';
import '../members/members.css';
import { WithPeople } from '../members/common/people.tsx';
import { StateBadge } from '../members/common/states.tsx';
import { DocumentViewer } from '../members/viewer/document-viewer.tsx';
import { CalendarPanel } from './calendar.tsx';
import { RecordPanel } from './record.tsx';
import { stateOf, TOPICS } from './state.ts';
import { TimeFrameButton } from './time-frame.tsx';

const COLUMNS: ColDef<QueuedAppeal>[] = [
  {
    colId: 'state',
    headerName: 'State',
    initialWidth: 102,
    valueGetter: ({ data }) => data && stateOf(data),
    cellRenderer: StateBadge,
  },
  { field: 'mpid', headerName: 'MPID', initialWidth: 56, tooltip: ({ data }) => data?.name },
  {
    colId: 'against',
    headerName: 'Against',
    initialFlex: 1,
    valueGetter: ({ data }) => data && `${data.venue} ${data.against}`,
  },
  { field: 'receivedOn', headerName: 'Received', initialWidth: 90 },
  {
    colId: 'due',
    headerName: 'Due or closed',
    initialWidth: 96,
    valueGetter: ({ data }) => data?.closedOn ?? data?.dueOn,
  },
];

const idOf = ({ id }: QueuedAppeal): string => String(id);

export function AppealsScreen(): ReactNode {
  const { data: appeals } = useQuery('membership.appeals', undefined, { topics: TOPICS });
  const { data: unappealed = [] } = useQuery('membership.unappealed');
  const id = Number(useRoute().params.appeal) || appeals?.[0]?.id;
  return (
    <WithPeople>
      <div className="screen appeals">
        <Panel
          title="Appeal queue"
          actions={
            <>
              <TimeFrameButton />
              <AppealButton decisions={unappealed} />
            </>
          }
        >
          <Grid
            label="Appeals"
            layoutKey="appeals"
            empty="No appeals. When a disapproved or disqualified member asks for review, choose Enter appeal."
            columnDefs={COLUMNS}
            rowData={appeals}
            rowId={idOf}
            selectedId={id?.toString()}
            onSelect={(appeal) => {
              select({ member: appeal.mpid });
              navigate('appeals', { appeal: appeal.id });
            }}
          />
        </Panel>
        <CalendarPanel />
        {id ? (
          <RecordPanel id={id} />
        ) : (
          <Panel title="The Panel's record">
            <EmptyState title="Nothing is before the RPI Panel">
              Enter an appeal, and its whole record is shown here.
            </EmptyState>
          </Panel>
        )}
        <Splitter layoutKey="appeals" label="Appeal queue" between="rows" span="1 / 2" />
        <Splitter layoutKey="appeals" label="Appeal queue and the calendar" between="columns" />
        <DocumentViewer mpid={appeals?.find((appeal) => appeal.id === id)?.mpid} />
      </div>
    </WithPeople>
  );
}
