import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo } from 'react';
import type { Alert } from '../../app/features/surveillance/alerts.ts';
import type { Evidence } from '../../app/features/surveillance/finding.ts';
import { parseTime } from '../../app/runtime/time/instant.ts';
import { TIME } from '../kit/columns.ts';
import { Grid } from '../kit/grid.tsx';
import { toast } from '../kit/toasts.tsx';
import { travelTo, useOpenedSets } from '../reports/scope.ts';

export type Travel = (evidence: Evidence) => void;

/** Opens a line of evidence in time travel. An alert from files needs those files to be open. */
export function useTimeTravel({ files: wanted }: Alert): Travel {
  const opened = useOpenedSets();
  return ({ moment }) => {
    if (!moment) return;
    const source = opened.find(({ identity }) => JSON.stringify(identity) === JSON.stringify(wanted))?.id;
    if (!wanted || source) travelTo(moment, source);
    else {
      const names = wanted.files.map(({ name }) => name).join(' and ');
      toast(`Open ${names} in Investigate first, under ${wanted.rulebook}.`, 'danger');
    }
  };
}

interface Line extends Evidence {
  readonly id: string;
  readonly gapMs?: number;
}

const COLUMNS: ColDef<Line>[] = [
  { colId: 'time', headerName: 'Time', valueGetter: ({ data }) => data?.moment?.time, ...TIME },
  {
    field: 'gapMs',
    headerName: 'Gap (ms)',
    type: 'rightAligned',
    initialWidth: 72,
    valueFormatter: ({ value }) => value?.toLocaleString('en-US', { maximumFractionDigits: 0 }) ?? '',
  },
  { colId: 'order', headerName: 'Order', valueGetter: ({ data }) => data?.moment?.order, initialWidth: 84 },
  { field: 'text', headerName: 'What', initialFlex: 1, wrapText: true, autoHeight: true, cellClass: 'evidence-text' },
];

const TEXT_ALONE = COLUMNS.slice(-1);

const idOf = (line: Line): string => line.id;

interface EvidenceGridProps {
  readonly evidence: readonly Evidence[];
  readonly travel: Travel;
}

export function EvidenceGrid({ evidence, travel }: EvidenceGridProps): ReactNode {
  const lines = useMemo(
    () => evidence.map((each, at) => ({ ...each, id: String(at), gapMs: gapBetween(evidence[at - 1], each) })),
    [evidence],
  );
  return (
    <Grid<Line>
      label="Evidence"
      layoutKey="alerts.evidence"
      empty=""
      columnDefs={evidence.some(({ moment }) => moment) ? COLUMNS : TEXT_ALONE}
      rowId={idOf}
      rowData={lines}
      onOpen={travel}
    />
  );
}

function gapBetween(earlier: Evidence | undefined, later: Evidence): number | undefined {
  const [from = '', to = ''] = [earlier, later].map((each) => each?.moment?.time ?? '');
  const [start, end] = [parseTime(from), parseTime(to)];
  return start && end && from.slice(0, 10) === to.slice(0, 10) ? Number(end - start) / 1e6 : undefined;
}
