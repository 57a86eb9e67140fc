import type { Book } from './book.ts';
import type { Ladder } from './ladder.ts';
import type { Ledger } from './ledger.ts';
import { meetsContra } from './match.ts';
import { BAND, byTime, type Order } from './order.ts';
import { adjustsToOwnBook, clearOfContra, type Placement, placeHidden, slideResting } from './placement.ts';
import { workingPrice } from './pricing.ts';
import { type Rank, UNLIMITED } from './rank.ts';
import type { BookSide, Reference } from './side.ts';
import { execute, findMatch } from './trading.ts';

/**
 * Brings a book to rest after a command. Every order first takes the price that the quotes now give it, so that none
 * trades at a stale one. Then those that have moved onto contra interest trade, one at a time and earliest first.
 */
export function settle(ledger: Ledger, book: Book): void {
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

function reprice(ledger: Ledger, book: Book): void {
  if (book.quoteMoved || book.held !== null) while (slideDisplayed(ledger, book));
  book.refreshNbbo();
  if (book.nbboMoved) repriceHidden(ledger, book);
}

/** Moves the displayed orders that can move without trading, and says whether there were any. */
function slideDisplayed(ledger: Ledger, book: Book): boolean {
  const candidates = slideCandidates(book);
  if (candidates === null) return false;
  let moved = false;
  for (const order of candidates.sort(byTime)) {
    const target = slideResting(order);
    if (typeof target !== 'string' && isAt(order, target)) book.setHeld(order, target.held);
    else if (typeof target !== 'string' && target.ranked >= order.ranked && meetsContra(order, target.ranked)) {
      book.setDue(order, true);
    } else {
      moveDisplayed(ledger, order, false);
      moved = true;
    }
  }
  return moved;
}

function slideCandidates(book: Book): Order[] | null {
  const { bids, asks, held, quoteMoved } = book;
  book.quoteMoved = false;
  if (held === null && bids.open.best <= bids.awayOffer && asks.open.best <= asks.awayOffer) return null;
  const found: Order[] = [];
  for (const order of held ?? []) if (order.displayed && (quoteMoved || adjustsToOwnBook(order))) found.push(order);
  if (!quoteMoved || book.awayCrossed) return found;
  for (const { open, awayOffer } of [bids, asks]) {
    for (let level = open.top; level !== null && level.price > awayOffer; level = level.worse) {
      if (level.band > BAND.displayed) continue;
      for (let entry = level.first; entry !== null; entry = entry.later) {
        if (!book.isHeld(entry.order)) found.push(entry.order);
      }
    }
  }
  return found;
}

function moveDisplayed(ledger: Ledger, order: Order, mayTake: boolean): void {
  const target = slideResting(order);
  if (typeof target !== 'string' && isAt(order, target)) return;
  order.side.unrank(order);
  const match = mayTake && typeof target !== 'string' ? findMatch(ledger, order, target.ranked, 'moved') : null;
  if (match !== null && typeof target !== 'string') {
    moveTo(ledger, order, target);
    execute(ledger, match);
    order.displayedQty = Math.min(order.displayedQty, order.leaves);
  }
  const placement = clearOfContra(order, target);
  if (order.leaves === 0) ledger.remove(order);
  else if (typeof placement === 'string') ledger.cancel(order, placement);
  else rerank(ledger, order, placement);
}

function takeHidden(ledger: Ledger, order: Order): void {
  const match = findMatch(ledger, order, workingPrice(order), 'moved');
  if (match === null) return;
  order.side.unrank(order);
  execute(ledger, match);
  if (order.leaves === 0) ledger.remove(order);
  else rerank(ledger, order, placeHidden(order, order.goal));
}

function repriceHidden(ledger: Ledger, book: Book): void {
  book.nbboMoved = false;
  const movers: Order[] = [];
  liftMovers(book.bids, movers);
  liftMovers(book.asks, movers);
  if (movers.length === 0) return;
  if (movers.length > 1) movers.sort(byTime);
  for (const order of movers) rerank(ledger, order, placeHidden(order, order.goal));
  for (const order of movers) {
    if (!order.neverTakes && !order.postOnly) book.setDue(order, meetsContra(order, order.goal));
  }
}

/** Takes out of their queues the non-displayed orders whose goal has changed, looking only where one can have. */
function liftMovers(side: BookSide, movers: Order[]): void {
  const first = movers.length;
  const { lowNbo } = side;
  side.lowNbo = UNLIMITED;
  findPegs(side.primary, movers);
  findPegs(side.midpoint, movers);
  findPegs(side.inside, movers);
  if (lowNbo !== UNLIMITED && side.hidden > 0) {
    findAtOrAbove(side.open, lowNbo, movers);
    findAtOrAbove(side.rpi, lowNbo, movers);
    for (const order of side.book.held ?? []) if (order.side === side) check(order, movers);
  }
  for (let at = first; at < movers.length; at++) side.unrank(movers[at] as Order);
}

function findPegs(reference: Reference, movers: Order[]): void {
  const { low } = reference;
  if (low === UNLIMITED) return;
  reference.low = UNLIMITED;
  for (let level = reference.pegs.top; level !== null && level.price > low; level = level.worse) {
    for (let entry = level.first; entry !== null; entry = entry.later) check(entry.order, movers);
  }
}

function findAtOrAbove(ladder: Ladder, price: Rank, movers: Order[]): void {
  if (ladder.best < price) return;
  for (let level = ladder.top; level !== null && level.price >= price; level = level.worse) {
    if (level.first?.order.displayed) continue;
    for (let entry = level.first; entry !== null; entry = entry.later) check(entry.order, movers);
  }
}

function check(order: Order, movers: Order[]): void {
  if (order.displayed) return;
  const goal = Math.min(workingPrice(order), order.side.nbo);
  if (goal === order.goal) return;
  order.goal = goal;
  movers.push(order);
}

function isAt(order: Order, placement: Placement): boolean {
  return order.ranked === placement.ranked && order.displayedPrice === placement.displayedPrice;
}

function moveTo(ledger: Ledger, order: Order, placement: Placement): void {
  order.goal = placement.goal;
  order.side.book.setHeld(order, placement.held);
  if (isAt(order, placement)) return;
  order.ranked = placement.ranked;
  order.displayedPrice = placement.displayedPrice;
  ledger.repriced(order);
}

function rerank(ledger: Ledger, order: Order, placement: Placement): void {
  moveTo(ledger, order, placement);
  order.side.rank(order);
}
