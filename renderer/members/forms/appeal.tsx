import type { ReactNode } from 'react';
import { MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { Appealable } from '../../../app/features/membership/views/queue.ts';
import { call } from '../../api/client.ts';
import { FormButton } from '../../kit/dialog.tsx';
import { Select, TextArea } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { navigate } from '../../kit/route.ts';
import { DayField, FilesField, filesIn } from './fields.tsx';

/** Enters an appeal against one of `decisions`. */
export function AppealButton({ decisions }: { readonly decisions: readonly Appealable[] }): ReactNode {
  const choices = decisions.map(
    ({ id, mpid, venue, kind, issuedOn, deadline }) =>
      [`${id}`, `${mpid} ${venue} ${kind}, ${issuedOn}: appeal by ${deadline}`] as const,
  );
  async function lodge(values: FormValues): Promise<void> {
    const appeal = await call('membership.lodgeAppeal', {
      decisionId: Number(values.text('decision')),
      receivedOn: values.text('receivedOn'),
      grounds: values.text('grounds'),
      files: filesIn(values),
    });
    navigate('appeals', { appeal });
  }
  return (
    <FormButton
      label="Enter appeal…"
      title="Request for review by the RPI Panel"
      submitLabel="Enter appeal"
      roles={MAY.review}
      disabled={decisions.length === 0}
      onSubmit={lodge}
    >
      <Select label="Decision" name="decision" choices={choices} />
      <DayField label="Received on" name="receivedOn" hint="The deadline is judged by this day, not by today." />
      <TextArea label="The appellant's grounds" name="grounds" rows={4} required />
      <FilesField label="The request, and anything sent with it" />
    </FormButton>
  );
}
