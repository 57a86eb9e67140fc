import type { ReactNode } from 'react';
import { MAY } from '../../app/features/membership/records/vocabulary.ts';
import { call } from '../api/client.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { TextField } from '../kit/fields.tsx';
import { plural } from '../kit/format.ts';

export function TimeFrameButton(): ReactNode {
  const { data: days } = useQuery('membership.timeFrame');
  if (days === undefined) return null;
  return (
    <FormButton
      label={`Time frame: ${plural(days, 'business day')}…`}
      title="The time frame for the RPI Panel"
      submitLabel="Set"
      roles={MAY.setTimeFrame}
      onSubmit={({ text }) => call('membership.setTimeFrame', { businessDays: Number(text('days')) })}
    >
      <TextField
        label="Business days after an appeal is received"
        name="days"
        type="number"
        required
        defaultValue={days}
        hint="For appeals entered from now on. A late Panel can still decide, and its appeal shows as overdue."
      />
    </FormButton>
  );
}
