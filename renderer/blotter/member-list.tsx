import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo, useState } from 'react';
import type { MemberRow } from '../../app/features/market/blotter-methods.ts';
import { useQuery } from '../api/use-query.ts';
import { COUNT } from '../kit/columns.ts';
import { SearchField } from '../kit/fields.tsx';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { MEMBER_REST_MS } from '../market/entry/member-actions.tsx';

const COLUMNS: ColDef<MemberRow>[] = [
  { field: 'member', initialWidth: 84, initialSort: 'asc', tooltip: true, cellClass: 'symbol-name' },
  { field: 'openOrders', headerName: 'Open orders', ...COUNT, initialWidth: 96 },
  {
    colId: 'state',
    headerName: 'Controls',
    initialFlex: 1,
    valueGetter: ({ data }) => data && stateOf(data),
    cellClass: ({ data }) => (data?.status === 'blocked' ? 'break-note' : 'muted'),
  },
];

function stateOf({ status, maxQty, maxValue }: MemberRow): string {
  if (status === 'blocked') return 'Blocked';
  return maxQty > 0 || maxValue > 0 ? 'Has limits' : '';
}

const idOf = (row: MemberRow): string => row.member;

interface MemberListProps {
  readonly selected: string | undefined;
  readonly onSelect: (member: string) => void;
}

/** Everyone who is on file, has a port, or has been active today. */
export function MemberList({ selected, onSelect }: MemberListProps): ReactNode {
  const [search, setSearch] = useState('');
  const active = useQuery('market.members', undefined, { restMs: MEMBER_REST_MS }).data;
  const onFile = useQuery('membership.members').data;
  const ports = useQuery('gateways.overview').data?.ports;
  const rows = useMemo(() => {
    if (!active) return null;
    const names = [...(onFile ?? []).map(({ mpid }) => mpid), ...(ports ?? []).map(({ member }) => member)];
    const idle = names.map(
      (member): MemberRow => ({ member, status: 'active', maxQty: 0, maxValue: 0, openOrders: 0 }),
    );
    const wanted = search.trim().toUpperCase();
    const all = new Map([...idle, ...active].map((row) => [row.member, row]));
    return [...all.values()].filter(({ member }) => member.toUpperCase().includes(wanted));
  }, [active, onFile, ports, search]);

  return (
    <Panel title="Members" actions={<SearchField label="Find a member" value={search} onChange={setSearch} />}>
      <Grid
        label="Members"
        layoutKey="blotter.members"
        empty={
          search ? 'No MPID has those letters.' : 'A member appears once it is on file, has a port or sends an order.'
        }
        columnDefs={COLUMNS}
        rowData={rows}
        rowId={idOf}
        selectedId={selected}
        onSelect={({ member }) => onSelect(member)}
      />
    </Panel>
  );
}
