import type { GridApi } from 'ag-grid-community';
import { type ReactNode, useMemo, useRef } from 'react';
import { BOOK_DEPTH } from '../../app/market/terms.ts';
import { displayPrice, formatPrice } from '../../engine/price.ts';
import type { BookView, OrderView, QuoteView } from '../../engine/views.ts';
import { formatCount, plural } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { select, useSelection } from '../kit/selection.ts';
import { wholeDigits } from './columns.ts';
import { type BookRow, idOf, inPriority, orderColumns, pricesOf, useMemberMarks } from './order-columns.ts';
import { useIsWide } from './wide.ts';

const ROW_PX = 22;

interface LadderProps {
  readonly book: BookView;
  readonly onOpen: (order: OrderView) => void;
}

/** Offers above bids, with the first in priority on each side next to the spread. */
export function Ladder({ book, onOpen }: LadderProps): ReactNode {
  const { order } = useSelection();
  const isWide = useIsWide();
  const grids = useRef<Partial<Record<'asks' | 'bids', GridApi<BookRow>>>>({});
  const isAtSpread = useRef(true);
  const asks = useMemo(() => inPriority(book.asks).reverse(), [book]);
  const bids = useMemo(() => inPriority(book.bids), [book]);
  const digits = wholeDigits(pricesOf([...asks, ...bids]));
  const columnDefs = useMemo(() => orderColumns(digits, isWide), [digits, isWide]);
  const rowClassRules = useMemberMarks();

  const side = (name: 'asks' | 'bids', other: 'asks' | 'bids') => ({
    layoutKey: 'market.book',
    columnDefs,
    rowClassRules,
    rowId: idOf,
    rowHeight: ROW_PX,
    selectedId: order,
    onOpen,
    onSelect: (row: BookRow) => select({ order: row.id, member: row.member }),
    onGridReady: ({ api }: { api: GridApi<BookRow> }) => {
      grids.current[name] = api;
    },
    alignedGrids: () => (grids.current[other] ? [grids.current[other]] : []),
  });

  function keepAtSpread({ api }: { api: GridApi<BookRow> }): void {
    const rows = api.getDisplayedRowCount();
    if (isAtSpread.current && rows > 0) api.ensureIndexVisible(rows - 1, 'bottom');
  }

  return (
    <div className="ladder">
      <div className="ladder-side asks">
        <Grid
          {...side('asks', 'bids')}
          label="Offers"
          empty="No offers. Enter a sell order with the ticket."
          rowData={asks}
          onRowDataUpdated={keepAtSpread}
          onGridSizeChanged={keepAtSpread}
          onBodyScroll={({ api }) => {
            isAtSpread.current = api.getVerticalPixelRange().bottom > (api.getDisplayedRowCount() - 1) * ROW_PX;
          }}
        />
      </div>
      <div className="spread">
        <span className="sell">▲ {depthOf(book.asks, 'offer')}</span>
        <span>{describeSpread(book.nbbo)}</span>
        <span className="buy">{depthOf(book.bids, 'bid')} ▼</span>
      </div>
      <div className="ladder-side bids">
        <Grid
          {...side('bids', 'asks')}
          label="Bids"
          empty="No bids. Enter a buy order with the ticket."
          rowData={bids}
          headerHeight={0}
        />
      </div>
    </div>
  );
}

function depthOf(orders: readonly OrderView[], noun: string): string {
  const shares = orders.reduce((sum, { leaves }) => sum + leaves, 0);
  return `${orders.length === BOOK_DEPTH ? 'First ' : ''}${plural(orders.length, noun)}, ${formatCount(shares)} shares`;
}

function describeSpread({ bid, ask }: QuoteView): string {
  if (bid === null || ask === null) return bid === ask ? 'No NBBO' : 'One-sided NBBO';
  if (bid >= ask) return bid === ask ? 'Locked NBBO' : 'Crossed NBBO';
  // Five decimals at most, since a midpoint can fall between two $0.0001 steps.
  const midpoint = (bid + ask) % 2 === 0 ? displayPrice((bid + ask) / 2) : `${formatPrice((bid + ask - 1) / 2)}5`;
  return `Spread ${displayPrice(ask - bid)} · Midpoint ${midpoint}`;
}
