import type { GridApi, IDatasource } from 'ag-grid-community';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { Topic } from '../../app/main/host/api.ts';
import { messageOf } from '../api/client.ts';
import { keepFresh } from '../api/use-query.ts';
import { Grid, type GridProps } from './grid.tsx';
import { toast } from './toasts.tsx';

const PAGE_ROWS = 200;
const UNSORTABLE = { cellDataType: false, minWidth: 44, sortable: false };

interface PagedGridProps<Row> extends GridProps<Row> {
  /** A short page is the last. Wrap it in `useCallback`: a new function starts again from the top. */
  readonly fetchPage: (offset: number, limit: number) => Promise<readonly Row[]>;
  /** Refreshes the rows in view when this topic changes. */
  readonly topic?: Topic;
  /** The least time between two refreshes. */
  readonly restMs?: number;
}

/** History of any length, read from the host a page at a time. */
export function PagedGrid<Row>({ fetchPage, topic, restMs, ...grid }: PagedGridProps<Row>): ReactNode {
  const [api, setApi] = useState<GridApi<Row>>();
  useEffect(() => {
    if (!api || !topic) return undefined;
    let isFirst = true;
    const refresh = async (): Promise<void> => {
      // The grid asks for its first rows itself.
      if (!isFirst) api.refreshInfiniteCache();
      isFirst = false;
    };
    return keepFresh([topic], refresh, restMs);
  }, [api, topic, restMs]);

  const datasource = useMemo<IDatasource>(
    () => ({
      async getRows({ api, startRow, endRow, successCallback, failCallback }) {
        try {
          const rows = await fetchPage(startRow, endRow - startRow);
          if (api.isDestroyed()) return;
          const end = startRow + rows.length;
          // A last page that has since filled up means that there is more again.
          if (end === endRow && api.getDisplayedRowCount() <= end) api.setRowCount(end + 1, false);
          successCallback([...rows], end < endRow ? end : undefined);
        } catch (error) {
          toast(messageOf(error), 'danger');
          failCallback();
        }
      },
    }),
    [fetchPage],
  );

  return (
    <Grid
      {...grid}
      rowModelType="infinite"
      datasource={datasource}
      defaultColDef={UNSORTABLE}
      cacheBlockSize={PAGE_ROWS}
      maxBlocksInCache={5}
      onGridReady={(event) => setApi(event.api)}
    />
  );
}
