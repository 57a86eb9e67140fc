import { type ReactNode, useState } from 'react';
import { MAX_DOCUMENT_BYTES, MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { FileHandle } from '../../../app/runtime/files.ts';
import type { Role } from '../../../app/runtime/roles.ts';
import { formatBytes, pickFiles } from '../../api/files.ts';
import { useStatus } from '../../api/status.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../kit/button.tsx';
import { FormButton } from '../../kit/dialog.tsx';
import { TextArea, TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { Notice } from '../../kit/notice.tsx';

export function pickDocuments(title: string): Promise<FileHandle[]> {
  return pickFiles({ title, multiple: true, maxBytes: MAX_DOCUMENT_BYTES });
}

/** Files to go with a form, which reads them with `filesIn`. */
export function FilesField({ label }: { readonly label: string }): ReactNode {
  const [files, setFiles] = useState<readonly FileHandle[]>([]);
  async function choose(): Promise<void> {
    const chosen = await pickDocuments(label);
    setFiles((earlier) => [...earlier, ...chosen]);
  }
  return (
    <fieldset>
      <legend>{label}</legend>
      {files.map((file) => (
        <div key={file.token} className="row">
          <input type="hidden" name="files" value={JSON.stringify(file)} />
          <span className="typed">{file.name}</span>
          <small>{formatBytes(file.size)}</small>
          <Button
            variant="quiet"
            aria-label={`Remove ${file.name}`}
            onPress={() => setFiles(files.filter((each) => each !== file))}
          >
            Remove
          </Button>
        </div>
      ))}
      <Button onPress={choose}>Choose files…</Button>
    </fieldset>
  );
}

export function filesIn(values: FormValues): FileHandle[] {
  return values.all('files').map((json) => JSON.parse(json));
}

/** Starts at the host's Eastern today, which may not be this computer's, and without a wait that Enter could beat. */
export function DayField(props: { readonly label: string; readonly name: string; readonly hint?: string }): ReactNode {
  const today = useStatus().day.day;
  return <TextField type="date" required defaultValue={today} {...props} />;
}

/** What an adverse notice would say, shown before it is issued. */
export function DeadlinesNotice(): ReactNode {
  const { data } = useQuery('membership.deadlines');
  return (
    <Notice tone="warning">
      Once issued, the notice cannot be changed.{' '}
      {data && `If that is today, the member may appeal by ${data.appealBy}, and reapply from ${data.reapplyFrom}.`}
    </Notice>
  );
}

interface RemarkButtonProps {
  readonly label: string;
  readonly title: string;
  readonly field: string;
  readonly hint?: string;
  readonly quiet?: boolean;
  readonly roles?: readonly Role[];
  readonly onSubmit: (text: string, values: FormValues) => unknown;
  readonly children?: ReactNode;
}

/** A reviewer's step that asks for some words. */
export function RemarkButton({
  label,
  title,
  field,
  hint,
  quiet,
  roles = MAY.review,
  onSubmit,
  children,
}: RemarkButtonProps): ReactNode {
  return (
    <FormButton
      label={`${label}…`}
      title={title}
      submitLabel={label}
      roles={roles}
      variant={quiet ? 'quiet' : 'plain'}
      onSubmit={(values) => onSubmit(values.text('text'), values)}
    >
      <TextArea label={field} name="text" hint={hint} rows={4} required />
      {children}
    </FormButton>
  );
}
