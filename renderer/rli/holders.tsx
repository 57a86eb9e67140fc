import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo } from 'react';
import type { LiveBook } from '../../app/features/market/board.ts';
import type { Side } from '../../engine/commands.ts';
import { Button } from '../kit/button.tsx';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { navigate } from '../kit/route.ts';
import { select, useSelection } from '../kit/selection.ts';
import { BlockButtons, CancelAllButton, useMember } from '../market/entry/member-actions.tsx';
import { type BookRow, idOf, inPriority, orderColumns, pricesOf, useMemberMarks } from '../market/order-columns.ts';
import { wholeDigits } from '../trading/columns.ts';
import { SIDE_NAMES } from '../trading/words.ts';

const BOOK_FIELDS: readonly unknown[] = ['interest', 'id', 'member', 'leaves', 'limit', 'ranked', 'reach'];

function columnsFor(digits: number): ColDef<BookRow>[] {
  return [
    {
      field: 'side',
      initialWidth: 46,
      valueFormatter: ({ value }) => SIDE_NAMES[value as Side] ?? '',
      cellClass: ({ value }) => value,
    },
    ...orderColumns(digits).filter(({ field }) => BOOK_FIELDS.includes(field)),
  ];
}

/** The RPI interest whose ranked price improves now. */
export function Holders({ book }: { readonly book: LiveBook | null | undefined }): ReactNode {
  const selection = useSelection();
  const { order, member } = selection;
  const state = useMember(member);
  const rows = useMemo(
    () => [book?.bids ?? [], book?.asks ?? []].flatMap(inPriority).filter(({ holdsRli }) => holdsRli),
    [book],
  );
  const digits = wholeDigits(pricesOf(rows));
  const columns = useMemo(() => columnsFor(digits), [digits]);
  return (
    <Panel
      title="Orders that hold it on"
      actions={
        <>
          {state && <strong>{member}</strong>}
          {state && <CancelAllButton {...selection} />}
          {state && <BlockButtons state={state} />}
          <Button onPress={() => navigate('market')}>Show the book</Button>
        </>
      }
    >
      <Grid
        label="Orders that hold the RLI on"
        layoutKey="rli.holders"
        empty="No RPI interest improves on the NBBO now. The book says why each RPI Order is ineligible."
        columnDefs={columns}
        rowData={book === undefined ? null : rows}
        rowId={idOf}
        rowClassRules={useMemberMarks()}
        selectedId={order}
        onSelect={({ id, member }) => select({ order: id, member })}
        onOpen={() => navigate('market')}
      />
    </Panel>
  );
}
