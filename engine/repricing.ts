import type { Book } from './book.ts';
import { isPriceTested } from './bounds.ts';
import type { CancelReason } from './events.ts';
import { meetsContra } from './match.ts';
import { findHiddenMovers, findSliding, maySlide } from './movers.ts';
import { type Order, sortByTime } from './order.ts';
import {
  clearOfContra,
  isAt,
  type Placement,
  placeDisplayed,
  placeHidden,
  slideResting,
  withinBand,
} from './placement.ts';
import { workingPrice } from './pricing.ts';
import { NONE } from './rank.ts';
import type { EngineState } from './state.ts';
import { execute, findMatch } from './trading.ts';

/**
 * Runs after every command that touches a book. Every order is repriced first, so that none trades at a stale price.
 * Then those that now reach contra interest trade, one at a time and earliest first.
 */
export function repriceAndMatch(state: EngineState, book: Book): void {
  if (book.pendingMatch !== null) recheckAfterHalt(book, book.pendingMatch);
  reprice(state, book);
  while (book.pendingMatch !== null && !book.isHalted) {
    for (const order of sortByTime([...book.pendingMatch])) {
      if (!book.pendingMatch?.has(order)) continue;
      book.setPendingMatch(order, false);
      if (order.displayed) takeDisplayed(state, order);
      else takeHidden(state, order);
      reprice(state, book);
    }
  }
  state.publish(book);
}

/**
 * Moves the displayed orders that a new band, or a price test that has just begun, does not allow where they are, and
 * cancels any order above the band that is not to slide. Other non-displayed orders move when the book is repriced.
 */
export function enforceBounds(state: EngineState, { bids, asks }: Book, isNewTest: boolean): void {
  const found = [bids, asks].flatMap((side) => [
    ...side.rankedDownTo(isNewTest && side === asks ? NONE : side.priceBand),
    ...side.slidDisplayed,
    ...(side.slidHidden?.ordersDownTo(side.priceBand) ?? []),
  ]);
  const isAffected = (order: Order): boolean =>
    order.displayed
      ? isAboveBand(order) || (isNewTest && isPriceTested(order))
      : isAboveBand(order) && order.slide === 'cancel';
  for (const order of sortByTime([...new Set(found)].filter(isAffected))) {
    const target = withinBand(order, order.targetPrice);
    const [ranked, displayedPrice] = [Math.min(order.ranked, target), Math.min(order.displayedPrice, target)];
    if (target > order.side.priceBand) state.cancel(order, 'price-band');
    else rerank(state, order, placeDisplayed(order, target, ranked, displayedPrice, order.slid));
    order.side.slidAgainst = null;
  }
}

/** A displayed order waiting out a halt still has its old price. The quote may have changed, so it is judged again. */
function recheckAfterHalt(book: Book, pendingMatch: Set<Order>): void {
  for (const order of pendingMatch) {
    if (!order.displayed) continue;
    book.setPendingMatch(order, false);
    order.side.slidAgainst = null;
  }
}

function reprice(state: EngineState, book: Book): void {
  // One side's move can make room for the other's.
  let sliding = maySlide(book.bids) || maySlide(book.asks);
  while (sliding) sliding = slideDisplayed(state, book);
  book.refreshNbbo();
  if (book.nbboMoved) moveHidden(state, book);
}

/** Moves the displayed orders that can move without trading, and says whether there were any. */
function slideDisplayed(state: EngineState, book: Book): boolean {
  const orders: Order[] = [];
  findSliding(book.bids, orders);
  findSliding(book.asks, orders);
  let moved = false;
  for (const order of sortByTime(orders)) {
    const target = slideResting(order);
    if (typeof target === 'string') state.cancel(order, target);
    else if (isAt(order, target)) {
      order.side.setSlid(order, target.slid);
      continue;
    } else if (target.ranked >= order.ranked && meetsContra(order, target.ranked)) {
      book.setPendingMatch(order, true);
      continue;
    } else moveDisplayed(state, order, target);
    moved = true;
  }
  return moved;
}

function takeDisplayed(state: EngineState, order: Order): void {
  const target = slideResting(order);
  if (!order.postOnly && typeof target !== 'string') {
    order.side.unrank(order);
    const match = findMatch(state, order, target.ranked, 'moved');
    if (match !== null) {
      state.move(order, target);
      execute(state, match);
      if (match.stop === 'self-trade') {
        state.cancel(order, 'self-trade');
        return;
      }
      order.displayedQty = Math.min(order.displayedQty, order.leaves);
    }
  }
  if (order.leaves === 0) state.remove(order);
  else moveDisplayed(state, order, target);
}

/** Moves a displayed order to where it has slid, or cancels it if it cannot rest there. */
function moveDisplayed(state: EngineState, order: Order, target: Placement | CancelReason): void {
  const placement = clearOfContra(order, target);
  if (typeof placement === 'string') state.cancel(order, placement);
  else rerank(state, order, placement);
}

function moveHidden(state: EngineState, book: Book): void {
  book.nbboMoved = false;
  let movers: Order[] = [];
  findHiddenMovers(book.bids, movers);
  findHiddenMovers(book.asks, movers);
  if (movers.length === 0) return;
  sortByTime(movers);
  // Only an order that is not to slide has such a target.
  if (movers.some(isAboveBand)) {
    for (const order of movers) if (isAboveBand(order)) state.cancel(order, 'price-band');
    movers = movers.filter((order) => !isAboveBand(order));
  }
  // A restricted order must not slide against another mover's old price, so all are unqueued first.
  if (movers.some((order) => order.restricted)) for (const order of movers) order.side.unrank(order);
  for (const order of movers) rerank(state, order, placeHidden(order, order.targetPrice));
  for (const order of movers) {
    if (!order.neverTakes && !order.postOnly) book.setPendingMatch(order, meetsContra(order, order.targetPrice));
  }
}

function isAboveBand({ targetPrice, side }: Order): boolean {
  return targetPrice > side.priceBand;
}

function takeHidden(state: EngineState, order: Order): void {
  const match = findMatch(state, order, workingPrice(order), 'moved');
  if (match === null) return;
  order.side.unrank(order);
  execute(state, match);
  if (order.leaves === 0) state.remove(order);
  else if (match.stop === 'self-trade') state.cancel(order, 'self-trade');
  else rerank(state, order, placeHidden(order, order.targetPrice));
}

function rerank(state: EngineState, order: Order, placement: Placement): void {
  state.move(order, placement);
  order.side.requeue(order);
}
