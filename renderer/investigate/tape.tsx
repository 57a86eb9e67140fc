import type { ColDef } from 'ag-grid-community';
import { type ReactNode, useMemo, useState } from 'react';
import type { MessageRow } from '../../app/features/investigation/timeline/moment.ts';
import type { TapeRow } from '../../app/features/investigation/timeline/tape.ts';
import { useQuery } from '../api/use-query.ts';
import { COUNT, PRICE, TIME } from '../kit/columns.ts';
import { Checkbox } from '../kit/fields.tsx';
import { timeOfDay } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Tabs } from '../kit/tabs.tsx';
import { priceColumn, wholeDigits } from '../trading/columns.ts';
import { BASIS_NAMES, SIDE_NAMES } from '../trading/words.ts';
import { ask, goExplain, type Moment, refresh, update, useCursor } from './cursor.ts';
import { type Marks, markRules } from './rows.ts';
import { orderOfMember } from './words.ts';

type Trade = TapeRow & Marks;
type Message = MessageRow & Marks;

const [TRADE_MARKS, MESSAGE_MARKS] = [markRules<Trade>(), markRules<Message>()];
const noOf = (row: TapeRow): string => String(row.no);
const seqOf = (row: MessageRow): string => String(row.seq);

/** A trade is marked wherever the cursor is, even before its break. */
function basisOf({ basis, brokenSeq }: TapeRow): string {
  if (brokenSeq !== null) return 'BROKEN';
  return basis ? BASIS_NAMES[basis] : '';
}

function tradeColumns(digits: number, isNumbered: boolean): ColDef<Trade>[] {
  return [
    { field: 'no', headerName: '#', ...COUNT, initialWidth: 56, ...(!isNumbered && { valueFormatter: () => '' }) },
    { field: 'time', ...TIME },
    {
      field: 'side',
      initialWidth: 46,
      valueFormatter: ({ data }) => (data?.side ? SIDE_NAMES[data.side] : ''),
      cellClass: ({ value }) => value,
    },
    { field: 'qty', headerName: 'Shares', ...COUNT, initialWidth: 60 },
    { field: 'price', ...priceColumn(digits) },
    {
      field: 'improvement',
      headerName: 'Improved',
      headerTooltip: 'What a Retail Order gained on each share, over the NBB or NBO',
      ...PRICE,
      initialWidth: 72,
    },
    {
      field: 'basis',
      headerTooltip: 'What set the price',
      initialWidth: 90,
      valueFormatter: ({ data }) => (data ? basisOf(data) : ''),
      tooltip: ({ data }) => (data?.brokenTime ? `Broken at ${timeOfDay(data.brokenTime)}` : undefined),
    },
    {
      field: 'taker',
      initialFlex: 1,
      minWidth: 70,
      valueFormatter: ({ data }) => orderOfMember(data?.taker, data?.takerMember),
      tooltip: true,
    },
    {
      field: 'maker',
      initialFlex: 1,
      minWidth: 70,
      valueFormatter: ({ data }) => orderOfMember(data?.maker, data?.makerMember),
      tooltip: true,
    },
  ];
}

const MESSAGE_COLUMNS: ColDef<Message>[] = [
  { field: 'seq', headerName: 'Step', ...COUNT },
  { field: 'time', ...TIME },
  { field: 'text', headerName: 'Message', initialFlex: 3, tooltip: true },
  { field: 'outcome', initialFlex: 2, tooltip: true },
];

/** What led up to the cursor, newest first. Choosing a row explains it; opening one takes the cursor there. */
export function Tape({ moment }: { readonly moment: Moment }): ReactNode {
  const { member, isMemberOnly = false } = useCursor();
  const onlyMember = (isChecked: boolean): void => {
    update({ isMemberOnly: isChecked });
    void refresh();
  };
  return (
    <section className="panel" aria-label="Tape">
      <Tabs
        label="Tape"
        actions={
          <>
            <small>Click a row for why; double-click to go there</small>
            {member && <Checkbox label={`Only ${member}`} checked={isMemberOnly} onChange={onlyMember} />}
          </>
        }
        tabs={[
          { id: 'trades', title: 'Trades', content: <Trades moment={moment} /> },
          { id: 'messages', title: 'Messages', content: <Messages moment={moment} /> },
        ]}
      />
    </section>
  );
}

function Trades({ moment: { tape, isOneSymbol } }: { readonly moment: Moment }): ReactNode {
  const { asked, member, isMemberOnly } = useCursor();
  const rows = useMemo(
    () =>
      tape.map(
        (row): Trade => ({
          ...row,
          isOwn: member === row.takerMember || member === row.makerMember,
          isBroken: row.brokenSeq !== null,
        }),
      ),
    [tape, member],
  );
  const [chosen, setChosen] = useState<TapeRow>();
  const digits = wholeDigits(tape.map(({ price }) => price));
  const columns = useMemo(() => tradeColumns(digits, !isOneSymbol), [digits, isOneSymbol]);
  const selected = chosen?.seq === asked?.seq ? chosen : tape.find(({ seq }) => seq === asked?.seq);
  // With a member chosen, the answer is for that member's order, whoever traded.
  const orderOf = (row: TapeRow): string | undefined => (member === undefined ? (row.maker ?? undefined) : undefined);
  return (
    <Grid
      label="Trades"
      layoutKey="replay-trades"
      empty={`No trade${member && isMemberOnly ? ` of ${member}` : ''} up to the cursor. Press » for the next one.`}
      columnDefs={columns}
      rowData={rows}
      rowClassRules={TRADE_MARKS}
      rowId={noOf}
      selectedId={selected && noOf(selected)}
      onSelect={(row) => {
        setChosen(row);
        ask(row.seq, orderOf(row));
      }}
      onOpen={(row) => goExplain({ seq: row.seq, order: orderOf(row) })}
    />
  );
}

function Messages({ moment: { seq, symbol } }: { readonly moment: Moment }): ReactNode {
  const { id, asked, member, isMemberOnly } = useCursor();
  const { data: messages } = useQuery(
    'investigation.messages',
    { id, seq, symbol, member: isMemberOnly ? member : undefined },
    { topics: [], keepPrevious: true },
  );
  const rows = useMemo(
    () => messages?.map((row): Message => ({ ...row, isOwn: row.members.includes(member ?? '') })),
    [messages, member],
  );
  return (
    <Grid
      label="Messages"
      layoutKey="replay-messages"
      empty="No message up to the cursor. Press › for the next one."
      columnDefs={MESSAGE_COLUMNS}
      rowData={rows}
      rowId={seqOf}
      rowClassRules={MESSAGE_MARKS}
      selectedId={asked && String(asked.seq)}
      onSelect={(row) => ask(row.seq)}
      onOpen={(row) => goExplain({ seq: row.seq })}
    />
  );
}
