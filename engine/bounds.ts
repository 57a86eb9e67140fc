// The prices past which the desk's controls keep an order: the collar, the LULD bands and the short-sale price test.
import type { Order } from './order.ts';
import { MIL } from './price.ts';
import { NONE, type Rank, tickBelow, UNLIMITED } from './rank.ts';
import type { BookSide } from './side.ts';

/** 100%, in the ten-thousandths of a percent in which the collar is kept. */
const WHOLE = 1_000_000;

/** The away offer, or else the away bid; `NONE` with neither. */
export function collarReference({ awayFar, awayNear }: BookSide): Rank {
  return awayFar === UNLIMITED ? awayNear : awayFar;
}

/** The highest price that the collar lets a buy have. */
export function collarPrice(side: BookSide): Rank {
  const { collar } = side.book.market;
  const reference = collarReference(side);
  if (collar === 0 || reference === NONE) return UNLIMITED;
  // In two parts, so that no product passes 2^53.
  const high = Math.floor(Math.abs(reference) / WHOLE);
  const low = Math.abs(reference) - high * WHOLE;
  return reference + high * collar + Math.floor((low * collar) / WHOLE);
}

/** Whether a price is from the lower band to the upper. */
export function isWithinBands(side: BookSide, price: Rank): boolean {
  return price <= side.priceBand && -price <= side.contra.priceBand;
}

/** Whether the short-sale price test restricts the order now: 17 CFR 242.201(b)(1). */
export function isPriceTested(order: Order): boolean {
  return order.isShort && order.side.book.shortSaleTest;
}

/**
 * Where the price test lets an order rest that would otherwise rest at `price`: a tick above the NBB at the lowest, but
 * for RPI interest and midpoint pegs anywhere above it. A short sale's `far` is the NBB.
 */
export function permittedPrice(order: Order, price: Rank): Rank {
  const { side, rpi, peg } = order;
  if (!isPriceTested(order) || side.far === UNLIMITED) return price;
  if (price < side.far && (rpi || peg === 'midpoint' || peg === 'midpoint-inside')) return price;
  return Math.min(price, tickBelow(side.far, rpi ? MIL : side.book.tick));
}

/** Whether a resting order's step-up or discretion is barred from `price`, which is itself within the bands. */
export function isRangeBarred(order: Order, price: Rank): boolean {
  const { side } = order;
  return !isWithinBands(side, order.ranked) || (price >= side.far && isPriceTested(order));
}
