import type { ColDef, RowClassRules } from 'ag-grid-community';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import type { RecentQuery, TapeRow } from '../../app/features/market/recent.ts';
import { describeAttribution } from '../../app/features/market/vocabulary.ts';
import type { Side } from '../../engine/commands.ts';
import { call } from '../api/client.ts';
import { Button } from '../kit/button.tsx';
import { COUNT, PRICE, TIME } from '../kit/columns.ts';
import { Checkbox } from '../kit/fields.tsx';
import { priceText } from '../kit/format.ts';
import { Grid } from '../kit/grid.tsx';
import { Panel } from '../kit/panel.tsx';
import { useRemembered } from '../kit/remembered.ts';
import { select, useSelection } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { useIsWide } from '../kit/wide.ts';
import { BROKEN_ROWS, INTEREST, priceColumn, wholeDigits } from '../trading/columns.ts';
import { BASIS_NAMES, SIDE_NAMES } from '../trading/words.ts';
import { BreakButton } from './entry/halts.tsx';
import { useRecent } from './feeds.ts';
import { TradeChart } from './trade-chart.tsx';
import type { Question } from './why-dialog.tsx';

const keyOf = (row: TapeRow): string => row.key;

function columnsFor(digits: number, isWholeMarket: boolean, isWide: boolean): ColDef<TapeRow>[] {
  return [
    { field: 'time', ...TIME, initialWidth: 92 },
    { field: 'symbol', initialWidth: 68, hide: !isWholeMarket },
    {
      field: 'side',
      headerName: 'Incoming',
      initialWidth: 94,
      valueFormatter: ({ data }) => (data ? incomingOf(data) : ''),
      cellClass: ({ value }) => value,
    },
    { field: 'qty', headerName: 'Shares', ...COUNT, initialWidth: 62 },
    { field: 'price', ...priceColumn(digits) },
    {
      field: 'improvement',
      headerName: 'Improved',
      headerTooltip: 'A share, over the NBBO',
      ...PRICE,
      initialWidth: 68,
    },
    { field: 'interest', headerName: 'Against', ...INTEREST },
    {
      field: 'basis',
      headerName: 'Priced by',
      initialWidth: 92,
      valueGetter: ({ data }) => data && (data.broken ? 'BROKEN' : BASIS_NAMES[data.basis]),
      tooltip: ({ data }) => data?.broken && `Broken ${describeAttribution(data.broken)}`,
      cellClassRules: {
        'break-note': ({ data }) => data?.broken !== undefined,
        muted: ({ data }) => !data?.broken && data?.basis === 'ranked',
        notable: ({ data }) => !data?.broken && data?.basis !== 'ranked',
      },
    },
    {
      colId: 'members',
      headerName: 'Taker, maker',
      initialWidth: 94,
      cellClass: 'member',
      valueGetter: ({ data }) => data && `${data.takerMember}, ${data.makerMember}`,
      tooltip: ({ data }) => data && `Orders ${data.taker} and ${data.maker}`,
    },
    {
      colId: 'nbbo',
      headerName: 'NBBO met',
      initialFlex: 1,
      minWidth: 80,
      hide: isWholeMarket && !isWide,
      cellClass: 'muted',
      valueGetter: ({ data }) => data && `${priceText(data.nbb)} × ${priceText(data.nbo)}`,
      tooltip: true,
    },
  ];
}

function incomingOf({ side, retail }: { side: Side; retail?: number }): string {
  return retail ? `${SIDE_NAMES[side]}, Retail ${retail}` : SIDE_NAMES[side];
}

const involves = (row: TapeRow | undefined, member: string | undefined): boolean =>
  row !== undefined && (row.takerMember === member || row.makerMember === member);

/** Today's latest trades, and on a wide screen their chart. */
export function TapePanel({ onAsk }: { readonly onAsk: (question: Question) => void }): ReactNode {
  const isWide = useIsWide();
  const { symbol, member } = useSelection();
  const [isWholeMarket, setWholeMarket] = useRemembered('market.tape.all', false);
  const [isMemberOnly, setMemberOnly] = useState(false);
  const [chosen, setChosen] = useState<TapeRow & { dayId: number }>();
  const scope = isWholeMarket ? undefined : symbol;
  const only = isMemberOnly ? member : undefined;
  const {
    rows,
    dayId = 0,
    showEarlier,
  } = useRecent(
    useCallback((query: RecentQuery) => call('market.tape', { ...query, symbol: scope, member: only }), [scope, only]),
  );

  const digits = wholeDigits(rows?.map((row) => row.price) ?? []);
  const columns = useMemo(() => columnsFor(digits, scope === undefined, isWide), [digits, scope, isWide]);
  const marks = useMemo<RowClassRules<TapeRow>>(
    () => ({ ...BROKEN_ROWS, marked: ({ data }) => involves(data, member) }),
    [member],
  );
  const isCurrent = chosen !== undefined && chosen.symbol === symbol && chosen.dayId === dayId;
  const trade = isCurrent ? { ...chosen, ...rows?.find(({ key }) => key === chosen.key) } : undefined;
  const ask = (row: TapeRow): void => onAsk({ seq: row.seq, symbol: row.symbol, order: row.taker });

  return (
    <div className="tape-row">
      <Panel
        title="Tape"
        actions={
          <>
            {member && <Checkbox label={`Only ${member}`} checked={isMemberOnly} onChange={setMemberOnly} />}
            <Checkbox label="All symbols" checked={isWholeMarket} onChange={setWholeMarket} />
            <Button disabled={!showEarlier} onPress={showEarlier}>
              Show earlier
            </Button>
            <Button disabled={!trade} onPress={() => trade && ask(trade)}>
              Why this trade
            </Button>
            <BreakButton trade={trade && { ...trade, members: [trade.takerMember, trade.makerMember] }} />
          </>
        }
      >
        <Grid
          label="Trades"
          layoutKey="market.tape"
          empty={
            only
              ? `${only} has not traded${scope ? ` ${scope}` : ''} today. Untick "Only ${only}" to see the others.`
              : 'No trades yet today. Enter an order that meets one on the book.'
          }
          columnDefs={columns}
          rowData={rows ?? null}
          rowId={keyOf}
          rowHeight={22}
          rowBuffer={2}
          rowClassRules={marks}
          selectedId={trade?.key}
          onOpen={ask}
          onSelect={(row) => {
            setChosen({ ...row, dayId });
            // The filter follows the selected member, and must not change under the click.
            const isTaker = only !== undefined && only !== row.makerMember;
            select({ symbol: row.symbol, order: isTaker ? row.taker : row.maker, member: only ?? row.makerMember });
          }}
        />
      </Panel>
      {isWide && symbol && <TradeChart symbol={symbol} />}
      {isWide && symbol && <Splitter layoutKey="market.tape" label="Tape" between="columns" />}
    </div>
  );
}
