import { type ReactNode, useCallback, useMemo, useState } from 'react';
import type { Fill, OpenOrder, Reject } from '../../app/features/market/blotter.ts';
import type { BlotterList } from '../../app/features/market/vocabulary.ts';
import type { Price } from '../../engine/price.ts';
import { call } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { useStatus } from '../api/status.ts';
import { Button } from '../kit/button.tsx';
import { SearchField } from '../kit/fields.tsx';
import { PagedGrid } from '../kit/paged-grid.tsx';
import { useRemembered } from '../kit/remembered.ts';
import { hrefOf, navigate } from '../kit/route.ts';
import { select, useSelection } from '../kit/selection.ts';
import { Tabs } from '../kit/tabs.tsx';
import { CancelButton } from '../market/entry/controls.tsx';
import { type Breakable, BreakButton } from '../market/entry/halts.tsx';
import { MEMBER_REST_MS } from '../market/entry/member-actions.tsx';
import { type Question, WhyDialog } from '../market/why-dialog.tsx';
import { BROKEN_ROWS, wholeDigits } from '../trading/columns.ts';
import { fillColumns, orderColumns, REJECT_COLUMNS } from './columns.ts';

const LIVE = { topic: 'market', restMs: MEMBER_REST_MS } as const;

const orderKey = ({ id }: OpenOrder): string => id;
const fillKey = ({ tradeId, liquidity }: Fill): string => `${tradeId} ${liquidity}`;
const rejectKey = ({ seq }: Reject): string => String(seq);

/** The digits that the prices seen so far need, and how to tell it of more. */
function useDigits(): [digits: number, widen: (prices: (Price | null)[]) => void] {
  const [digits, setDigits] = useState(wholeDigits([]));
  return [digits, useCallback((prices) => setDigits((before) => Math.max(before, wholeDigits(prices))), [])];
}

/** A member's open orders, trades and rejects, newest first. Give it the member and the day as its `key`. */
export function Lists({ member }: { readonly member: string }): ReactNode {
  const dayId = useStatus().day.id;
  const { order } = useSelection();
  const [list, setList] = useRemembered<BlotterList>('blotter.list', 'orders');
  const [search, setSearch] = useState('');
  const [fill, setFill] = useState<Fill>();
  const [question, setQuestion] = useState<Question>();
  const [digits, widen] = useDigits();
  const columns = useMemo(() => ({ orders: orderColumns(digits), fills: fillColumns(digits) }), [digits]);
  const symbol = search.trim() || undefined;

  const fetchOrders = useCallback(
    async (offset: number, limit: number) => {
      const rows = await call('market.openOrders', { member, symbol, offset, limit });
      widen(rows.flatMap((row) => [row.limit, row.ranked]));
      return rows;
    },
    [member, symbol, widen],
  );
  const fetchFills = useCallback(
    async (offset: number, limit: number) => {
      const rows = await call('market.fills', { member, offset, limit });
      widen(rows.map((row) => row.price));
      setFill((chosen) => chosen && (rows.find((row) => fillKey(row) === fillKey(chosen)) ?? chosen));
      return rows;
    },
    [member, widen],
  );
  const fetchRejects = useCallback(
    (offset: number, limit: number) => call('market.rejects', { member, offset, limit }),
    [member],
  );

  const [chosen, setChosen] = useState<OpenOrder>();
  const trade: Breakable | undefined = fill && { ...fill, dayId, members: [member, fill.contra] };

  const orders = (
    <PagedGrid
      {...LIVE}
      label="Open orders"
      layoutKey="blotter.orders"
      empty={symbol ? `${member} has no open order in that symbol.` : `${member} has no open orders.`}
      columnDefs={columns.orders}
      rowId={orderKey}
      fetchPage={fetchOrders}
      selectedId={order}
      onSelect={(row) => {
        setChosen(row);
        select({ order: row.id, symbol: row.symbol });
      }}
      onOpen={() => navigate('market')}
    />
  );
  const trades = (
    <PagedGrid
      {...LIVE}
      label="Member's trades"
      layoutKey="blotter.trades"
      empty={`${member} has not traded today.`}
      columnDefs={columns.fills}
      rowId={fillKey}
      rowClassRules={BROKEN_ROWS}
      fetchPage={fetchFills}
      selectedId={fill && fillKey(fill)}
      onSelect={(row) => {
        setFill(row);
        select({ order: row.order, symbol: row.symbol });
      }}
      onOpen={setQuestion}
    />
  );
  const rejects = (
    <>
      <PagedGrid
        {...LIVE}
        label="Rejects"
        layoutKey="blotter.rejects"
        empty={`The engine has rejected nothing of ${member}'s today.`}
        columnDefs={REJECT_COLUMNS}
        rowId={rejectKey}
        fetchPage={fetchRejects}
      />
      <p className="footnote muted">
        What a port refuses itself, such as an order over its rate, is in <a href={hrefOf('ports')}>its message log</a>.
      </p>
    </>
  );

  return (
    <section className="panel" aria-label="Today">
      <Tabs
        label="Lists"
        selected={list}
        onSelect={setList}
        tabs={[
          { id: 'orders', title: 'Open orders', content: orders },
          { id: 'trades', title: 'Trades', content: trades },
          { id: 'rejects', title: 'Rejects', content: rejects },
        ]}
        actions={
          <>
            {list === 'orders' && chosen && chosen.id === order && <CancelButton order={chosen} />}
            {list === 'orders' && <SearchField label="Only this symbol" value={search} onChange={setSearch} />}
            {list === 'trades' && (
              <Button disabled={!fill} onPress={() => setQuestion(fill)}>
                Why this trade
              </Button>
            )}
            {list === 'trades' && <BreakButton trade={trade} />}
            <Button onPress={async () => saveFile(await call('market.exportBlotter', { member, list }))}>
              Export CSV
            </Button>
          </>
        }
      />
      {question && <WhyDialog question={question} onClose={() => setQuestion(undefined)} />}
    </section>
  );
}
