import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useCallback, useState } from 'react';
import type { Direction, LogContents } from '../../app/features/gateways/common/vocabulary.ts';
import type { LogRow } from '../../app/features/gateways/log/search.ts';
import type { PortView } from '../../app/features/gateways/ports/port.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useQuery } from '../api/use-query.ts';
import { COUNT, TIME } from '../kit/columns.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, type Choice, SearchField, Select } from '../kit/fields.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { Panel } from '../kit/panel.tsx';

const DIRECTIONS: Readonly<Record<Direction, string>> = { in: '→ In', out: '← Out', ignored: 'Ignored', note: 'Note' };

const CONTENTS: readonly Choice<LogContents>[] = [
  ['whole-day', 'Everything needed to replay the day'],
  ['without-quotes', 'The same, without the away quotes'],
  ['messages', 'FIX messages only'],
];

const COLUMNS: ColDef<LogRow>[] = [
  { field: 'time', headerName: 'Eastern', ...TIME },
  { field: 'port', initialWidth: 96 },
  {
    field: 'direction',
    headerName: 'Way',
    initialWidth: 60,
    valueGetter: ({ data }) => data && DIRECTIONS[data.direction],
  },
  { field: 'seq', headerName: 'Seq.', ...COUNT, initialWidth: 54 },
  { field: 'type', headerName: 'Message', initialWidth: 196 },
  { field: 'summary', initialFlex: 1, tooltip: true },
];

const idOf = (row: LogRow): string => String(row.id);

interface MessageLogProps {
  readonly ports: readonly PortView[];
  readonly port: PortView | undefined;
  readonly messageId: number | undefined;
  readonly onSelect: (id: number) => void;
}

export function MessageLog({ ports, port, messageId, onSelect }: MessageLogProps): ReactNode {
  const [search, setSearch] = useState('');
  const [day, setDay] = useState('');
  const [heartbeats, setHeartbeats] = useState(false);
  const [everyPort, setEveryPort] = useState(false);
  const { data: pastDays = [] } = useQuery('gateways.pastDays');
  const shown = everyPort ? undefined : port;
  const [dayId, portId] = [day ? Number(day) : undefined, shown?.id];
  const fetchPage = useCallback(
    (offset: number, limit: number) =>
      call('gateways.messages', { dayId, port: portId, search, heartbeats, offset, limit }),
    [dayId, portId, search, heartbeats],
  );
  const days = pastDays.map(({ id, day: date, rulebook }): Choice<string> => [String(id), `${date} ${rulebook}`]);
  const hasFix = (shown ? [shown] : ports).some(({ protocol }) => protocol === 'fix');

  return (
    <Panel
      title={shown ? `Messages of ${shown.name}` : 'Messages'}
      actions={
        <>
          {port && <Checkbox label="All ports" checked={everyPort} onChange={setEveryPort} />}
          <Checkbox label="Heartbeats" checked={heartbeats} onChange={setHeartbeats} />
          <Select label="Trading day" hideLabel value={day} onChange={setDay} choices={[['', 'Today'], ...days]} />
          <SearchField label="Search the messages" value={search} onChange={setSearch} maxLength={200} />
          <FormButton
            label="Export FIX log"
            disabled={!hasFix}
            title={`Export the FIX log of ${shown?.name ?? 'all ports'}`}
            submitLabel="Export"
            onSubmit={async ({ text }) =>
              saveFile(
                await call('gateways.exportLog', { dayId, port: portId, contents: text('contents') as LogContents }),
              )
            }
          >
            <Select
              label="Contents"
              name="contents"
              choices={CONTENTS}
              hint="A replay needs other members’ orders too. For a member’s own copy, choose FIX messages only."
            />
          </FormButton>
        </>
      }
    >
      <PagedGrid
        label="Port messages"
        layoutKey="port-messages"
        empty={
          search
            ? 'No message of this day holds those words. Try a ClOrdID, a symbol or a field such as 35=8.'
            : 'No messages on this day. They appear here once a member connects.'
        }
        columnDefs={COLUMNS}
        rowId={idOf}
        fetchPage={fetchPage}
        topic="gateways"
        selectedId={messageId?.toString()}
        onSelect={({ id }) => onSelect(id)}
      />
    </Panel>
  );
}
