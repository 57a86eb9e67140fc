import { type ReactNode, useState } from 'react';
import { MAY } from '../../app/features/membership/records/vocabulary.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import { DayField } from '../members/forms/fields.tsx';

/** The deadlines for a notice on any day, and that year's closings. */
export function CalendarPanel(): ReactNode {
  const [day, setDay] = useState<string>();
  const { data: deadlines, error } = useQuery('membership.deadlines', day ? { day } : undefined, {
    keepPrevious: true,
  });
  async function add({ text }: FormValues): Promise<void> {
    await call('membership.addClosing', { day: text('day'), reason: text('reason') });
  }
  return (
    <Panel
      title="Exchange calendar"
      padded
      actions={
        <FormButton
          label="Add closing…"
          title="A day on which the exchange is closed"
          submitLabel="Add closing"
          roles={MAY.keepCalendar}
          onSubmit={add}
        >
          <DayField label="Day" name="day" hint="It extends every appeal deadline that it falls within." />
          <TextField label="Reason" name="reason" required />
        </FormButton>
      }
    >
      <div className="columns">
        <TextField
          label="For a notice issued on"
          type="date"
          value={day ?? deadlines?.issuedOn ?? ''}
          onChange={setDay}
          hint={error}
        />
        <Facts
          facts={[
            ['Appeal by', deadlines?.appealBy],
            ['Reapply from', deadlines?.reapplyFrom],
          ]}
        />
      </div>
      {deadlines && <Closings year={Number(deadlines.issuedOn.slice(0, 4))} />}
    </Panel>
  );
}

function Closings({ year }: { readonly year: number }): ReactNode {
  const { data: closings } = useQuery('membership.closings', { year });
  return (
    <table className="table closings">
      <caption>Closed in {year}, besides weekends</caption>
      <tbody>
        {closings?.map(({ day, reason, isAdded }) => (
          <tr key={day}>
            <td className="filed">{day}</td>
            <td className="typed">{reason}</td>
            <td className="number">{isAdded && <RemoveButton day={day} />}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function RemoveButton({ day }: { readonly day: string }): ReactNode {
  return (
    <FormButton
      label="Remove…"
      title={`The exchange is open on ${day} after all`}
      submitLabel="Remove closing"
      variant="quiet"
      roles={MAY.keepCalendar}
      onSubmit={() => call('membership.removeClosing', { day })}
    >
      <p>A deadline that a notice has already stated still holds.</p>
    </FormButton>
  );
}
