import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import { fullName, VENUES } from '../../app/features/membership/records/vocabulary.ts';
import type { Obligation } from '../../app/features/membership/rules/representations.ts';
import type { ListedMember } from '../../app/features/membership/views/members.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { SearchField } from '../kit/fields.tsx';
import { Grid } from '../kit/grid.tsx';
import { Tabs } from '../kit/tabs.tsx';
import { openFile } from './common/place.ts';
import { StateBadge } from './common/states.tsx';
import { ImportButton } from './forms/import.tsx';
import { AddMemberButton } from './forms/member.tsx';
import { Roster } from './roster.tsx';

const MEMBER_COLUMNS: ColDef<ListedMember>[] = [
  { field: 'mpid', headerName: 'MPID', initialWidth: 56 },
  {
    colId: 'name',
    headerName: 'Name',
    initialFlex: 1,
    valueGetter: ({ data }) => data && fullName(data),
    tooltip: ({ data }) => data && `${fullName(data)}, CRD ${data.crd}`,
    getQuickFilterText: ({ data, value }) => [value, data.crd, ...data.contacts.map(({ name }) => name)].join(' '),
  },
  ...VENUES.map(
    (venue): ColDef<ListedMember> => ({
      colId: venue,
      headerName: venue,
      initialWidth: 92,
      valueGetter: ({ data }) => (data?.standings[venue].hasApplied ? 'applied' : data?.standings[venue].status),
      cellRenderer: StateBadge,
    }),
  ),
];

const REPRESENTATION_COLUMNS: ColDef<Obligation>[] = [
  { field: 'state', initialWidth: 92, cellRenderer: StateBadge },
  { field: 'mpid', headerName: 'RMO', initialWidth: 56 },
  { field: 'name', headerName: 'Broker-dealer customer', initialFlex: 1, tooltip: true },
  { field: 'signedOn', headerName: 'Last signed', initialWidth: 90 },
  { field: 'dueOn', headerName: 'Due', initialWidth: 90 },
];

const mpidOf = ({ mpid }: ListedMember): string => mpid;
const idOf = ({ id }: Obligation): string => String(id);

interface Props {
  readonly members: ListedMember[] | undefined;
  readonly mpid?: string;
}

export function Lists(props: Props): ReactNode {
  const tabs = [
    { id: 'members', title: 'Members', content: <Members {...props} /> },
    { id: 'roster', title: 'Roster by date', content: <Roster /> },
    { id: 'representations', title: 'Annual representations', content: <Representations /> },
  ];
  return (
    <section className="panel" aria-label="Lists">
      <Tabs label="Lists" tabs={tabs} />
    </section>
  );
}

function Members({ members, mpid }: Props): ReactNode {
  const [search, setSearch] = useState('');
  return (
    <>
      <div className="list-tools">
        <SearchField label="Find a member" value={search} onChange={setSearch} />
        <AddMemberButton />
        <ImportButton />
        <Button onPress={async () => saveFile(await call('membership.exportMembers'))}>Export CSV</Button>
      </div>
      <Grid
        label="Members"
        layoutKey="members"
        empty={
          search
            ? 'No member matches. Clear the search to see them all.'
            : 'Add a member, or import a CSV or xlsx list with the columns MPID, Name and CRD.'
        }
        columnDefs={MEMBER_COLUMNS}
        rowData={members}
        rowId={mpidOf}
        quickFilterText={search}
        selectedId={mpid}
        onSelect={(member) => openFile(member.mpid)}
      />
    </>
  );
}

function Representations(): ReactNode {
  const [search, setSearch] = useState('');
  const { data } = useQuery('membership.representations', undefined, { topics: ['membership', 'system'] });
  return (
    <>
      <div className="list-tools">
        <SearchField label="Find a customer, or type overdue" value={search} onChange={setSearch} />
        <Button onPress={async () => saveFile(await call('membership.exportRepresentations'))}>Export CSV</Button>
      </div>
      <Grid
        label="Annual representations"
        layoutKey="members.representations"
        empty="None to show. Add an RMO's broker-dealer customers on the Oversight tab of its file."
        columnDefs={REPRESENTATION_COLUMNS}
        rowData={data}
        rowId={idOf}
        quickFilterText={search}
        onSelect={({ mpid }) => openFile(mpid, 'oversight')}
      />
    </>
  );
}
