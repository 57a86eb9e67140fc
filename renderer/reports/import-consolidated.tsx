import { type ReactNode, useState } from 'react';
import { IMPORT_ROLES } from '../../app/features/reports/statistics/vocabulary.ts';
import type { FileHandle } from '../../app/runtime/files.ts';
import { call } from '../api/client.ts';
import { pickFiles } from '../api/files.ts';
import { RoleButton } from '../kit/button.tsx';
import { FormDialog } from '../kit/dialog.tsx';
import { Select, TextField } from '../kit/fields.tsx';
import type { FormValues } from '../kit/form.tsx';
import { plural } from '../kit/format.ts';
import { toast } from '../kit/toasts.tsx';

const DETECT = ['', 'Detect'] as const;

export function ImportConsolidated(): ReactNode {
  const [file, setFile] = useState<FileHandle>();
  const choose = async (): Promise<void> => setFile((await pickFiles({ title: 'Consolidated daily figures' }))[0]);
  return (
    <>
      <RoleButton roles={IMPORT_ROLES} onPress={choose}>
        Import consolidated figures
      </RoleButton>
      {file && (
        <FormDialog
          title={`Import ${file.name}`}
          submitLabel="Import"
          onSubmit={(values) => importFile(file, values)}
          onClose={() => setFile(undefined)}
        >
          <p>
            One row a day, with the columns <code>date</code> and any of <code>consolidated volume</code>,{' '}
            <code>inside size</code>, <code>effective spread</code>, <code>midpoint volume</code> and{' '}
            <code>lit volume</code>. A day that was imported before is replaced.
          </p>
          <div className="columns">
            <Select
              label="Date order"
              name="dateOrder"
              choices={[DETECT, ['mdy', 'Month first'], ['dmy', 'Day first']]}
            />
            <Select label="Decimal mark" name="decimal" choices={[DETECT, ['point', 'Point'], ['comma', 'Comma']]} />
            <TextField label="Encoding" name="encoding" placeholder="Detect" />
          </div>
        </FormDialog>
      )}
    </>
  );
}

async function importFile(file: FileHandle, values: FormValues): Promise<void> {
  const hints = Object.fromEntries(['dateOrder', 'decimal', 'encoding'].map((name) => [name, values.optional(name)]));
  const { days, from, to, warnings } = await call('reports.importConsolidated', { file, hints });
  toast(`Imported ${plural(days, 'day')}, from ${from} to ${to}.`);
  if (warnings.length > 0) toast(warnings.join(' '), 'danger');
}
