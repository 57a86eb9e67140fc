import { type ReactNode, useState } from 'react';
import type { Party } from '../../../app/features/membership/records/records.ts';
import { MAY, STATUSES, type Status } from '../../../app/features/membership/records/vocabulary.ts';
import { call } from '../../api/client.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Checkbox, Select, TextArea, TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { openFile } from '../common/place.ts';
import { stateName } from '../common/states.tsx';
import { FilesField, filesIn } from './fields.tsx';

const CHOICES = STATUSES.map((status) => [status, stateName(status)] as const);

export function CarryOverButton({ party }: { readonly party: Party }): ReactNode {
  async function carryOver(values: FormValues): Promise<void> {
    await call('membership.carryOver', {
      ...party,
      status: values.text('status') as Status,
      since: values.text('since'),
      principal: values.checked('principal'),
      reasons: values.text('reasons'),
      files: filesIn(values),
    });
    openFile(party.mpid, 'decisions');
  }
  return (
    <FormButton
      label="Carry over…"
      title={`Existing status of ${party.mpid} on ${party.venue}`}
      submitLabel="Carry over"
      roles={MAY.review}
      onSubmit={carryOver}
    >
      <p>
        For a decision made before the console was used. It takes effect at once, and no notice is issued. To correct a
        date, carry the same status over again.
      </p>
      <StatusFields />
      <TextArea label="Remarks" name="reasons" rows={2} />
      <FilesField label="The original notice, if there is a copy" />
    </FormButton>
  );
}

function StatusFields(): ReactNode {
  const [status, setStatus] = useState<Status>('approved');
  return (
    <>
      <div className="columns">
        <Select label="Status" name="status" choices={CHOICES} value={status} onChange={setStatus} />
        <TextField label="Original date" name="since" type="date" required />
      </div>
      <Checkbox label="Cleared for principal orders" name="principal" disabled={status !== 'approved'} />
    </>
  );
}
