import type { GridApi, GridOptions } from 'ag-grid-community';
import { useRef } from 'react';

const PLACES_KEPT = 4;

type Handlers<Row> = Pick<GridOptions<Row>, 'onRowDataUpdated' | 'onGridSizeChanged' | 'onBodyScroll'>;

/** Keeps a grid's last row in view, until the person scrolls away and again once they are back. */
export function useStayAtBottom<Row>(rowPx: number): Handlers<Row> {
  const isFollowing = useRef(true);
  /**
   * Where we last scrolled to. The grid tells of our scrolling late, when more rows may have come, and on a busy page
   * its scrollbar puts an earlier place back. Neither is the person leaving.
   */
  const ownPlaces = useRef<number[]>([]);

  function follow({ api }: { api: GridApi<Row> }): void {
    const count = api.getDisplayedRowCount();
    if (!isFollowing.current || count === 0) return;
    api.ensureIndexVisible(count - 1, 'bottom');
    ownPlaces.current = [...new Set([api.getVerticalPixelRange().top, ...ownPlaces.current])].slice(0, PLACES_KEPT);
  }

  function onBodyScroll({ api }: { api: GridApi<Row> }): void {
    const { top, bottom } = api.getVerticalPixelRange();
    if (bottom > (api.getDisplayedRowCount() - 1) * rowPx) isFollowing.current = true;
    else if (!ownPlaces.current.includes(top)) isFollowing.current = false;
    else {
      // Only once, or a person who happened on the same place could never get past it.
      ownPlaces.current = ownPlaces.current.filter((place) => place !== top);
      follow({ api });
    }
  }

  return { onRowDataUpdated: follow, onGridSizeChanged: follow, onBodyScroll };
}
