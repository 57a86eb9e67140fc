import type { Book } from './book.ts';
import type { Side } from './commands.ts';
import type { RliSide, TradeEvent } from './events.ts';
import type { Order } from './order.ts';
import { DOLLAR, MIL, type Price } from './price.ts';
import { isSubDollar, NONE, type Rank, UNLIMITED, wholeTick } from './rank.ts';
import type { Rulebook } from './rulebooks.ts';
import type { BookSide } from './side.ts';
import type { QuoteView } from './views.ts';

/** An order's limit, or for a peg the pegged price: `NONE` while its reference is missing or the NBBO is crossed. */
export function workingPrice(order: Order, limit = order.workingLimit): Rank {
  const { peg, side, offset } = order;
  if (peg === undefined) return limit;
  const pegged = Math.min(limit, side.referenceOf(peg) + offset);
  // An offset can carry a peg past zero. A bid is then suspended, and an offer stops at $0.0001.
  if (side.sign === 1) return pegged > 0 ? pegged : NONE;
  return Math.min(pegged, -1);
}

/**
 * A bid that locks or crosses our own displayed offer must stay half a tick under it, and under $1.00 cannot trade:
 * 11.13(a)(4)(D), EDGX 11.10(a)(4)(D).
 */
export function executablePrice(side: BookSide, ranked: Rank): Rank {
  const offer = side.displayedFar;
  if (ranked < offer) return ranked;
  return isSubDollar(offer) ? NONE : offer - side.book.tick / 2;
}

/** What the price-improvement test needs to know. `BookSide` satisfies it. */
interface Market {
  readonly rulebook: Rulebook;
  readonly near: Rank;
  readonly far: Rank;
  readonly stale?: boolean;
}

/** Whether the Program covers trades at this price: 11.24(h) before 2025, EDGX 11.21(i). */
export function inProgram({ rulebook }: Pick<Market, 'rulebook'>, price: Rank): boolean {
  return !isSubDollar(price) || rulebook.subDollarRpi === 'trades';
}

/** A trade's price improvement a share, as the Program counts it: none for a symbol or a price that it does not cover. */
export function programImprovement(
  rulebook: Rulebook,
  { price, improvement = 0, outsideProgram }: Pick<TradeEvent, 'price' | 'improvement' | 'outsideProgram'>,
): Price {
  return improvement === 0 || outsideProgram || !inProgram({ rulebook }, price) ? 0 : improvement;
}

/** Whether RPI interest at this price improves on the Protected NBB: 11.24(a)(3). */
export function improves(market: Market, price: Rank): boolean {
  return canImprove(market) && inProgram(market, price) && price - market.near >= (isSubDollar(price) ? 1 : MIL);
}

/** Nothing improves on a missing or stale NBB, or in a locked or crossed NBBO. */
export function canImprove({ near, far, stale }: Market): boolean {
  return near !== NONE && near < far && !stale;
}

/** The same test for callers outside the engine: whether RPI interest on `side` improves at `price`. */
export function priceImproves(rulebook: Rulebook, side: Side, price: Price, { bid, ask }: QuoteView): boolean {
  const near = bid ?? NONE;
  const far = ask ?? UNLIMITED;
  return side === 'buy'
    ? improves({ rulebook, near, far }, price)
    : improves({ rulebook, near: -far, far: -near }, -price);
}

/** The last whole tick, or the midpoint, that a step-up range covers: 11.24(g)(2). */
export function reach(side: BookSide, topOfRange: Rank): Rank {
  const tick = wholeTick(topOfRange, side.book.tick);
  const { midpoint } = side;
  return midpoint > tick && midpoint <= topOfRange ? midpoint : tick;
}

/** 11.24(e). */
export function retailLiquidityIdentifier({ bids, asks }: Book): RliSide {
  if (hasImprovingRpi(bids)) return hasImprovingRpi(asks) ? 'both' : 'buy';
  return hasImprovingRpi(asks) ? 'sell' : 'none';
}

function hasImprovingRpi(side: BookSide): boolean {
  const { rpi, near } = side;
  if (rpi.best <= near || !canImprove(side)) return false;
  if (improves(side, rpi.best)) return true;
  // Around $1.00 the best price may fall short while one behind it improves.
  let level = inProgram(side, rpi.best) ? rpi.top : rpi.atOrBelow(-DOLLAR);
  for (; level !== null && level.price > near && inProgram(side, level.price); level = level.worse) {
    if (improves(side, level.price)) return true;
  }
  return false;
}
