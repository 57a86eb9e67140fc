// Finds the resting orders that a change of quote can have moved, without looking at the rest.
import type { Ladder } from './ladder.ts';
import { BAND, type Order } from './order.ts';
import { hiddenTarget } from './placement.ts';
import { CENT } from './price.ts';
import { workingPrice } from './pricing.ts';
import { NONE, type Rank, tickBelow } from './rank.ts';
import { type BookSide, Offers, type Pegs } from './side.ts';

/** A quick test: whether the side has any displayed order that is slid, or might have to be. */
export function maySlide(side: BookSide): boolean {
  return side.slidDisplayed.length > 0 || mayBeCrossed(side);
}

/** An order that is not slid ranks less than a cent above its displayed price. */
function mayBeCrossed({ depth, awayFar }: BookSide): boolean {
  return depth.best + CENT > awayFar;
}

/** Adds the displayed orders that the away quote has crossed, and the slid ones if the offer has changed. */
export function findSliding(side: BookSide, found: Order[]): void {
  const { awayFar, book, slidDisplayed } = side;
  if (slidDisplayed.length > 0 && offersChanged(side)) {
    for (const order of slidDisplayed) if (!book.pendingMatch?.has(order)) found.push(order);
  }
  if (!mayBeCrossed(side) || book.awayCrossed) return;
  for (let level = side.regular.top; level !== null && level.price > awayFar; level = level.worse) {
    if (level.band > BAND.displayed) continue;
    for (let entry = level.first; entry !== null; entry = entry.later) {
      if (!entry.order.slid) found.push(entry.order);
    }
  }
}

function offersChanged(side: BookSide): boolean {
  const { awayFar: away, slidAgainst: was } = side;
  const best = Math.min(away, side.displayedFar);
  const crossed = side.book.awayCrossed;
  if (was !== null && was.away === away && was.best === best && was.crossed === crossed) return false;
  if (was === null) side.slidAgainst = new Offers(away, best, crossed);
  else {
    was.away = away;
    was.best = best;
    was.crossed = crossed;
  }
  return true;
}

/** Adds the non-displayed orders whose target price has changed with the NBBO, and updates it. */
export function findHiddenMovers(side: BookSide, found: Order[]): void {
  const { far, farMoved, capped } = side;
  side.farMoved = false;
  if (side.hidden === 0) return;
  if (side.primaryPegs !== null) findPegs(side, side.primaryPegs, found);
  if (side.midpointPegs !== null) findPegs(side, side.midpointPegs, found);
  if (side.insidePegs !== null) findPegs(side, side.insidePegs, found);
  if (!farMoved) return;
  // Backwards, because retargeting can take an order off the list.
  for (let at = capped.length - 1; at >= 0; at--) retarget(capped[at] as Order, found);
  const isTested = side.book.shortSaleTest && side.name === 'sell';
  const highest = Math.min(isTested ? tickBelow(far, side.book.tick) : far, side.priceBand);
  findAbove(side.regular, highest, found);
  findAbove(side.rpi, highest, found);
  findAbove(side.supplemental, highest, found);
  if (side.slidHidden !== null) findAbove(side.slidHidden, highest, found);
}

function findPegs(side: BookSide, pegs: Pegs, found: Order[]): void {
  const reference = side.referenceOf(pegs.peg);
  if (reference === pegs.lastReference) return;
  const low = Math.min(reference, pegs.lastReference ?? NONE);
  pegs.lastReference = reference;
  findAbove(pegs, low, found);
}

function findAbove(ladder: Ladder, price: Rank, found: Order[]): void {
  if (ladder.best <= price) return;
  for (let level = ladder.top; level !== null && level.price > price; level = level.worse) {
    if (level.first?.order.displayed) continue;
    for (let entry = level.first; entry !== null; entry = entry.later) retarget(entry.order, found);
  }
}

function retarget(order: Order, found: Order[]): void {
  const working = workingPrice(order);
  const targetPrice = hiddenTarget(order, working);
  order.side.setCapped(order, Math.min(working, order.workingLimit) > targetPrice);
  if (targetPrice === order.targetPrice) return;
  order.targetPrice = targetPrice;
  found.push(order);
}
