import type { ReactNode } from 'react';
import type { LiveBook } from '../../app/features/market/board.ts';
import { describeAttribution } from '../../app/features/market/vocabulary.ts';
import { displayPrice } from '../../engine/price.ts';
import { useQuery } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { formatCount, formatMoney, priceText } from '../kit/format.ts';
import { Badge, EmptyState, Notice } from '../kit/notice.tsx';
import type { Fact } from '../kit/panel.tsx';
import { useSelection } from '../kit/selection.ts';
import { instructionsOf, SIDE_NAMES } from '../trading/words.ts';
import { AwayQuoteButton, CancelButton, ReplaceButton, TickAndLotButton } from './entry/controls.tsx';
import { HaltButtons } from './entry/halts.tsx';
import { useBook } from './feeds.ts';
import { Ladder } from './ladder.tsx';
import { RliBadge } from './rli-badge.tsx';
import type { Question } from './why-dialog.tsx';

interface Asking {
  readonly onAsk: (question: Question) => void;
}

/** The selected symbol: its quote, its book order by order, and what the desk can do to either. */
export function BookPanel({ onAsk }: Asking): ReactNode {
  const { symbol } = useSelection();
  const book = useBook(symbol);
  return (
    <section className="panel book" aria-label="Book">
      <header>
        <h2>{book?.symbol ?? symbol ?? 'Book'}</h2>
        {book && <Quote book={book} />}
        {book && <HaltButtons symbol={book.symbol} />}
        <AwayQuoteButton symbol={symbol} view={book} />
        {book && <TickAndLotButton view={book} />}
      </header>
      {book === null && (
        <EmptyState title={symbol ? `${symbol} has no quote or order today` : 'No symbol yet'}>
          Begin with Away quote, then enter orders with the ticket. Members' orders appear here as they arrive.
        </EmptyState>
      )}
      {book && (
        <>
          {book.ownHalt && <HaltNotice symbol={book.symbol} />}
          <Figures book={book} />
          <Ladder book={book} onOpen={({ id }) => onAsk({ seq: book.seq, symbol: book.symbol, order: id })} />
          <OrderBar book={book} onAsk={onAsk} />
        </>
      )}
    </section>
  );
}

function Quote({ book: { nbbo, rli, status } }: { readonly book: LiveBook }): ReactNode {
  return (
    <div className="quote">
      <span className="muted">NBBO</span>
      <strong>
        <span className="buy">{priceText(nbbo.bid)}</span> <span className="muted">×</span>{' '}
        <span className="sell">{priceText(nbbo.ask)}</span>
      </strong>
      <RliBadge side={rli} />
      {status === 'halted' && <Badge tone="danger">Halted</Badge>}
    </div>
  );
}

function HaltNotice({ symbol }: { readonly symbol: string }): ReactNode {
  const halt = useQuery('market.status', { symbol }).data?.halt;
  return (
    <Notice tone="danger">
      {symbol} is halted{halt ? ` ${describeAttribution(halt)}` : '.'}
    </Notice>
  );
}

function Figures({ book: { away, totals, tick, roundLot } }: { readonly book: LiveBook }): ReactNode {
  const figures: Fact[] = [
    ['Away', `${priceText(away.bid)} × ${priceText(away.ask)}`],
    ['Last', priceText(totals.last)],
    ['Volume', formatCount(totals.volume)],
    ['Retail', formatCount(totals.retailVolume)],
    ['Improvement', formatMoney(totals.improvement)],
    ['Tick', displayPrice(tick)],
    ['Lot', formatCount(roundLot)],
  ];
  return (
    <dl className="figures">
      {figures.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function OrderBar({ book, onAsk }: Asking & { readonly book: LiveBook }): ReactNode {
  const { order: id } = useSelection();
  const order = [...book.bids, ...book.asks].find((each) => each.id === id);
  return (
    <fieldset className="strip order-bar" aria-label="Selected order">
      {order ? (
        <p>
          <strong>{order.id}</strong> {order.member} {SIDE_NAMES[order.side].toLowerCase()} {formatCount(order.leaves)}{' '}
          of {formatCount(order.qty)} <span className="muted">{instructionsOf(order.entered)}</span>{' '}
          <span className="ineligible">{order.ineligible}</span>
        </p>
      ) : (
        <p className="muted">
          {id === undefined ? 'Select an order to cancel it, replace it or ask why.' : `${id} is not on this book now.`}
        </p>
      )}
      {id !== undefined && (
        <Button onPress={() => onAsk({ seq: book.seq, symbol: book.symbol, order: id })}>Why</Button>
      )}
      {order && <ReplaceButton key={order.id} order={order} />}
      {order && <CancelButton order={order} />}
    </fieldset>
  );
}
