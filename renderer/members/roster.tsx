import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import { fullName } from '../../app/features/membership/records/vocabulary.ts';
import type { RosterEntry } from '../../app/features/membership/views/roster.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { TextField } from '../kit/fields.tsx';
import { plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { openFile } from './common/place.ts';
import { StateBadge } from './common/states.tsx';

const COLUMNS: ColDef<RosterEntry>[] = [
  { field: 'mpid', headerName: 'MPID', initialWidth: 56 },
  {
    colId: 'name',
    headerName: 'Name',
    initialFlex: 1,
    tooltip: true,
    valueGetter: ({ data }) => data && fullName(data),
  },
  { field: 'venue', initialWidth: 56 },
  { field: 'status', initialWidth: 92, cellRenderer: StateBadge },
  { field: 'since', initialWidth: 86 },
  {
    colId: 'remarks',
    headerName: 'Remarks',
    initialWidth: 140,
    valueGetter: ({ data }) =>
      [data?.principal && 'principal', data?.isCarriedOver && 'carried over'].filter(Boolean).join(', '),
  },
];

const idOf = ({ mpid, venue }: RosterEntry): string => `${mpid} ${venue}`;

/** Who held which status at the end of any day. */
export function Roster(): ReactNode {
  const today = useStatus().day.day;
  const [chosen, setChosen] = useState<string>();
  const day = chosen || today;
  const { data, error } = useQuery('membership.roster', { day });
  const rmos = new Set(data?.filter(({ status }) => status === 'approved').map(({ mpid }) => mpid));
  return (
    <>
      <div className="list-tools">
        <TextField label="As of" hideLabel type="date" max={today} value={chosen ?? today} onChange={setChosen} />
        <span className="muted">{data && `${plural(rmos.size, 'RMO')} at the end of ${day}`}</span>
        <Button onPress={async () => saveFile(await call('membership.exportRoster', { day }))}>Export CSV</Button>
      </div>
      <Grid
        label="Roster"
        layoutKey="members.roster"
        empty={error ?? 'No member had a status on that day. Import a roster to carry existing RMOs over.'}
        columnDefs={COLUMNS}
        rowData={error ? [] : data}
        rowId={idOf}
        onSelect={({ mpid }) => openFile(mpid, 'decisions')}
      />
    </>
  );
}
