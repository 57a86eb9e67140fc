import { isPriceTested, permittedPrice } from './bounds.ts';
import type { CancelReason } from './events.ts';
import type { Order } from './order.ts';
import { NONE, type Rank, tickBelow, UNLIMITED, wholeTick } from './rank.ts';

/** Where an order rests. Comments in this file describe a buy. */
export class Placement {
  /** Where it would rank if it were not slid. */
  readonly targetPrice: Rank;
  readonly ranked: Rank;
  readonly displayedPrice: Rank;
  readonly slid: boolean;

  constructor(targetPrice: Rank, ranked: Rank, displayedPrice: Rank, slid: boolean) {
    this.targetPrice = targetPrice;
    this.ranked = ranked;
    this.displayedPrice = displayedPrice;
    this.slid = slid;
  }
}

export function isAt(order: Order, placement: Placement): boolean {
  return order.ranked === placement.ranked && order.displayedPrice === placement.displayedPrice;
}

/** Where what is left of an incoming order rests, or why it cannot. */
export function placeIncoming(order: Order, workingPrice: Rank): Placement | CancelReason {
  const { side } = order;
  // By the NBB that it met on arrival, which is the one that kept it from trading further.
  const price = permittedPrice(order, workingPrice);
  if (order.slide === 'cancel') {
    if (price < workingPrice) return 'short-sale';
    if (price > side.priceBand) return 'price-band';
  }
  if (order.displayed) {
    return clearOfContra(order, slide(order, withinBand(order, Math.min(price, slidesAgainst(order)))));
  }
  // Its own fills may have lifted the NBO.
  side.book.refreshNbbo();
  const targetPrice = hiddenTarget(order, price);
  if (order.slide === 'cancel') {
    if (price > side.far) return 'would-lock-or-cross';
    if (targetPrice >= lockingPrice(order)) return cancelReasonOf(order);
  }
  return placeHidden(order, targetPrice);
}

/** Where a non-displayed order at this working price would rank, but for contra interest. */
export function hiddenTarget(order: Order, workingPrice: Rank): Rank {
  return withinBand(order, permittedPrice(order, Math.min(workingPrice, order.side.far)));
}

/**
 * Holds a price that is above the upper band at the band, and any order but a peg there for good. An order that is not
 * to slide keeps its price, and the caller cancels it.
 */
export function withinBand(order: Order, price: Rank): Rank {
  const { side } = order;
  if (price <= side.priceBand || order.slide === 'cancel') return price;
  const held = order.displayed ? wholeTick(side.priceBand, side.book.tick) : side.priceBand;
  if (order.peg === undefined) order.workingLimit = held;
  return held;
}

/** A short sale under the price test ranks where it is displayed, and does not move back: 17 CFR 242.201(b)(1)(iii)(A). */
export function placeDisplayed(
  order: Order,
  targetPrice: Rank,
  ranked: Rank,
  displayedPrice: Rank,
  slid: boolean,
): Placement {
  if (isPriceTested(order)) return new Placement(displayedPrice, displayedPrice, displayedPrice, false);
  return new Placement(targetPrice, ranked, displayedPrice, slid);
}

/** `targetPrice` is the lower of its working price and the NBO: EDGX 11.6(e)(2)(B). */
export function placeHidden(order: Order, targetPrice: Rank): Placement {
  const ranked = Math.min(targetPrice, lockingPrice(order));
  return new Placement(targetPrice, ranked, NONE, ranked < targetPrice);
}

/**
 * Where the away quote now puts a resting displayed order. The order stays if the quote only locks it, or is
 * itself crossed. If the quote crosses the order it slides, because a fill at its price would be a trade-through.
 */
export function slideResting(order: Order): Placement | CancelReason {
  const { targetPrice, ranked, displayedPrice, side } = order;
  const quote = slidesAgainst(order);
  if (targetPrice >= quote) {
    if (side.book.awayCrossed) return new Placement(targetPrice, ranked, displayedPrice, true);
    if (displayedPrice === quote) return new Placement(targetPrice, quote, displayedPrice, true);
  }
  return slide(order, targetPrice);
}

/** Keeps a displayed order from locking this book's displayed offer, or ranking through interest that it did not take. */
export function clearOfContra(order: Order, placement: Placement | CancelReason): Placement | CancelReason {
  if (typeof placement === 'string') return placement;
  if (placement.ranked >= order.side.displayedFar) return cancelReasonOf(order);
  const locking = lockingPrice(order);
  return placement.ranked > locking ? slide(order, locking) : placement;
}

/** Display-price sliding and Price Adjust: EDGX 11.6(l)(1). */
function slide(order: Order, targetPrice: Rank): Placement | CancelReason {
  const { tick } = order.side.book;
  const quote = slidesAgainst(order);
  if (targetPrice < quote) return placeDisplayed(order, targetPrice, targetPrice, wholeTick(targetPrice, tick), false);
  const displayedPrice = tickBelow(quote, tick);
  if (order.slide === 'cancel' || displayedPrice === 0) return 'would-lock-or-cross';
  return placeDisplayed(order, targetPrice, order.slide === 'adjust' ? displayedPrice : quote, displayedPrice, true);
}

/** The offer that a displayed order slides against. Post Only with Price Adjust slides against this book's too. */
function slidesAgainst(order: Order): Rank {
  const { awayFar, displayedFar } = order.side;
  return order.postOnly && order.slide === 'adjust' ? Math.min(awayFar, displayedFar) : awayFar;
}

/** The best contra interest, which a restricted order may lock but not cross. */
function lockingPrice(order: Order): Rank {
  return order.restricted ? -order.side.contra.regular.best : UNLIMITED;
}

function cancelReasonOf(order: Order): CancelReason {
  if (order.postOnly) return 'post-only';
  return order.minQty > 0 ? 'minimum-quantity' : 'would-lock-or-cross';
}
