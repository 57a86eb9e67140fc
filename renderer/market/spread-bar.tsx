import type { ReactNode } from 'react';
import { BOOK_DEPTH } from '../../app/features/market/vocabulary.ts';
import { displayPrice, formatPrice } from '../../engine/price.ts';
import type { BookView, OrderView, QuoteView } from '../../engine/views.ts';
import { formatCount, plural } from '../kit/format.ts';
import { isLockedOrCrossed } from './quote-state.tsx';

/** The line between the offers and the bids. */
export function SpreadBar({ book }: { readonly book: BookView }): ReactNode {
  return (
    <div className="spread">
      <span className="sell">▲ {depthOf(book.asks, 'offer')}</span>
      <span className={isLockedOrCrossed(book.nbbo) ? 'quote-flag' : undefined}>{describeSpread(book.nbbo)}</span>
      <span className="buy">{depthOf(book.bids, 'bid')} ▼</span>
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
