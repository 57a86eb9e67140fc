// Where an order rests in the reference book. Each function gives `{ ranked, shownAt, ... }`, or `null` for a cancel.
import { aboveNbb, atBand, ownPrice, tested } from './controls.ts';
import { crosses, edge, leastAggressive, locks, mostAggressive, other, toward } from './market.ts';

export const passive = (order) => order.rpi || order.peg === 'supplemental';

const openContra = (market, order) =>
  market.on(other(order.side)).filter((contra) => !passive(contra) && contra.ranked !== null);

/** The contra price at which Post Only or a minimum quantity leaves an order. */
export function lockingPrice(market, order) {
  if (passive(order) || !(order.postOnly || order.minQty > 0)) return null;
  return mostAggressive(other(order.side), ...openContra(market, order).map((contra) => contra.ranked));
}

export function meetsContra(market, order, price) {
  const bound = leastAggressive(order.side, price, market.away[other(order.side)]);
  return openContra(market, order).some(({ side, ranked, discretion }) =>
    locks(order.side, bound, toward(side, ranked, discretion)),
  );
}

export function hiddenTarget(market, order, working = ownPrice(market, order)) {
  if (working === null) return null;
  return atBand(
    market,
    order,
    aboveNbb(market, order, leastAggressive(order.side, working, market.nbbo[other(order.side)])),
  );
}

export function restHidden(market, order, targetPrice) {
  return {
    targetPrice,
    ranked: targetPrice === null ? null : leastAggressive(order.side, targetPrice, lockingPrice(market, order)),
    shownAt: null,
  };
}

export function quoteAgainst(market, { side, postOnly, slide }) {
  const own = postOnly && slide === 'adjust' ? market.displayedBest(other(side)) : null;
  return leastAggressive(side, market.away[other(side)], own);
}

/** A short sale under the price test ranks where it is shown, for good. */
export function asShown(market, order, place) {
  if (place === null || !tested(market, order)) return place;
  return { targetPrice: place.shownAt, ranked: place.shownAt, shownAt: place.shownAt, slid: false };
}

export const slide = (market, order, targetPrice) => asShown(market, order, slideFromQuote(market, order, targetPrice));

function slideFromQuote(market, order, targetPrice) {
  const back = other(order.side);
  const quote = quoteAgainst(market, order);
  if (!locks(order.side, targetPrice, quote))
    return { targetPrice, ranked: targetPrice, shownAt: market.tickFrom(back, targetPrice), slid: false };
  if (order.slide === 'cancel') return null;
  const shownAt = market.tickBeyond(back, quote);
  return { targetPrice, ranked: order.slide === 'adjust' ? shownAt : quote, shownAt, slid: true };
}

export function slideResting(market, order) {
  const { side, targetPrice, ranked, shownAt } = order;
  const quote = quoteAgainst(market, order);
  if (locks(side, targetPrice, quote) && market.awayCrossed) return { targetPrice, ranked, shownAt, slid: true };
  if (locks(side, targetPrice, quote) && shownAt === quote) return { targetPrice, ranked: quote, shownAt, slid: true };
  return slide(market, order, targetPrice);
}

export function clearOfContra(market, order, place) {
  if (place === null || locks(order.side, place.ranked, market.displayedBest(other(order.side)))) return null;
  const locking = lockingPrice(market, order);
  return crosses(order.side, place.ranked, locking) ? slide(market, order, locking) : place;
}

export const advances = (order, place) => edge(order.side, place.ranked, order.ranked) >= 0;
