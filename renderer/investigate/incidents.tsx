import type { ColDef } from 'ag-grid-community';
import type { ReactNode } from 'react';
import { STATE_NAMES } from '../../app/features/investigation/incidents/vocabulary.ts';
import type { ResultOf } from '../../app/main/host/api.ts';
import { call } from '../api/client.ts';
import { useStore } from '../api/store.ts';
import { useQuery } from '../api/use-query.ts';
import { COUNT } from '../kit/columns.ts';
import { dayAndTime } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { awaited, destinationOf } from './cursor.ts';
import { chosenIncident, IncidentView, KeptIncident, reopen } from './incident.tsx';
import type { OpenInvestigation } from './open.ts';

type Row = ResultOf<'investigation.incidents'>[number];

const idOf = (row: Row): string => String(row.id);

const COLUMNS: ColDef<Row>[] = [
  { field: 'id', headerName: 'No.', ...COUNT, initialWidth: 48 },
  { field: 'title', initialFlex: 3, tooltip: true },
  { field: 'state', initialWidth: 76, valueGetter: ({ data }) => data && STATE_NAMES[data.state], filter: true },
  { field: 'owner', initialWidth: 80, filter: true },
  { field: 'about', headerName: 'Records', initialFlex: 2, tooltip: true },
];

/** This console's incidents or, while an archive is open, the one that it carries. */
export function Incidents({ open }: { readonly open?: OpenInvestigation }): ReactNode {
  const { data: incidents } = useQuery('investigation.incidents');
  const chosenId = useStore(chosenIncident);
  const chosen = incidents?.find(({ id }) => id === chosenId) ?? incidents?.find(({ isOnShow }) => isOnShow);
  const archived = open?.archived;
  if (archived && !chosen?.isOnShow) {
    return (
      <IncidentView
        incident={archived.incident}
        onGo={(bookmark) => awaited.set({ ...destinationOf(bookmark), id: open.id })}
      >
        <small>
          From an archive that {archived.exportedBy} exported on {dayAndTime(archived.exportedAt)} with version{' '}
          {archived.version}. To work on it here, bookmark a moment.
        </small>
      </IncidentView>
    );
  }
  return (
    <>
      <Grid
        label="Incidents"
        layoutKey="incidents"
        empty="No incident yet. In a replay, press Bookmark or Export proof to open one."
        columnDefs={COLUMNS}
        rowData={incidents}
        rowId={idOf}
        selectedId={chosen && idOf(chosen)}
        onSelect={({ id }) => chosenIncident.set(id)}
        onOpen={async ({ id }) => reopen(id, (await call('investigation.incident', { incident: id })).bookmarks[0])}
      />
      {chosen && <KeptIncident id={chosen.id} />}
    </>
  );
}
