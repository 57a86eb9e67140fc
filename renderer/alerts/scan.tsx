import type { ReactNode } from 'react';
import { ALERT_ROLES } from '../../app/analysis/surveillance/terms.ts';
import { call } from '../api/client.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Select, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { plural } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import { type Scope, sourceChoices, useOpenedSets } from '../reports/scope.ts';

export function ScanButton({ source, filter }: Scope): ReactNode {
  const opened = useOpenedSets();
  const { symbol, member, venue } = filter;
  const narrowed = [symbol, member, venue].filter(Boolean).join(', ');

  async function scan(values: FormValues): Promise<void> {
    const days = { from: values.optional('from'), to: values.optional('to') };
    const { found, raised, warnings } = await call('surveillance.scan', {
      source: values.optional('source'),
      filter: { ...filter, ...days },
    });
    toast(
      `The scan raised ${plural(raised, 'new alert')}${found > raised ? `, and found ${found - raised} already raised` : ''}.`,
    );
    if (warnings.length > 0) toast(warnings.join(' '), 'danger');
  }

  return (
    <FormButton
      label="Scan"
      roles={ALERT_ROLES}
      title="Scan under the present thresholds"
      submitLabel="Scan"
      onSubmit={scan}
    >
      <Select
        label="Source"
        name="source"
        choices={sourceChoices(opened)}
        defaultValue={source}
        hint={opened.length > 0 ? undefined : 'To scan files, open them in Investigate first.'}
      />
      <div className="columns">
        <TextField label="From" name="from" type="date" defaultValue={filter.from} />
        <TextField label="To" name="to" type="date" defaultValue={filter.to} />
      </div>
      <p className="muted">
        Nothing is raised twice.{narrowed && ` As in the list, only what concerns ${narrowed} is raised.`}
      </p>
    </FormButton>
  );
}
