import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import type { Schedule } from '../../app/features/fees/schedules.ts';
import { FEE_KIND_NAMES, FEE_KINDS, FEE_ROLES, type Rates, ZERO_RATES } from '../../app/features/fees/vocabulary.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { DAY_AND_TIME } from '../kit/columns.ts';
import { FormButton } from '../kit/dialog.tsx';
import { TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';
import { dollars } from './dollars.ts';

const STATES: Readonly<Record<Schedule['state'], string>> = {
  pending: 'Pending',
  'in-force': 'In force',
  superseded: 'Superseded',
};

const COLUMNS: ColDef<Schedule>[] = [
  { field: 'effectiveDay', headerName: 'From', initialWidth: 90 },
  { field: 'venue', initialWidth: 56 },
  { field: 'state', valueFormatter: ({ data }) => (data ? STATES[data.state] : ''), initialWidth: 86 },
  ...FEE_KINDS.map(
    (kind): ColDef<Schedule> => ({
      colId: kind,
      headerName: FEE_KIND_NAMES[kind],
      type: 'rightAligned',
      sortable: false,
      initialWidth: kind === 'hidden' ? 150 : 110,
      valueGetter: ({ data }) => data && `${data.rates[kind].code} ${dollars(data.rates[kind].rate)}`,
    }),
  ),
  { field: 'setBy', headerName: 'Set by', initialWidth: 96 },
  { field: 'setAt', headerName: 'Set at', ...DAY_AND_TIME },
  { field: 'note', tooltipField: 'note', initialFlex: 1 },
];

const idOf = ({ id }: Schedule): string => String(id);

export function SchedulesPanel(): ReactNode {
  const { data: schedules } = useQuery('fees.schedules', undefined, { topics: ['fees', 'system'] });
  const { venue, day } = useStatus().day;
  const [chosenId, setChosenId] = useState<string>();
  const chosen = schedules?.find((schedule) => idOf(schedule) === chosenId);
  const inForce = schedules?.find((schedule) => schedule.venue === venue && schedule.state === 'in-force');
  return (
    <Panel
      title="Fee schedule, in dollars a share"
      className="fee-schedules"
      actions={
        <>
          {chosen && chosen.effectiveDay > day && <Withdraw schedule={chosen} />}
          <NewSchedule venue={venue} today={day} rates={(chosen ?? inForce)?.rates ?? ZERO_RATES} />
        </>
      }
    >
      <Grid
        label="Fee schedules"
        layoutKey="fee-schedules"
        empty="Every fee is zero until an administrator sets a schedule."
        columnDefs={COLUMNS}
        rowData={schedules}
        rowId={idOf}
        selectedId={chosenId}
        onSelect={(schedule) => setChosenId(idOf(schedule))}
      />
    </Panel>
  );
}

interface NewScheduleProps {
  readonly venue: Schedule['venue'];
  readonly today: string;
  /** What the form starts from. */
  readonly rates: Rates;
}

function NewSchedule({ venue, today, rates }: NewScheduleProps): ReactNode {
  async function save({ text }: FormValues): Promise<void> {
    const typed = FEE_KINDS.map((kind) => [kind, { code: text(`${kind}-code`).trim(), rate: text(kind).trim() }]);
    const effectiveDay = text('day');
    await call('fees.setSchedule', { venue, effectiveDay, note: text('note'), rates: Object.fromEntries(typed) });
    toast(`The schedule applies from ${effectiveDay === today ? 'the next fill' : effectiveDay}.`);
  }
  return (
    <FormButton
      label="New schedule"
      variant="primary"
      roles={FEE_ROLES}
      title={`New fee schedule for ${venue}`}
      submitLabel="Set"
      onSubmit={save}
    >
      <p>Rates are dollars a share, and a rebate is negative.</p>
      {FEE_KINDS.map((kind) => (
        <div className="columns" key={kind}>
          <TextField label={FEE_KIND_NAMES[kind]} name={kind} required defaultValue={rates[kind].rate} />
          <TextField
            label="Fee code"
            aria-label={`Fee code for ${FEE_KIND_NAMES[kind]}`}
            name={`${kind}-code`}
            required
            maxLength={2}
            defaultValue={rates[kind].code}
          />
        </div>
      ))}
      <div className="columns">
        <TextField label="From" name="day" type="date" required min={today} />
        <TextField label="Note" name="note" placeholder="The fee filing" />
      </div>
      <p>Dated today, it applies from the next fill and cannot be withdrawn. No past fill's fee changes.</p>
    </FormButton>
  );
}

function Withdraw({ schedule: { id, effectiveDay } }: { readonly schedule: Schedule }): ReactNode {
  return (
    <FormButton
      label="Withdraw"
      roles={FEE_ROLES}
      title={`Withdraw the schedule of ${effectiveDay}`}
      submitLabel="Withdraw"
      onSubmit={() => call('fees.withdrawSchedule', { id })}
    >
      <p>It has priced no fill, and never will. The audit trail keeps its rates.</p>
    </FormButton>
  );
}
