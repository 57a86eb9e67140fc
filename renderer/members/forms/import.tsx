import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import { fullName, MAX_IMPORT_BYTES, MAY } from '../../../app/features/membership/records/vocabulary.ts';
import type { PlannedRow } from '../../../app/features/membership/roster/plan.ts';
import type { FileHandle } from '../../../app/runtime/files.ts';
import { call } from '../../api/client.ts';
import { pickFiles } from '../../api/files.ts';
import { useHasRole } from '../../api/status.ts';
import { useQuery } from '../../api/use-query.ts';
import { RoleButton } from '../../kit/button.tsx';
import { COUNT } from '../../kit/columns.ts';
import { FormDialog } from '../../kit/dialog.tsx';
import { Checkbox, Select } from '../../kit/fields.tsx';
import { plural } from '../../kit/format.ts';
import { Grid } from '../../kit/grid.tsx';
import { Notice } from '../../kit/notice.tsx';
import { toast } from '../../kit/toasts.tsx';
import { StateBadge } from '../common/states.tsx';

const COLUMNS: ColDef<PlannedRow>[] = [
  { field: 'line', ...COUNT, initialWidth: 54 },
  { field: 'effect', initialWidth: 88, cellRenderer: StateBadge },
  { colId: 'mpid', headerName: 'MPID', initialWidth: 64, valueGetter: ({ data }) => data?.profile.mpid },
  { colId: 'name', headerName: 'Name', initialWidth: 170, valueGetter: ({ data }) => data && fullName(data.profile) },
  { colId: 'crd', headerName: 'CRD', initialWidth: 70, valueGetter: ({ data }) => data?.profile.crd },
  {
    colId: 'contact',
    headerName: 'Contact',
    initialWidth: 80,
    valueGetter: ({ data }) => data?.profile.contacts.at(-1)?.name,
  },
  {
    colId: 'note',
    headerName: 'Note',
    tooltip: true,
    initialFlex: 1,
    valueGetter: ({ data }) => data && onScreen(data.note),
  },
];

const ENCODINGS = [
  ['', 'Detect'],
  ['windows-1252', 'Western European (Windows)'],
  ['windows-1250', 'Central European (Windows)'],
  ['windows-1251', 'Cyrillic (Windows)'],
  ['windows-1253', 'Greek (Windows)'],
  ['windows-1254', 'Turkish (Windows)'],
  ['macintosh', 'Western European (Mac)'],
] as const;

const DATE_ORDERS = [
  ['', 'Detect'],
  ['mdy', 'Month first'],
  ['dmy', 'Day first'],
] as const;

/** The reader's advice names the command line's options, which are the controls below here. */
function onScreen(message: string): string {
  return message.replace('with --encoding', 'below').replace('use --date-order mdy or dmy', 'choose the order below');
}

const lineOf = (row: PlannedRow): string => String(row.line);

export function ImportButton(): ReactNode {
  const [file, setFile] = useState<FileHandle>();
  async function choose(): Promise<void> {
    const extensions = ['csv', 'tsv', 'txt', 'xlsx'];
    setFile((await pickFiles({ title: 'Import members', extensions, maxBytes: MAX_IMPORT_BYTES }))[0]);
  }
  return (
    <>
      <RoleButton roles={MAY.keepMembers} onPress={choose}>
        Import…
      </RoleButton>
      {file && <Preview file={file} onClose={() => setFile(undefined)} />}
    </>
  );
}

function Preview({ file, onClose }: { readonly file: FileHandle; readonly onClose: () => void }): ReactNode {
  const [encoding, setEncoding] = useState('');
  const [dateOrder, setDateOrder] = useState<'' | 'mdy' | 'dmy'>('');
  const isReviewer = useHasRole(MAY.review);
  const [carryOver, setCarryOver] = useState(isReviewer);
  const source = { file, encoding: encoding || undefined, dateOrder: dateOrder || undefined, carryOver };
  const { data: plan, error } = useQuery('membership.previewImport', source, { topics: [] });
  const having = (wanted: PlannedRow['effect']): PlannedRow[] =>
    plan?.rows.filter(({ effect }) => effect === wanted) ?? [];
  const faults = having('fault');
  const statuses = plan?.rows.flatMap((row) => row.statuses).length ?? 0;

  async function submit(): Promise<void> {
    if (!plan) throw new Error('There is no preview to confirm yet.');
    const count = await call('membership.importMembers', { ...source, fingerprint: plan.fingerprint });
    toast(
      `Added or changed ${plural(count, 'member')}${statuses > 0 ? `, and carried over ${plural(statuses, 'status', 'statuses')}` : ''}.`,
    );
  }

  return (
    <FormDialog title={`Import ${file.name}`} submitLabel="Import" wide onClose={onClose} onSubmit={submit}>
      {error && <Notice tone="danger">{onScreen(error)}</Notice>}
      {plan && faults.length === 0 && (
        <Notice tone="good">
          {having('add').length} new, {having('change').length} changed, {having('none').length} the same. Nothing is
          imported until you confirm.{' '}
          {statuses > 0
            ? `${plural(statuses, 'status', 'statuses')} will be carried over and take effect at once, with no notice.`
            : 'No RMO status is carried over.'}
        </Notice>
      )}
      {faults.length > 0 && (
        <Notice tone="danger">
          {plural(faults.length, 'bad row')}, listed below. Nothing can be imported until the file is corrected.
        </Notice>
      )}
      {plan?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {onScreen(warning)}
        </Notice>
      ))}
      {!error && (
        <div className="import-preview">
          <Grid
            label="Rows to import"
            layoutKey="members.import"
            empty="The file has no rows."
            columnDefs={COLUMNS}
            rowId={lineOf}
            rowData={faults.length > 0 ? faults : plan && [...plan.rows]}
          />
        </div>
      )}
      <small>
        Columns: MPID, Name and CRD, and any of Division, Address, Contact, Title, Email and Phone. For existing RMOs,
        also Venue, Status, Since and Principal.
      </small>
      <Checkbox
        label="Carry over RMO status (reviewers only)"
        checked={carryOver}
        disabled={!isReviewer}
        onChange={setCarryOver}
      />
      <div className="columns">
        <Select label="Text encoding" choices={ENCODINGS} value={encoding} onChange={setEncoding} />
        <Select label="Dates" choices={DATE_ORDERS} value={dateOrder} onChange={setDateOrder} />
      </div>
    </FormDialog>
  );
}
