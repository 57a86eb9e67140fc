import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import type { ResultOf } from '../../app/main/host/api.ts';
import type { Role } from '../../app/runtime/roles.ts';
import { call, messageOf } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { RoleButton } from '../kit/button.tsx';
import { COUNT } from '../kit/columns.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Checkbox, Select, TextField } from '../kit/fields.tsx';
import { plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';

type EndedDay = ResultOf<'sealing.days'>[number];
type Status = ResultOf<'sealing.status'>;

const ADMINISTRATOR: readonly Role[] = ['administrator'];

const COLUMNS: ColDef<EndedDay>[] = [
  { field: 'day', initialWidth: 104 },
  { field: 'venue', initialWidth: 90 },
  { field: 'rulebook', initialWidth: 120 },
  { field: 'commands', ...COUNT, initialWidth: 130 },
  {
    field: 'bytes',
    headerName: 'Size',
    ...COUNT,
    valueFormatter: ({ value }) => (value ? sizeText(value) : ''),
    initialWidth: 90,
  },
  { colId: 'place', headerName: 'Kept in', valueGetter: ({ data }) => data && placeText(data), initialFlex: 1 },
];

const idOf = ({ id }: EndedDay): string => String(id);

function sizeText(bytes: number): string {
  return bytes < 1e9 ? `${(Math.ceil(bytes / 1e5) / 10).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

function placeText({ state, place }: EndedDay): string {
  if (state === 'in-database') return 'The database';
  return `${state === 'missing' ? 'Missing from' : 'Sealed in'} ${place ?? 'the data folder'}`;
}

function statusText({ activity, isAutomatic, shrinksAtStop }: Status): string {
  if (!activity) {
    const shrinking = shrinksAtStop ? ' This database first shrinks at a stop.' : '';
    return `${isAutomatic ? 'Each day is sealed when it ends.' : 'Automatic sealing is off.'}${shrinking}`;
  }
  const { day, stage, share = 0 } = activity;
  return {
    writing: `Writing ${day}: ${Math.floor(100 * share)}%.`,
    comparing: `Comparing the files of ${day} with the database.`,
    removing: `Removing ${day} from the database.`,
    moving: `Moving ${day}.`,
  }[stage];
}

export function SealedDaysTab(): ReactNode {
  return (
    <div className="screen">
      <EndedDaysPanel />
    </div>
  );
}

function EndedDaysPanel(): ReactNode {
  const { data: status } = useQuery('sealing.status');
  const { data: days = [] } = useQuery('sealing.days');
  const [chosenId, setChosenId] = useState<string>();
  const chosen = days.find((day) => idOf(day) === chosenId && day.state !== 'in-database');
  return (
    <Panel
      title="Ended days"
      actions={
        <>
          {chosen && <MoveActions chosen={chosen} days={days} />}
          <SealNow count={days.filter(({ state }) => state === 'in-database').length} />
          {status && <Automatic isAutomatic={status.isAutomatic} />}
        </>
      }
    >
      <Grid
        label="Ended days"
        layoutKey="sealed-days"
        empty="No day has ended yet."
        columnDefs={COLUMNS}
        rowData={days}
        rowId={idOf}
        selectedId={chosenId}
        onSelect={(day) => setChosenId(idOf(day))}
      />
      <p className="muted sealing-status" role="status">
        {status && statusText(status)}
      </p>
    </Panel>
  );
}

const WHAT_SEALING_DOES =
  'A sealed day leaves the database for Parquet files, a small part of the size, and reads as it did. ' +
  'Nothing is removed until the files have been read back and compared. It cannot be undone.';

function SealNow({ count }: { readonly count: number }): ReactNode {
  return (
    <FormButton
      label="Seal now"
      roles={ADMINISTRATOR}
      disabled={count === 0}
      title={`Seal ${plural(count, 'ended day')}`}
      submitLabel="Seal"
      onSubmit={() => inBackground(call('sealing.seal', {}).then(({ days }) => `Sealed ${plural(days, 'day')}.`))}
    >
      <p>{WHAT_SEALING_DOES} Trading goes on meanwhile.</p>
    </FormButton>
  );
}

/** A large day takes minutes, and a dialog would keep the operator from the desk for as long. */
function inBackground(work: Promise<string>): void {
  work.then(
    (text) => toast(text),
    (error: unknown) => toast(messageOf(error), 'danger'),
  );
}

function Automatic({ isAutomatic }: Pick<Status, 'isAutomatic'>): ReactNode {
  return (
    <FormButton
      label="Automatic"
      roles={ADMINISTRATOR}
      title="Automatic sealing"
      submitLabel="Save"
      onSubmit={({ checked }) => call('sealing.setAutomatic', { isAutomatic: checked('isAutomatic') })}
    >
      <Checkbox
        label="Seal each day when it ends, and every earlier day"
        name="isAutomatic"
        defaultChecked={isAutomatic}
      />
      <p>{WHAT_SEALING_DOES}</p>
    </FormButton>
  );
}

function MoveActions({ chosen, days }: { readonly chosen: EndedDay; readonly days: readonly EndedDay[] }): ReactNode {
  const earlier = days.filter(
    ({ id, state, place }) => id <= chosen.id && state === 'sealed' && place === chosen.place,
  );
  const move = (moved: readonly EndedDay[], place: string | null): Promise<string> =>
    call('sealing.move', { dayIds: moved.map(({ id }) => id), place }).then(
      () => `Moved ${plural(moved.length, 'day')} to ${place ?? 'the data folder'}, with every hash checked.`,
    );
  return (
    <>
      {chosen.place !== null && (
        <RoleButton roles={ADMINISTRATOR} onPress={async () => toast(await move([chosen], null))}>
          Bring back
        </RoleButton>
      )}
      <FormButton
        label="Move"
        roles={ADMINISTRATOR}
        title="Move sealed days to another disk"
        submitLabel="Move"
        onSubmit={({ text }) =>
          inBackground(move(text('days') === 'earlier' ? earlier : [chosen], text('place').trim()))
        }
      >
        <Select
          label="Days"
          name="days"
          choices={[
            ['one', chosen.day],
            ['earlier', `${chosen.day} and the earlier days beside it: ${plural(earlier.length, 'day')}`],
          ]}
        />
        <TextField label="Folder" name="place" required hint="Its whole path, on the machine that runs the console" />
        <p>Each file is copied and checked before the first copy is removed. Reading such a day needs that disk.</p>
      </FormButton>
    </>
  );
}
