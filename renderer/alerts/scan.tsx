import type { ReactNode } from 'react';
import { ALERT_ROLES } from '../../app/features/surveillance/vocabulary.ts';
import { call } from '../api/client.ts';
import { RoleButton } from '../kit/button.tsx';
import { FormDialog } from '../kit/dialog.tsx';
import { Select, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { plural } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';
import { type Place, type Scope, sourceChoices, useOpenedSets } from '../reports/scope.ts';

/** The dialog is open while the URL has a `source`, so that a link from Investigate can open it. */
export function ScanButton({ place }: { readonly place: Place }): ReactNode {
  const { params, filter, change } = place;
  return (
    <>
      <RoleButton roles={ALERT_ROLES} onPress={() => change({ source: 'journal' })}>
        Scan
      </RoleButton>
      {params.source && <ScanDialog source={params.source} filter={filter} onClose={() => change({ source: '' })} />}
    </>
  );
}

function ScanDialog({ source, filter, onClose }: Scope & { readonly onClose: () => void }): ReactNode {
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
    <FormDialog onClose={onClose} title="Scan under the present thresholds" submitLabel="Scan" onSubmit={scan}>
      <Select
        key={opened.length}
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
    </FormDialog>
  );
}
