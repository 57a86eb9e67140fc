import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo, useState } from 'react';
import type { RliChange } from '../../app/features/market/recent.ts';
import type { RliSide } from '../../engine/events.ts';
import { useStatus } from '../api/status.ts';
import { Button } from '../kit/button.tsx';
import { TIME } from '../kit/columns.ts';
import { NONE } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { navigate } from '../kit/route.ts';
import type { RecentRows } from '../market/feeds.ts';
import { RLI_NAMES } from '../trading/words.ts';
import { RLI_CODES } from './codes.ts';
import { formatDuration } from './times.ts';

type HistoryRow = RliChange & { readonly lastedMs: number | null };

const keyOf = (row: HistoryRow): string => row.key;

const COLUMNS: ColDef<HistoryRow>[] = [
  { field: 'time', ...TIME, initialWidth: 92 },
  {
    field: 'side',
    headerName: 'RLI',
    initialWidth: 48,
    valueFormatter: ({ value }) => RLI_NAMES[value as RliSide] ?? '',
    cellClass: ({ value }) => `rli-${RLI_NAMES[value as RliSide]}`.toLowerCase(),
  },
  {
    colId: 'pitch',
    headerName: 'PITCH',
    initialWidth: 52,
    valueGetter: ({ data }) => data && RLI_CODES[data.side].pitch,
  },
  {
    colId: 'sip',
    headerName: 'CQS/UQDF',
    initialWidth: 76,
    valueGetter: ({ data }) => data && RLI_CODES[data.side].sip,
  },
  {
    field: 'lastedMs',
    headerName: 'Lasted',
    type: 'rightAligned',
    initialWidth: 82,
    valueFormatter: ({ value }) => (value === null ? 'Current' : formatDuration(value)),
  },
  {
    colId: 'cause',
    headerName: 'Cause',
    initialFlex: 1,
    minWidth: 160,
    valueGetter: ({ data }) => data && causeOf(data),
    tooltip: true,
  },
];

function causeOf({ cause, traded }: RliChange): string {
  switch (cause.type) {
    case 'quote':
      return `Away quote ${cause.bid ?? NONE} × ${cause.ask ?? NONE}`;
    case 'order': {
      const kind = cause.rpi ? 'RPI ' : cause.retail ? 'Retail ' : '';
      return `${cause.member} ${kind}${cause.side} ${cause.id} ${traded ? 'traded' : 'entered'}`;
    }
    case 'cancel':
      return `${cause.id} cancelled`;
    case 'replace':
      return `${cause.id} replaced`;
    case 'symbol':
      if (cause.stale !== undefined) return cause.stale ? 'The quote went stale' : 'The quote is no longer stale';
      return cause.status ? `Symbol set to ${cause.status}` : 'Symbol settings changed';
    case 'rmo':
      return `${cause.member} ${cause.status}`;
    case 'close':
      return 'The day closed';
    case 'cancel-all':
      return `Mass cancel${cause.member ? ` for ${cause.member}` : ''}`;
    case 'member':
      return `${cause.member} blocked`;
    case 'market':
      return 'The market opened';
    case 'break':
      return `Trade ${cause.tradeId} broken`;
  }
}

export function History({ rows, showEarlier }: RecentRows<RliChange>): ReactNode {
  const dayId = useStatus().day.id;
  const [chosenKey, setChosenKey] = useState<string>();
  const timed = useMemo(
    () =>
      rows?.map((row, at): HistoryRow => {
        const next = rows[at - 1];
        return { ...row, lastedMs: next ? Date.parse(next.time) - Date.parse(row.time) : null };
      }),
    [rows],
  );
  const chosen = rows?.find(({ key }) => key === chosenKey);
  const investigate = ({ seq, symbol }: RliChange): void => navigate('investigate', { day: dayId, seq, symbol });
  return (
    <Panel
      title="History"
      actions={
        <>
          <Button disabled={!showEarlier} onPress={showEarlier}>
            Show earlier
          </Button>
          <Button disabled={!chosen} onPress={() => chosen && investigate(chosen)}>
            Open in Investigate
          </Button>
        </>
      }
    >
      <Grid
        label="RLI changes"
        layoutKey="rli.history"
        empty="The RLI has not been on today. An RPI Order priced $0.001 or more inside the NBBO turns it on."
        columnDefs={COLUMNS}
        rowData={timed ?? null}
        rowId={keyOf}
        selectedId={chosenKey}
        onSelect={({ key }) => setChosenKey(key)}
        onOpen={investigate}
      />
    </Panel>
  );
}
