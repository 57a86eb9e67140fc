import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo } from 'react';
import {
  drillOf,
  type FigureRow,
  type FigureTable,
  longestTexts,
  shown,
} from '../../app/features/reports/present/vocabulary.ts';
import type { Drill } from '../../app/features/reports/statistics/vocabulary.ts';
import { Grid } from '../kit/grid.tsx';
import { Notice } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';

/** Asks for the trades behind a figure. */
export type OnDrill = (title: string, drill: Drill) => void;

interface FigureGridProps {
  readonly table: FigureTable;
  readonly onDrill: OnDrill;
  readonly actions?: ReactNode;
  readonly empty?: string;
}

const idOf = (row: FigureRow): string => row.label;
const LETTER_WIDTH = 6.4;
const DIGIT_WIDTH = 7.3;

/** A table of a report. A click or Enter on a figure opens its trades. */
export function FigureGrid({
  table,
  onDrill,
  actions,
  empty = 'Widen the range of days.',
}: FigureGridProps): ReactNode {
  const { title, note, needs, name } = table;
  const columns = useMemo(() => columnsOf(table), [table]);
  const rows = useMemo(() => Object.groupBy(table.rows, ({ isTotal }) => (isTotal ? 'total' : 'body')), [table]);

  function open(row: FigureRow | undefined, columnId: string): void {
    const column = table.columns[Number(columnId)];
    if (row && !table.isUnlisted)
      onDrill([row.label, column?.title].filter(Boolean).join(' · '), column ? drillOf(row, column) : row.drill);
  }

  return (
    <Panel title={title} actions={actions} className="report-figures">
      {needs && <Notice>{needs}</Notice>}
      <Grid<FigureRow>
        label={name}
        layoutKey={`reports.${name}`}
        empty={empty}
        columnDefs={columns}
        rowId={idOf}
        rowData={rows.body ?? []}
        pinnedBottomRowData={rows.total}
        suppressMovableColumns
        onCellClicked={({ data, column }) => open(data, column.getColId())}
        onCellKeyDown={(press) => {
          if (!(press.event instanceof KeyboardEvent) || press.event.key !== 'Enter' || !('column' in press)) return;
          press.event.preventDefault();
          open(press.data, press.column.getColId());
        }}
      />
      <small>{note}</small>
    </Panel>
  );
}

function columnsOf(table: FigureTable): ColDef<FigureRow>[] {
  const { stub, columns } = table;
  const [labelLength = 0, ...figureLengths] = longestTexts(table);
  const heading = { wrapHeaderText: true, autoHeaderHeight: true, resizable: false };
  return [
    {
      ...heading,
      colId: 'label',
      headerName: stub,
      valueGetter: ({ data }) => data?.label,
      comparator: (a: string, b: string, { data: x }, { data: y }) =>
        (x?.drill.from ?? a).localeCompare(y?.drill.from ?? b, 'en', { numeric: true }),
      flex: 1,
      minWidth: 14 + labelLength * LETTER_WIDTH,
    },
    ...columns.map(
      ({ title, unit }, at): ColDef<FigureRow> => ({
        ...heading,
        colId: String(at),
        headerName: title,
        type: 'rightAligned',
        cellClass: ['ag-right-aligned-cell', table.isUnlisted ? 'unlisted-figure' : 'report-figure'],
        valueGetter: ({ data }) => data?.cells[at],
        valueFormatter: ({ value }) => shown(value, unit),
        comparator: (a, b) => Number(a) - Number(b),
        flex: 1,
        minWidth: Math.max(56, 8 + (figureLengths[at] ?? 0) * DIGIT_WIDTH),
      }),
    ),
  ];
}
