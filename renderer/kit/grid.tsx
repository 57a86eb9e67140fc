import { type ColDef, type GridState, type RowSelectionOptions, themeQuartz } from 'ag-grid-community';
import { AgGridReact, type AgGridReactProps } from 'ag-grid-react';
import { type ReactNode, useCallback, useEffect, useMemo, useRef } from 'react';
import { WITH_AUTOSIZE } from './grid-modules.ts';
import { remembered } from './remembered.ts';
import { useRowChoice } from './row-choice.ts';
import { useSteadyState } from './steady-state.ts';

const styleNonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce;

const theme = themeQuartz.withParams({
  accentColor: 'var(--accent)',
  backgroundColor: 'var(--surface)',
  foregroundColor: 'var(--text)',
  borderColor: 'var(--line)',
  browserColorScheme: 'inherit',
  cellHorizontalPadding: 6,
  fontFamily: 'inherit',
  fontSize: 12,
  dataFontSize: 12,
  headerBackgroundColor: 'var(--surface)',
  headerColumnResizeHandleColor: 'var(--line)',
  headerFontSize: 11,
  headerFontWeight: 600,
  headerHeight: 26,
  headerTextColor: 'var(--muted)',
  iconSize: 13,
  rowBorder: { color: 'var(--faint-line)' },
  rowHeight: 24,
  rowHoverColor: 'var(--hover)',
  selectedRowBackgroundColor: 'var(--selected)',
  spacing: 4,
  wrapperBorder: false,
  wrapperBorderRadius: 0,
});

const DEFAULT_COLUMN: ColDef = { cellDataType: false, minWidth: 44 };
const SINGLE_ROW: RowSelectionOptions = { mode: 'singleRow', checkboxes: false, enableClickSelection: true };

export interface GridProps<Row> extends AgGridReactProps<Row> {
  /** Its name for screen readers and tests. */
  readonly label: string;
  /** The key under which its column layout, sort and filters are remembered. */
  readonly layoutKey: string;
  /** What to do next when it has no rows. */
  readonly empty: string;
  readonly rowId: (row: Row) => string;
  readonly selectedId?: string;
  /** A click, Space, or the arrow keys reaching a row. */
  readonly onSelect?: (row: Row) => void;
  /** Enter or a double click. */
  readonly onOpen?: (row: Row) => void;
}

/** AG Grid as every screen uses it. Keep `columnDefs` and `rowId` constant, or the grid rebuilds its columns. */
export function Grid<Row>(props: GridProps<Row>): ReactNode {
  const { label, layoutKey, empty, rowId, selectedId, onSelect, onOpen, onGridReady, onModelUpdated, ...rest } = props;
  const frame = useRef<HTMLDivElement>(null);
  const grid = useRef<AgGridReact<Row>>(null);
  const layout = remembered<GridState>(`grid.${layoutKey}`, {});
  const [isEmpty, setEmpty] = useSteadyState(false);
  const getRowId = useCallback(({ data }: { data: Row }) => rowId(data), [rowId]);
  const initialState = useMemo(() => ({ ...layout.get(), partialColumnState: true }), [layout]);

  const showSelection = useCallback(() => {
    const api = grid.current?.api;
    const wanted = selectedId === undefined ? undefined : api?.getRowNode(selectedId);
    if (wanted) wanted.setSelected(true);
    else for (const node of api?.getSelectedNodes() ?? []) node.setSelected(false);
  }, [selectedId]);
  useEffect(showSelection, [showSelection]);
  useRowChoice(frame, grid, (row) => {
    if (rowId(row) !== selectedId) onSelect?.(row);
  });

  return (
    <div ref={frame} className="grid">
      <AgGridReact<Row>
        ref={grid}
        modules={WITH_AUTOSIZE}
        theme={theme}
        styleNonce={styleNonce}
        defaultColDef={DEFAULT_COLUMN}
        getRowId={getRowId}
        initialState={initialState}
        rowSelection={onSelect || onOpen ? SINGLE_ROW : undefined}
        animateRows={false}
        enableCellTextSelection
        ensureDomOrder
        enableBrowserTooltips
        suppressNoRowsOverlay
        suppressDragLeaveHidesColumns
        suppressFieldDotNotation
        // A grid is one stop for Tab. The arrow keys move inside it, from the header down to the rows.
        tabToNextCell={leaveGrid}
        tabToNextHeader={leaveGrid}
        onGridReady={(event) => {
          event.api.setGridAriaProperty('label', label);
          onGridReady?.(event);
        }}
        onModelUpdated={(event) => {
          setEmpty(event.api.getDisplayedRowCount() === 0 && !isLoading(rest));
          if (selectedId !== undefined) showSelection();
          onModelUpdated?.(event);
        }}
        onStateUpdated={({ state: { version, columnOrder, columnSizing, sort, filter }, sources }) => {
          if (sources.some(isLayout)) layout.set({ version, columnOrder, columnSizing, sort, filter });
        }}
        onRowDoubleClicked={({ data }) => data && onOpen?.(data)}
        onCellKeyDown={({ data, event }) => {
          if (data && event instanceof KeyboardEvent && event.key === 'Enter') onOpen?.(data);
        }}
        {...rest}
      />
      {isEmpty && <p className="grid-empty">{empty}</p>}
    </div>
  );
}

const leaveGrid = (): false => false;

function isLoading<Row>(props: AgGridReactProps<Row>): boolean {
  return 'rowData' in props && props.rowData == null;
}

function isLayout(part: string): boolean {
  return ['columnOrder', 'columnSizing', 'sort', 'filter'].includes(part);
}
