import type { Book } from './book.ts';
import type { Ledger } from './ledger.ts';
import { meetsContra } from './match.ts';
import { findHiddenMovers, findSliding, maySlide } from './movers.ts';
import { byTime, type Order } from './order.ts';
import { clearOfContra, isAt, type Placement, placeHidden, slideResting } from './placement.ts';
import { workingPrice } from './pricing.ts';
import { execute, findMatch } from './trading.ts';

/**
 * Brings a book to rest after a command. Every order first takes the price that the quotes now give it, so that none
 * trades at a stale one. Then those that have moved onto contra interest trade, one at a time and earliest first.
 */
export function settle(ledger: Ledger, book: Book): void {
  if (book.due !== null) reconsider(book, book.due);
  reprice(ledger, book);
  while (book.due !== null && !book.halted) {
    for (const order of [...book.due].sort(byTime)) {
      if (!book.due?.has(order)) continue;
      book.setDue(order, false);
      if (order.displayed) moveDisplayed(ledger, order, !order.postOnly);
      else takeHidden(ledger, order);
      reprice(ledger, book);
    }
  }
  ledger.publish(book);
}

/** A displayed order that has waited through a halt has not moved yet, and the quote may since have turned. */
function reconsider(book: Book, due: Set<Order>): void {
  for (const order of due) {
    if (!order.displayed) continue;
    book.setDue(order, false);
    order.side.slidAgainst = null;
  }
}

function reprice(ledger: Ledger, book: Book): void {
  // One side's move can make room for the other's.
  let sliding = maySlide(book.bids) || maySlide(book.asks);
  while (sliding) sliding = slideDisplayed(ledger, book);
  book.refreshNbbo();
  if (book.nbboMoved) moveHidden(ledger, book);
}

/** Moves the displayed orders that can move without trading, and says whether there were any. */
function slideDisplayed(ledger: Ledger, book: Book): boolean {
  const orders: Order[] = [];
  findSliding(book.bids, orders);
  findSliding(book.asks, orders);
  let moved = false;
  for (const order of orders.sort(byTime)) {
    const target = slideResting(order);
    if (typeof target === 'string') ledger.cancel(order, target);
    else if (isAt(order, target)) {
      order.side.setHeld(order, target.held);
      continue;
    } else if (target.ranked >= order.ranked && meetsContra(order, target.ranked)) {
      book.setDue(order, true);
      continue;
    } else moveDisplayed(ledger, order, false);
    moved = true;
  }
  return moved;
}

function moveDisplayed(ledger: Ledger, order: Order, mayTake: boolean): void {
  const target = slideResting(order);
  order.side.unrank(order);
  if (mayTake && typeof target !== 'string') {
    const match = findMatch(ledger, order, target.ranked, 'moved');
    if (match !== null) {
      ledger.move(order, target);
      execute(ledger, match);
      order.displayedQty = Math.min(order.displayedQty, order.leaves);
    }
  }
  const placement = clearOfContra(order, target);
  if (order.leaves === 0) ledger.remove(order);
  else if (typeof placement === 'string') ledger.cancel(order, placement);
  else rerank(ledger, order, placement);
}

function moveHidden(ledger: Ledger, book: Book): void {
  book.nbboMoved = false;
  const movers: Order[] = [];
  findHiddenMovers(book.bids, movers);
  findHiddenMovers(book.asks, movers);
  if (movers.length === 0) return;
  if (movers.length > 1) movers.sort(byTime);
  // A restricted order must not be held at another's stale price, so then all leave before any comes back.
  if (movers.some((order) => order.restricted)) for (const order of movers) order.side.unrank(order);
  for (const order of movers) {
    ledger.move(order, placeHidden(order, order.goal));
    order.side.follow(order);
  }
  for (const order of movers) {
    if (!order.neverTakes && !order.postOnly) book.setDue(order, meetsContra(order, order.goal));
  }
}

function takeHidden(ledger: Ledger, order: Order): void {
  const match = findMatch(ledger, order, workingPrice(order), 'moved');
  if (match === null) return;
  order.side.unrank(order);
  execute(ledger, match);
  if (order.leaves === 0) ledger.remove(order);
  else rerank(ledger, order, placeHidden(order, order.goal));
}

function rerank(ledger: Ledger, order: Order, placement: Placement): void {
  ledger.move(order, placement);
  order.side.rank(order);
}
