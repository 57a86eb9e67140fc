// The desk's controls in the reference book.
import { crosses, edge, leastAggressive, other, toward } from './market.ts';

export const tested = (market, order) => market.shortSaleTest && order.short === 'short';

export function inBands({ bands }, price) {
  return price >= (bands.sell ?? price) && price <= (bands.buy ?? price);
}

/** The furthest price that the collar allows, or `null` with no collar or no reference. */
export function collarLimit({ collar, away }, side) {
  const reference = away[other(side)] ?? away[side];
  if (collar === 0 || reference === null) return null;
  return toward(side, reference, Math.floor((reference * collar) / 100));
}

export function isOpenTo(market, member) {
  return market.status === 'open' && !market.halted && member?.status !== 'blocked';
}

export function passesControls(market, order, { maxQty = 0, maxValue = 0 } = {}) {
  const { side, limit, qty, peg } = order;
  if (order.rpi && !market.eligible) return false;
  if (market.stale && (order.retail || (limit === null && !peg))) return false;
  const price = limit ?? market.nbbo[other(side)];
  if ((maxQty > 0 && qty > maxQty) || (maxValue > 0 && (price === null || qty * price > maxValue))) return false;
  if (market.collar === 0) return true;
  const furthest = collarLimit(market, side);
  return furthest !== null && (Boolean(peg) || limit === null || !crosses(side, limit, furthest));
}

/** Where the price test puts an order that would rest at `price`. */
export function aboveNbb(market, order, price) {
  const nbb = market.nbbo.buy;
  if (!tested(market, order) || nbb === null || price === null) return price;
  if (price > nbb && (order.rpi || order.peg?.startsWith('midpoint'))) return price;
  if (!order.rpi) return Math.max(price, market.tickBeyond('buy', nbb));
  return nbb < 10_000 ? nbb + 1 : (Math.floor(nbb / 10) + 1) * 10;
}

export const throughBand = (market, { side }, price) => price !== null && crosses(side, price, market.bands[side]);

/** Holds a price at the band, and notes that in `heldAt`. An order that is not to slide is left for the caller. */
export function atBand(market, order, price) {
  if (!throughBand(market, order, price) || order.slide === 'cancel') return price;
  const band = market.bands[order.side];
  const held = order.displayed ? market.tickFrom(other(order.side), band) : band;
  if (!order.peg) order.heldAt = held;
  return held;
}

export const ownPrice = (market, order) =>
  order.peg ? market.pegged(order) : leastAggressive(order.side, order.limit, order.heldAt ?? null);

export function mayUseRange(market, order, price) {
  if (!inBands(market, order.ranked) || !inBands(market, price)) return false;
  return !tested(market, order) || market.nbbo.buy === null || edge('buy', price, market.nbbo.buy) > 0;
}

/** Which of the two self-trade prevention cancels and what the other loses, or `undefined` if they trade. */
export function prevention(taker, maker) {
  if (!taker.selfTrade || !maker.selfTrade || taker.member !== maker.member) return undefined;
  if (taker.selfTradeGroup && maker.selfTradeGroup && taker.selfTradeGroup !== maker.selfTradeGroup) return undefined;
  const smallest = { taker: taker.leaves <= maker.leaves, maker: maker.leaves <= taker.leaves };
  const cut = smallest.taker && smallest.maker ? 0 : Math.min(taker.leaves, maker.leaves);
  return {
    'cancel-newest': { taker: true },
    'cancel-oldest': { maker: true },
    'cancel-both': { taker: true, maker: true },
    'cancel-smallest': smallest,
    decrement: smallest.taker && maker.selfTrade !== 'decrement' ? { taker: true, maker: true } : { ...smallest, cut },
  }[taker.selfTrade];
}
