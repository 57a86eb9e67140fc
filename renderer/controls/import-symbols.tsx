import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useState } from 'react';
import { CONTROL_ROLES, MAX_LIST_BYTES } from '../../app/features/controls/common/vocabulary.ts';
import type { PlannedRow } from '../../app/features/controls/symbols/plan.ts';
import type { FileHandle } from '../../app/runtime/files.ts';
import { call } from '../api/client.ts';
import { pickFiles } from '../api/files.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { RoleButton } from '../kit/button.tsx';
import { COUNT } from '../kit/columns.ts';
import { FormButton, FormDialog } from '../kit/dialog.tsx';
import { Checkbox, Select, TextField } from '../kit/fields.tsx';
import { formatCount, plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Notice } from '../kit/notice.tsx';
import { toast } from '../kit/toasts.tsx';

const EFFECTS = { fault: 'Bad', change: 'Changed', add: 'New', none: 'The same' } as const;

export const LISTING_COLUMNS: ColDef[] = [
  { field: 'symbol', initialWidth: 96 },
  { field: 'tick', type: 'rightAligned', initialWidth: 70 },
  { field: 'roundLot', headerName: 'Round lot', ...COUNT, initialWidth: 84 },
  {
    field: 'eligible',
    headerName: 'In the Program',
    initialWidth: 110,
    valueFormatter: ({ value }) => (value === undefined ? '' : value ? 'Yes' : 'No'),
  },
];

const PREVIEW_COLUMNS: ColDef<PlannedRow>[] = [
  { field: 'line', ...COUNT, initialWidth: 60 },
  { field: 'effect', initialWidth: 78, valueFormatter: ({ data }) => (data ? EFFECTS[data.effect] : '') },
  ...LISTING_COLUMNS,
  { field: 'note', tooltip: true, initialFlex: 1 },
];

const lineOf = (row: PlannedRow): string => String(row.line);

export function ImportSymbolsButton(): ReactNode {
  const [file, setFile] = useState<FileHandle>();
  async function choose(): Promise<void> {
    const extensions = ['csv', 'tsv', 'txt', 'xlsx'];
    setFile((await pickFiles({ title: 'Import the symbol list', extensions, maxBytes: MAX_LIST_BYTES }))[0]);
  }
  return (
    <>
      <RoleButton roles={CONTROL_ROLES} onPress={choose}>
        Import…
      </RoleButton>
      {file && <Preview file={file} onClose={() => setFile(undefined)} />}
    </>
  );
}

function Preview({ file, onClose }: { readonly file: FileHandle; readonly onClose: () => void }): ReactNode {
  const today = useStatus().day.day;
  const [effectiveDay, setEffectiveDay] = useState(today);
  const { data: plan, error } = useQuery('controls.previewSymbols', { file, effectiveDay }, { topics: [] });
  const { fault = 0, add = 0, change = 0, none = 0 } = plan?.counts ?? {};

  async function submit(): Promise<void> {
    if (!plan) throw new Error('There is no preview to confirm yet.');
    const { added, changed } = await call('controls.importSymbols', {
      file,
      effectiveDay,
      fingerprint: plan.fingerprint,
    });
    toast(`${plural(added, 'symbol')} added and ${formatCount(changed)} changed, from ${effectiveDay}.`);
  }

  return (
    <FormDialog title={`Import ${file.name}`} submitLabel="Import" wide onClose={onClose} onSubmit={submit}>
      <TextField
        label="Effective day"
        type="date"
        required
        min={today}
        value={effectiveDay}
        onChange={setEffectiveDay}
        hint="Today takes effect at once. Columns: Symbol, and any of Tick, Round lot and Eligible. A blank cell changes nothing."
      />
      {error && <Notice tone="danger">{error}</Notice>}
      {plan && fault === 0 && (
        <Notice tone="good">
          {formatCount(add)} new, {formatCount(change)} changed, {formatCount(none)} the same.
          {plan.absent > 0 && ` Listed and not in the file, and so left alone: ${formatCount(plan.absent)}.`}
          {add + change + none > plan.rows.length &&
            ` The first ${formatCount(plan.rows.length)} are shown, changes first.`}
        </Notice>
      )}
      {fault > 0 && (
        <Notice tone="danger">{plural(fault, 'bad row')}. Nothing can be imported until the file is corrected.</Notice>
      )}
      {plan?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {!error && (
        <div className="list-preview">
          <Grid
            label="Rows to import"
            layoutKey="controls.import"
            empty="The file has no rows."
            columnDefs={PREVIEW_COLUMNS}
            rowId={lineOf}
            rowData={plan && [...plan.rows]}
          />
        </div>
      )}
    </FormDialog>
  );
}

export function ListOneButton(): ReactNode {
  return (
    <FormButton
      label="List a symbol"
      title="List a symbol, or change one"
      submitLabel="Save"
      roles={CONTROL_ROLES}
      onSubmit={({ text, checked }) =>
        call('controls.listSymbol', {
          symbol: text('symbol'),
          tick: text('tick'),
          roundLot: Number(text('lot')),
          eligible: checked('eligible'),
        })
      }
    >
      <div className="columns">
        <TextField label="Symbol" name="symbol" required />
        <Select
          label="Tick from $1.00 up"
          name="tick"
          choices={[
            ['0.01', '$0.01'],
            ['0.005', '$0.005'],
          ]}
        />
        <TextField label="Round lot" name="lot" type="number" required defaultValue={100} />
      </div>
      <Checkbox label="In the Program" name="eligible" defaultChecked />
      <p className="muted">It takes effect at once. A symbol that leaves the Program loses its resting RPI interest.</p>
    </FormButton>
  );
}
