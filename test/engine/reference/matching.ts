import { collarLimit, inBands, mayUseRange, prevention, tested } from './controls.ts';
import { crosses, earliest, edge, locks, mostAggressive, other, toward } from './market.ts';

function band(order) {
  if (order.displayed) return order.retailPriority ? 1 : 2;
  return { primary: 4, midpoint: 5, 'midpoint-inside': 5, supplemental: 9 }[order.peg] ?? 3;
}

/** Every part of every order on a side that has an executable price, in priority. */
export function queue(market, side) {
  const parts = market.on(side).flatMap((order) => {
    const part = { order, price: market.executable(order), band: band(order), qty: order.leaves };
    if (!order.displayed) return [part];
    const reserve = { ...part, band: order.retailPriority ? 6 : 6.5, qty: order.leaves - order.shown };
    return [{ ...part, qty: order.shown }, reserve];
  });
  return parts
    .filter((part) => part.qty > 0 && part.price !== null)
    .sort(
      (a, b) =>
        edge(side, b.price, a.price) ||
        edge(side, b.order.ranked, a.order.ranked) ||
        a.band - b.band ||
        earliest(a.order, b.order),
    );
}

/** Trades `taker` against the market, changing both, and gives the events. `limit` is `null` for a market order. */
export function take(market, taker, limit, incoming) {
  const side = other(taker.side);
  const { rules } = market;
  const retail = incoming ? taker.retail : undefined;
  const nbb = market.nbbo[side];
  const nbo = market.nbbo[taker.side];
  const floor = mostAggressive(side, limit, market.away[side], market.bands[taker.side]);
  const collar = limit === null ? collarLimit(market, taker.side) : null;
  const isTested = tested(market, taker) && nbb !== null && retail !== 1;
  const events = [];
  const fills = [];

  const bigEnough = (order) => order.displayed || taker.leaves >= Math.min(order.minQty, order.leaves);
  const inside = (price) => !crosses(side, price, nbo) && !locks(side, price, market.displayedBest(taker.side));
  const ranged = () => market.on(side).filter((order) => order.ranked !== null && bigEnough(order));

  function counts({ order, price }) {
    if ((floor !== null && edge(side, price, floor) < 0) || !bigEnough(order)) return false;
    if (!inBands(market, price) || (isTested && price <= nbb) || crosses(taker.side, price, collar)) return false;
    if (order.peg === 'supplemental') {
      const atNbb = market.on(side).filter((peg) => peg.peg === 'supplemental' && market.executable(peg) === nbb);
      const size = atNbb.reduce((sum, peg) => sum + peg.leaves, 0);
      return incoming && taker.routable && price === nbb && size >= taker.leaves;
    }
    if (!order.rpi) return true;
    if (retail === 2 && rules.type2TakesAnyRpi) return market.rpiTradesAt(price);
    return retail !== undefined && market.improves(side, price);
  }

  function stepUp(head) {
    if (retail === undefined || head?.order.stepUp > 0) return undefined;
    let price = limit;
    if (head) {
      const midpoint = market.midpoint(side);
      price = market.tickBeyond(side, head.price);
      if (midpoint !== null && edge(side, midpoint, head.price) > 0 && edge(side, price, midpoint) > 0)
        price = midpoint;
    }
    if (!market.improves(side, price) || !inside(price)) return undefined;
    const [order] = ranged()
      .filter(
        (order) => order.stepUp > 0 && edge(side, market.reach(order), price) >= 0 && mayUseRange(market, order, price),
      )
      .sort((a, b) => edge(side, market.reach(b), market.reach(a)) || earliest(a, b));
    return order && { order, price, qty: order.leaves, basis: head ? 'step-up' : 'retail-limit' };
  }

  function discretion(head) {
    if (head && !(head.band === 9 && head.price === floor)) return undefined;
    const price = isTested && (floor ?? 0) <= nbb ? market.tickBeyond('buy', nbb) : floor;
    if (price === null || !inside(price) || crosses(taker.side, price, collar)) return undefined;
    const [order] = ranged()
      .filter((order) => order.discretion > 0 && edge(side, toward(side, order.ranked, order.discretion), price) >= 0)
      .filter((order) => mayUseRange(market, order, price))
      .sort(earliest);
    return order && { order, price, qty: order.leaves, basis: 'discretion' };
  }

  function trade(part) {
    if (part === undefined) return false;
    const { order, price } = part;
    if (retail === 1 && !crosses(side, price, nbb)) return false;
    if (
      taker.postOnly &&
      price >= 10_000 &&
      edge(side, price, mostAggressive(side, limit, market.bands[taker.side])) < 100
    )
      return false;
    const prevented = prevention(taker, order);
    if (prevented) return prevent(order, prevented);
    const qty = Math.min(part.qty, taker.leaves);
    taker.leaves -= qty;
    order.leaves -= qty;
    order.shown = Math.max(order.shown - qty, 0);
    fills.push({
      type: 'trade',
      maker: order.id,
      qty,
      price,
      basis: part.basis ?? (price === order.ranked ? 'ranked' : 'half-tick'),
    });
    events.push(fills.at(-1));
    return true;
  }

  function prevent(maker, cancels) {
    if (cancels.maker) events.push({ type: 'cancelled', id: maker.id, qty: maker.leaves });
    if (cancels.maker) maker.leaves = 0;
    if (cancels.cut) {
      const larger = cancels.maker ? taker : maker;
      larger.qty -= cancels.cut;
      larger.leaves -= cancels.cut;
      larger.shown = Math.min(larger.shown, larger.leaves);
      events.push({ type: 'replaced', id: larger.id });
    }
    taker.prevented = cancels.taker;
    return !cancels.taker;
  }

  let going = true;
  if (retail !== undefined && rules.retailPricing === 'clearing') {
    const next = () => queue(market, side).find((part) => part.order.rpi && counts(part));
    while (going && taker.leaves > 0 && next()) going = trade(next());
    for (const fill of fills) Object.assign(fill, { price: fills.at(-1).price, basis: 'clearing' });
    going &&= retail === 2;
  }
  while (going && taker.leaves > 0) {
    const head = queue(market, side).find(counts);
    going = trade(stepUp(head) ?? discretion(head) ?? head);
  }
  if (retail === undefined) return events;
  for (const fill of fills) fill.improvement = nbb === null ? 0 : Math.max(edge(side, fill.price, nbb), 0);
  return events;
}
