import './rli.css';
import { type ReactNode, useCallback } from 'react';
import type { RecentQuery } from '../../app/features/market/recent.ts';
import type { Hours } from '../../app/features/market/vocabulary.ts';
import { call } from '../api/client.ts';
import type { Store } from '../api/store.ts';
import { priceText } from '../kit/format.ts';
import { Badge, EmptyState } from '../kit/notice.tsx';
import { Panel } from '../kit/panel.tsx';
import { useSelection } from '../kit/selection.ts';
import { Splitter } from '../kit/splitter.tsx';
import { useBook, useRecent } from '../market/feeds.ts';
import { RliBadge } from '../market/rli-badge.tsx';
import { History } from './history.tsx';
import { Holders } from './holders.tsx';
import { useDayClock } from './hours.ts';
import { StatusPanel } from './status-panel.tsx';
import { Timeline } from './timeline.tsx';

export function RliScreen(): ReactNode {
  const { symbol } = useSelection();
  const { hours, onDelta } = useDayClock();
  return (
    <div className="screen rli-screen">
      <StatusPanel hours={hours} onDelta={onDelta} />
      {symbol === undefined ? (
        <Panel title="Symbol">
          <EmptyState title="No symbol chosen">
            Choose a row to see its history and the orders that hold its RLI on.
          </EmptyState>
        </Panel>
      ) : (
        <SymbolDetail symbol={symbol} hours={hours} />
      )}
      <Splitter layoutKey="rli" label="RLI status" between="columns" />
    </div>
  );
}

function SymbolDetail({ symbol, hours }: { readonly symbol: string; readonly hours: Store<Hours> }): ReactNode {
  const book = useBook(symbol);
  const history = useRecent(
    useCallback((query: RecentQuery) => call('market.rliHistory', { ...query, symbol }), [symbol]),
  );
  return (
    <div className="rli-detail">
      <Panel
        title={symbol}
        actions={
          book && (
            <>
              <span className="muted">
                NBBO {priceText(book.nbbo.bid)} × {priceText(book.nbbo.ask)}
              </span>
              {book.status === 'halted' && <Badge tone="danger">Halted</Badge>}
              <RliBadge side={book.rli} />
            </>
          )
        }
      >
        {book === null && <EmptyState title="Nothing today">Choose a symbol from the list.</EmptyState>}
        {book && (
          <Timeline totals={book.totals} changes={history.rows ?? []} isPartial={history.isPartial} hours={hours} />
        )}
      </Panel>
      <Holders book={book} />
      <History {...history} />
      <Splitter layoutKey="rli.detail" label="the orders that hold it on" between="rows" after={2} />
    </div>
  );
}
