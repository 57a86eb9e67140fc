// Where an order rests in the reference book. Each function gives `{ ranked, shownAt, ... }`, or `null` for a cancel.
import { boldest, crosses, edge, locks, meekest, other, toward } from './market.ts';

export const passive = (order) => order.rpi || order.peg === 'supplemental';

const openContra = (market, order) =>
  market.on(other(order.side)).filter((contra) => !passive(contra) && contra.ranked !== null);

/** The contra price at which Post Only or a minimum quantity leaves an order. */
export function lockingPrice(market, order) {
  if (passive(order) || !(order.postOnly || order.minQty > 0)) return null;
  return boldest(other(order.side), ...openContra(market, order).map((contra) => contra.ranked));
}

export function meetsContra(market, order, price) {
  const bound = meekest(order.side, price, market.away[other(order.side)]);
  return openContra(market, order).some(({ side, ranked, discretion }) =>
    locks(order.side, bound, toward(side, ranked, discretion)),
  );
}

export function hiddenGoal(market, order, working = order.peg ? market.pegged(order) : order.limit) {
  return working === null ? null : meekest(order.side, working, market.nbbo[other(order.side)]);
}

export function restHidden(market, order, goal) {
  return { goal, ranked: goal === null ? null : meekest(order.side, goal, lockingPrice(market, order)), shownAt: null };
}

export function quoteAgainst(market, { side, postOnly, slide }) {
  const own = postOnly && slide === 'adjust' ? market.displayedBest(other(side)) : null;
  return meekest(side, market.away[other(side)], own);
}

export function slide(market, order, goal) {
  const back = other(order.side);
  const quote = quoteAgainst(market, order);
  if (!locks(order.side, goal, quote)) return { goal, ranked: goal, shownAt: market.tickFrom(back, goal), slid: false };
  if (order.slide === 'cancel') return null;
  const shownAt = market.tickBeyond(back, quote);
  return { goal, ranked: order.slide === 'adjust' ? shownAt : quote, shownAt, slid: true };
}

export function slideResting(market, order) {
  const { side, goal, ranked, shownAt } = order;
  const quote = quoteAgainst(market, order);
  if (locks(side, goal, quote) && market.awayCrossed) return { goal, ranked, shownAt, slid: true };
  if (locks(side, goal, quote) && shownAt === quote) return { goal, ranked: quote, shownAt, slid: true };
  return slide(market, order, goal);
}

export function clearOfContra(market, order, place) {
  if (place === null || locks(order.side, place.ranked, market.displayedBest(other(order.side)))) return null;
  const locking = lockingPrice(market, order);
  return crosses(order.side, place.ranked, locking) ? slide(market, order, locking) : place;
}

export const advances = (order, place) => edge(order.side, place.ranked, order.ranked) >= 0;
