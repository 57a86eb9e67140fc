import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import type { Task } from '../../app/features/membership/views/tasks.ts';
import { useQuery } from '../api/use-query.ts';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { navigate } from '../kit/route.ts';
import { type FileTab, openFile } from './common/place.ts';
import { StateBadge } from './common/states.tsx';
import { BlankFormButton } from './forms/application.tsx';
import { SettingsButton } from './forms/settings.tsx';

const COLUMNS: ColDef<Task>[] = [
  { field: 'urgency', headerName: 'State', initialWidth: 80, cellRenderer: StateBadge },
  { field: 'mpid', headerName: 'MPID', initialWidth: 56 },
  {
    colId: 'text',
    headerName: 'What',
    initialFlex: 1,
    valueGetter: ({ data }) => (data?.assignee ? `${data.text} (${data.assignee})` : data?.text),
    tooltip: true,
  },
  {
    field: 'day',
    headerName: 'When',
    type: 'rightAligned',
    initialWidth: 130,
    valueFormatter: ({ data }) => (data ? `${ABOUT[data.about][1]} ${data.day}` : ''),
  },
];

const ABOUT: Readonly<Record<Task['about'], readonly [tab: FileTab, beforeDay: string]>> = {
  application: ['applications', 'since'],
  appeal: ['decisions', 'due'],
  decision: ['decisions', 'until'],
  disqualification: ['disqualification', 'since'],
  customer: ['oversight', 'due'],
  alert: ['alerts', 'since'],
  finding: ['oversight', 'since'],
  notice: ['decisions', 'due'],
  letter: ['applications', 'due'],
  'records-letter': ['principal', 'due'],
  referral: ['decisions', 'since'],
  'records-request': ['principal', 'due'],
};

const idOf = ({ about, id }: Task): string => `${about}:${id}`;

export function Tasks({ mpid }: { readonly mpid?: string }): ReactNode {
  // A new day, which `system` announces, can make something overdue.
  const { data: tasks } = useQuery('membership.tasks', undefined, {
    topics: ['membership', 'operators', 'surveillance', 'system'],
  });
  const [chosen, setChosen] = useState<Task>();
  function choose(task: Task): void {
    setChosen(task);
    openFile(task.mpid, ABOUT[task.about][0]);
  }
  return (
    <Panel
      title="Needs attention"
      actions={
        <>
          <BlankFormButton />
          <SettingsButton />
        </>
      }
    >
      <Grid
        label="Open matters"
        layoutKey="members.tasks"
        empty="Nothing is waiting. To enter an application, choose its member below."
        columnDefs={COLUMNS}
        rowData={tasks}
        rowId={idOf}
        selectedId={chosen && chosen.mpid === mpid ? idOf(chosen) : undefined}
        onSelect={choose}
        onOpen={(task) => (task.about === 'appeal' ? navigate('appeals', { appeal: task.id }) : choose(task))}
      />
    </Panel>
  );
}
