import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import type { ReactNode } from 'react';
import type { LinkView } from '../../app/features/health/meter.ts';
import { COUNT } from '../kit/columns.ts';
import { Grid } from '../kit/grid.tsx';
import { Badge, type Tone } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';

const STATES: Readonly<Record<LinkView['state'], readonly [string, Tone]>> = {
  up: ['Up', 'good'],
  waiting: ['Waiting', 'info'],
  down: ['Down', 'danger'],
  off: ['Off', 'neutral'],
};

function StateCell({ data }: ICellRendererParams<LinkView>): ReactNode {
  return data && <Badge tone={STATES[data.state][1]}>{STATES[data.state][0]}</Badge>;
}

const COLUMNS: ColDef<LinkView>[] = [
  { field: 'name', initialWidth: 100 },
  { field: 'state', initialWidth: 70, cellRenderer: StateCell },
  { field: 'receivedRate', headerName: 'In/s', ...COUNT, initialWidth: 56 },
  { field: 'sentRate', headerName: 'Out/s', ...COUNT, initialWidth: 56 },
  { field: 'detail', initialFlex: 1, tooltipField: 'detail' },
];

const idOf = ({ kind, name }: LinkView): string => `${kind} ${name}`;

export function LinksPanel({ links }: { readonly links: LinkView[] }): ReactNode {
  return (
    <Panel title="Ports and feeds">
      <Grid
        label="Ports and feeds"
        layoutKey="health.links"
        empty="The first reading is on its way."
        columnDefs={COLUMNS}
        rowId={idOf}
        rowData={links}
      />
    </Panel>
  );
}
