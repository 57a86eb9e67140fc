import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo } from 'react';
import type { BookRow } from '../../app/features/investigation/timeline/moment.ts';
import { COUNT } from '../kit/columns.ts';
import { priceText } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Badge } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { priceColumn, wholeDigits } from '../trading/columns.ts';
import { RLI_NAMES } from '../trading/words.ts';
import { ask, type Moment, useCursor } from './cursor.ts';
import { type Marks, markRules } from './rows.ts';
import { TERMS, Term } from './terms.tsx';
import { orderOfMember } from './words.ts';

type Row = BookRow & Marks & { readonly place: number };

const MARKS = markRules<Row>();
const keyOf = (row: Row): string => row.key;

function columnsOf(title: string, digits: number, isFeed: boolean): ColDef<Row>[] {
  const columns: ColDef<Row>[] = [
    { field: 'place', headerName: '#', ...COUNT, initialWidth: 30, minWidth: 30 },
    { field: 'price', headerName: title, headerTooltip: isFeed ? undefined : TERMS.ranked, ...priceColumn(digits) },
    { field: 'qty', headerName: 'Shares', ...COUNT, initialWidth: 54 },
    {
      field: 'kind',
      headerName: 'Type',
      initialWidth: 104,
      hide: isFeed,
      valueGetter: ({ data }) => `${data?.ineligible ? '⊘ ' : ''}${data?.kind}`,
      tooltip: ({ data }) => data?.ineligible ?? (data?.reach ? `Can step up to ${priceText(data.reach)}` : undefined),
    },
    {
      field: 'order',
      initialFlex: 1,
      minWidth: 60,
      valueFormatter: ({ data }) => orderOfMember(data?.order, data?.member),
      tooltip: true,
    },
  ];
  return columns.map((column) => ({ ...column, sortable: false }));
}

/** The book at the cursor, each side in priority. A member's orders keep their places in the whole queue. */
export function Book({ moment, isFeed }: { readonly moment: Moment; readonly isFeed: boolean }): ReactNode {
  const { nbbo, rli, status } = moment;
  return (
    <Panel
      title="Book"
      actions={
        <>
          {status === 'halted' && <Badge tone="danger">Halted</Badge>}
          <output aria-label="NBBO" aria-live="off">
            <span className="muted">{isFeed ? 'Best' : <Term name="NBBO" />}</span>{' '}
            <strong>
              {priceText(nbbo.bid)} × {priceText(nbbo.ask)}
            </strong>
          </output>
          <Badge tone={rli === 'none' ? 'neutral' : 'special'}>
            <Term name="RLI" /> {RLI_NAMES[rli]}
          </Badge>
        </>
      }
    >
      <div className="replay-sides">
        <BookSide moment={moment} side="bids" isFeed={isFeed} />
        <BookSide moment={moment} side="asks" isFeed={isFeed} />
      </div>
    </Panel>
  );
}

function BookSide({
  moment,
  side,
  isFeed,
}: {
  readonly moment: Moment;
  readonly side: 'bids' | 'asks';
  readonly isFeed: boolean;
}): ReactNode {
  const { member, isMemberOnly, asked } = useCursor();
  const rows = useMemo(
    () =>
      moment[side]
        .map((row, index) => ({ ...row, place: index + 1, isOwn: member !== undefined && row.member === member }))
        .filter((row) => member === undefined || !isMemberOnly || row.isOwn),
    [moment, side, member, isMemberOnly],
  );
  const digits = wholeDigits(rows.map(({ price }) => price));
  const [one, many] = side === 'bids' ? ['Bid', 'Bids'] : ['Offer', 'Offers'];
  const columns = useMemo(() => columnsOf(one, digits, isFeed), [one, digits, isFeed]);
  return (
    <Grid
      label={many}
      layoutKey={`replay-${side}`}
      empty={`No ${many.toLowerCase()}${member && isMemberOnly ? ` of ${member}` : ''} now. Move the cursor to see others.`}
      columnDefs={columns}
      rowData={rows}
      rowId={keyOf}
      rowClassRules={MARKS}
      selectedId={asked?.order}
      onSelect={({ order }) => order !== undefined && ask(moment.seq, order)}
    />
  );
}
