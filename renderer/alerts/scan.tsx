import type { ReactNode } from 'react';
import type { Filter } from '../../app/analysis/reports/terms.ts';
import { ALERT_ROLES } from '../../app/analysis/surveillance/terms.ts';
import { call } from '../api/client.ts';
import { FormButton } from '../kit/dialog.tsx';
import { type Choice, Select, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { plural } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import { useOpenFiles } from '../reports/scope.ts';

interface ScanProps {
  readonly filter: Filter;
  readonly prefersFiles: boolean;
}

export function ScanButton({ filter, prefersFiles }: ScanProps): ReactNode {
  const openFiles = useOpenFiles();
  const sources: Choice<string>[] = [['', 'Journal'], ...(openFiles ? [['files', openFiles.title] as const] : [])];
  const { symbol, member, venue } = filter;
  const narrowed = [symbol, member, venue].filter(Boolean).join(', ');

  async function scan(values: FormValues): Promise<void> {
    const opened = values.optional('source') && openFiles ? openFiles : undefined;
    const days = { from: values.optional('from'), to: values.optional('to') };
    const { found, raised, warnings } = await call('surveillance.scan', { opened, filter: { ...filter, ...days } });
    toast(`The scan raised ${plural(raised, 'new alert')}${found > raised ? `, and found ${found - raised} already raised` : ''}.`);
    if (warnings.length > 0) toast(warnings.join(' '), 'danger');
  }

  return (
    <FormButton label="Scan" roles={ALERT_ROLES} title="Scan under the present thresholds" submitLabel="Scan" onSubmit={scan}>
      <Select
        label="Source"
        name="source"
        choices={sources}
        defaultValue={prefersFiles ? 'files' : ''}
        hint={openFiles ? undefined : 'To scan files, open them in Investigate first.'}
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
