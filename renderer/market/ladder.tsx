import type { GridApi } from 'ag-grid-community';
import { type ReactNode, useMemo, useRef } from 'react';
import type { BookView, OrderView } from '../../engine/views.ts';
import { Grid, type GridProps } from '../kit/grid.tsx';
import { select, useSelection } from '../kit/selection.ts';
import { useStayAtBottom } from '../kit/stay-at-bottom.ts';
import { useIsWide } from '../kit/wide.ts';
import { wholeDigits } from '../trading/columns.ts';
import { type BookRow, idOf, inPriority, orderColumns, pricesOf, useMemberMarks } from './order-columns.ts';
import { SpreadBar } from './spread-bar.tsx';

const ROW_PX = 22;

type Half = 'asks' | 'bids';

interface LadderProps {
  readonly book: BookView;
  readonly onOpen: (order: OrderView) => void;
}

/** Offers above bids, with the first in priority on each side next to the spread. Two grids that act as one. */
export function Ladder({ book, onOpen }: LadderProps): ReactNode {
  const { order } = useSelection();
  const isWide = useIsWide();
  const grids = useRef<Partial<Record<Half, GridApi<BookRow>>>>({});
  const stayAtSpread = useStayAtBottom<BookRow>(ROW_PX);
  const rows = useMemo(() => ({ asks: inPriority(book.asks).reverse(), bids: inPriority(book.bids) }), [book]);
  const digits = wholeDigits(pricesOf([...book.asks, ...book.bids]));
  const columnDefs = useMemo(() => orderColumns(digits, isWide), [digits, isWide]);
  const rowClassRules = useMemberMarks();
  const nextToSpread = { asks: rows.asks.length - 1, bids: 0 };

  const half = (name: Half, other: Half, keyToOther: string): Omit<GridProps<BookRow>, 'label' | 'empty'> => ({
    layoutKey: 'market.book',
    columnDefs,
    rowData: rows[name],
    rowClassRules,
    rowId: idOf,
    rowHeight: ROW_PX,
    selectedId: order,
    onOpen,
    onSelect: ({ id, member }) => select({ order: id, member }),
    onGridReady: ({ api }) => {
      grids.current[name] = api;
    },
    alignedGrids: () => (grids.current[other] ? [grids.current[other]] : []),
    navigateToNextCell: ({ key, previousCellPosition: from, nextCellPosition }) => {
      if (key !== keyToOther || from.rowIndex !== nextToSpread[name]) return nextCellPosition;
      if (rows[other].length > 0) {
        grids.current[other]?.ensureIndexVisible(nextToSpread[other]);
        grids.current[other]?.setFocusedCell(nextToSpread[other], from.column.getColId());
      }
      return null;
    },
  });

  return (
    <div className="ladder">
      <div className="ladder-side asks">
        <Grid
          {...half('asks', 'bids', 'ArrowDown')}
          label="Offers"
          empty="No offers. Enter a sell order with the ticket."
          {...stayAtSpread}
        />
      </div>
      <SpreadBar book={book} />
      <div className="ladder-side bids">
        <Grid
          {...half('bids', 'asks', 'ArrowUp')}
          label="Bids"
          empty="No bids. Enter a buy order with the ticket."
          headerHeight={0}
        />
      </div>
    </div>
  );
}
