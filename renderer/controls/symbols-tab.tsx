import './controls.css';
import { type ReactNode, useState } from 'react';
import { CIRCULAR_FORMATS, CONTROL_ROLES } from '../../app/features/controls/common/vocabulary.ts';
import type { Listing } from '../../app/features/controls/symbols/listings.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useStatus } from '../api/status.ts';
import { useQuery } from '../api/use-query.ts';
import { FormButton } from '../kit/dialog.tsx';
import { SearchField, Select, TextField } from '../kit/fields.tsx';
import { formatCount, plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Notice } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { ImportSymbolsButton, LISTING_COLUMNS, ListOneButton } from './import-symbols.tsx';

const FORMAT_NAMES = { pdf: 'PDF, for members', csv: 'CSV', xlsx: 'Excel' } as const;

const symbolOf = (row: Listing): string => row.symbol;

export function SymbolsTab(): ReactNode {
  const [search, setSearch] = useState('');
  const { data, error } = useQuery(
    'controls.symbols',
    { search },
    { topics: ['controls', 'system'], keepPrevious: true },
  );
  const actions = (
    <>
      <SearchField label="Find a listed symbol" value={search} onChange={setSearch} />
      <ListOneButton />
      <ImportSymbolsButton />
      <CircularButton />
    </>
  );
  return (
    <div className="screen symbols-tab">
      <Panel title="Listed symbols" actions={actions}>
        {error && <Notice tone="danger">{error}</Notice>}
        <Grid<Listing>
          label="Listed symbols"
          layoutKey="controls.symbols"
          empty={
            search
              ? 'No listed symbol starts with those letters.'
              : 'No symbol is listed. Import a CSV or Excel file, or list one by hand.'
          }
          columnDefs={LISTING_COLUMNS}
          rowId={symbolOf}
          rowData={data && [...data.rows]}
        />
        {data && (
          <p className="list-count muted">
            {plural(data.listed, 'symbol')} listed, {formatCount(data.eligible)} in the Program.
            {data.matching > data.rows.length &&
              ` The first ${formatCount(data.rows.length)} are shown: search for the rest.`}
          </p>
        )}
      </Panel>
      <PendingPanel />
    </div>
  );
}

function CircularButton(): ReactNode {
  const { day } = useStatus();
  const [format, setFormat] = useState<(typeof CIRCULAR_FORMATS)[number]>('pdf');
  return (
    <FormButton
      label="Circular…"
      title="The information circular"
      submitLabel="Export"
      onSubmit={async ({ text }) => saveFile(await call('controls.circular', { format, effectiveDay: text('day') }))}
    >
      <p>It names the securities that are in the Program on its effective day, counting the lists still to come.</p>
      <div className="columns">
        <TextField label="Effective day" name="day" type="date" required min={day.day} defaultValue={day.day} />
        <Select
          label="Format"
          choices={CIRCULAR_FORMATS.map((each) => [each, FORMAT_NAMES[each]])}
          value={format}
          onChange={setFormat}
        />
      </div>
    </FormButton>
  );
}

function PendingPanel(): ReactNode {
  const { day } = useStatus();
  const { data: lists = [] } = useQuery('controls.pendingLists', undefined, { topics: ['controls', 'system'] });
  return (
    <Panel title="Lists to come" padded>
      {lists.length === 0 && (
        <p className="muted">A list that is imported for a later day waits here until that day.</p>
      )}
      {lists.map(({ id, effectiveDay, file, symbols, importedBy }) => (
        <section key={id} className="control" aria-label={file}>
          <h3>From {effectiveDay}</h3>
          <FormButton
            label="Withdraw"
            roles={CONTROL_ROLES}
            disabled={effectiveDay <= day.day}
            title={`Withdraw ${file}?`}
            submitLabel="Withdraw"
            danger
            onSubmit={() => call('controls.withdrawList', { id })}
          >
            <p>None of it will take effect on {effectiveDay}.</p>
          </FormButton>
          <p className="typed">
            {file}: {plural(symbols, 'symbol')}, imported by {importedBy}.
          </p>
        </section>
      ))}
    </Panel>
  );
}
