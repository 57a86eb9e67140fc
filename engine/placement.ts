import type { CancelReason } from './events.ts';
import type { Order } from './order.ts';
import { NONE, type Rank, tickBelow, UNLIMITED, wholeTick } from './rank.ts';

/** Where an order rests. Comments in this file speak for a buy. */
export interface Placement {
  /** Where it would rank if nothing held it back. */
  readonly goal: Rank;
  readonly ranked: Rank;
  readonly displayedPrice: Rank;
  readonly held: boolean;
}

export function isAt(order: Order, placement: Placement): boolean {
  return order.ranked === placement.ranked && order.displayedPrice === placement.displayedPrice;
}

/** Where what is left of an incoming order rests, or why it cannot. */
export function placeIncoming(order: Order, workingPrice: Rank): Placement | CancelReason {
  if (order.displayed) {
    return clearOfContra(order, slide(order, Math.min(workingPrice, quoteAgainst(order))));
  }
  const { side } = order;
  // Its own fills may have lifted the NBO.
  side.book.refreshNbbo();
  const goal = Math.min(workingPrice, side.nbo);
  if (order.slide === 'cancel') {
    if (workingPrice > side.nbo) return 'would-lock-or-cross';
    if (goal >= lockingPrice(order)) return instructionOf(order);
  }
  return placeHidden(order, goal);
}

/** `goal` is the lower of its working price and the NBO: EDGX 11.6(e)(2)(B). */
export function placeHidden(order: Order, goal: Rank): Placement {
  const ranked = Math.min(goal, lockingPrice(order));
  return { goal, ranked, displayedPrice: NONE, held: ranked < goal };
}

/**
 * Where the away quote now puts a resting displayed order. It stands its ground when the quote only locks it or is
 * itself crossed. When the quote crosses it, it slides, for a fill at its price would be a trade-through.
 */
export function slideResting(order: Order): Placement | CancelReason {
  const { goal, ranked, displayedPrice, side } = order;
  const quote = quoteAgainst(order);
  if (goal >= quote) {
    if (side.book.awayCrossed) return { goal, ranked, displayedPrice, held: true };
    if (displayedPrice === quote) return { goal, ranked: quote, displayedPrice, held: true };
  }
  return slide(order, goal);
}

/** The book never displays a locked market, and an order that may not take never ranks through one that it passed up. */
export function clearOfContra(order: Order, placement: Placement | CancelReason): Placement | CancelReason {
  if (typeof placement === 'string') return placement;
  if (placement.ranked >= order.side.displayedOffer) return instructionOf(order);
  const locking = lockingPrice(order);
  return placement.ranked > locking ? slide(order, locking) : placement;
}

/** Display-price sliding and Price Adjust: EDGX 11.6(l)(1). */
function slide(order: Order, goal: Rank): Placement | CancelReason {
  const { tick } = order.side.book;
  const quote = quoteAgainst(order);
  if (goal < quote) return { goal, ranked: goal, displayedPrice: wholeTick(goal, tick), held: false };
  const displayedPrice = tickBelow(quote, tick);
  if (order.slide === 'cancel' || displayedPrice === 0) return 'would-lock-or-cross';
  return { goal, ranked: order.slide === 'adjust' ? displayedPrice : quote, displayedPrice, held: true };
}

/** The offer that a displayed order slides against. Post Only with Price Adjust slides against this book's too. */
function quoteAgainst(order: Order): Rank {
  const { awayOffer, displayedOffer } = order.side;
  return order.postOnly && order.slide === 'adjust' ? Math.min(awayOffer, displayedOffer) : awayOffer;
}

/** The best contra interest, which a restricted order may lock but not cross. */
function lockingPrice(order: Order): Rank {
  return order.restricted ? -order.side.contra.open.best : UNLIMITED;
}

function instructionOf(order: Order): CancelReason {
  if (order.postOnly) return 'post-only';
  return order.minQty > 0 ? 'minimum-quantity' : 'would-lock-or-cross';
}
