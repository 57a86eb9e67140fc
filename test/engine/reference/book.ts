import { admits, admitsLimit } from './admission.ts';
import { crosses, earliest, leastAggressive, locks, Market, other, units } from './market.ts';
import { queue, take } from './matching.ts';
import * as resting from './resting.ts';

/** One symbol under one rulebook. Its events are the engine's, cut down to the fields that the rules decide. */
export class ReferenceBook {
  market;
  rmos = new Map();
  events = [];
  clock = 0;
  seq = 0;
  published = { bid: null, ask: null, rli: 'none' };

  constructor(rules) {
    this.market = new Market(rules);
  }

  apply(command) {
    this.events = [];
    this.seq++;
    if (this[command.type](command) === false) return [{ type: 'rejected', id: command.id }];
    this.repriceAndMatch();
    return this.events;
  }

  /** The ids on a side that have an executable price, in priority. */
  priority(side) {
    return [...new Set(queue(this.market, side).map((part) => part.order.id))];
  }

  quote({ bid, ask }) {
    this.market.away = { buy: units(bid), sell: units(ask) };
  }

  symbol({ status, tick, roundLot }) {
    if (status) this.market.halted = status === 'halted';
    this.market.tick = units(tick) ?? this.market.tick;
    this.market.roundLot = roundLot ?? this.market.roundLot;
  }

  rmo({ member, status, principal }) {
    this.rmos.set(member, { status, principal });
    if (status === 'approved') return;
    for (const order of this.market.orders.toSorted(earliest))
      if (order.retail && order.member === member) this.drop(order);
  }

  close() {
    for (const order of this.market.orders.toSorted(earliest)) this.drop(order);
  }

  cancel({ id }) {
    return this.find(id) ? this.drop(this.find(id)) : false;
  }

  order(command) {
    const isMarket = command.price === undefined && !command.peg;
    const order = {
      ...command,
      limit: units(command.price),
      leaves: command.qty,
      tif: command.tif ?? (command.retail || isMarket ? 'ioc' : 'day'),
      displayed: command.display !== false && !command.rpi && !command.peg,
      routable: command.routable && command.retail !== 1,
      minQty: command.minQty ?? 0,
      ...Object.fromEntries(['offset', 'stepUp', 'discretion'].map((key) => [key, units(command[key]) ?? 0])),
    };
    if (this.find(order.id) || this.market.halted) return false;
    if (!admits(this.market, order, this.rmos.get(order.member))) return false;
    this.events.push({ type: 'accepted', id: order.id });
    this.enter(order);
  }

  replace({ id, qty, price }) {
    const order = this.find(id);
    if (!order || this.market.halted) return false;
    const limit = units(price) ?? order.limit;
    if (limit !== order.limit && !admitsLimit(this.market, { ...order, limit })) return false;
    const leaves = (qty ?? order.qty) - (order.qty - order.leaves);
    if (leaves <= 0) return this.drop(order);
    if (order.capacity === 'principal' && !this.rmos.get(order.member).principal) return false;
    this.events.push({ type: 'replaced', id });
    const keepsPlace = limit === order.limit && leaves <= order.leaves;
    Object.assign(order, { limit, leaves, qty: qty ?? order.qty, shown: Math.min(order.shown, leaves) });
    if (keepsPlace) return;
    this.lift(order);
    this.enter(order);
  }

  find(id) {
    return this.market.orders.find((order) => order.id === id);
  }

  lift(order) {
    this.market.orders = this.market.orders.filter((each) => each !== order);
  }

  drop(order, type = 'cancelled') {
    this.lift(order);
    this.events.push({ type, id: order.id, qty: order.leaves });
  }

  enter(order) {
    const { market } = this;
    const { side } = order;
    const working = order.peg ? market.pegged(order) : order.limit;
    if (!resting.passive(order) && !(order.peg && working === null)) this.trade(order, working, true);
    if (order.leaves === 0) return;
    const away = market.away[other(side)];
    if (order.routable && order.tif !== 'fok' && locks(side, working ?? away, away)) return this.drop(order, 'routed');
    if (order.tif !== 'day' || (working === null && !order.peg)) return this.drop(order);

    const place = order.displayed ? this.placeDisplayed(order) : this.placeHidden(order, working);
    if (place === null) return this.drop(order);
    Object.assign(order, place, { shown: displaySize(order), time: ++this.clock, pendingMatch: false });
    market.orders.push(order);
  }

  placeDisplayed(order) {
    const { market } = this;
    const targetPrice = leastAggressive(order.side, order.limit, resting.quoteAgainst(market, order));
    return resting.clearOfContra(market, order, resting.slide(market, order, targetPrice));
  }

  placeHidden(order, working) {
    const { market } = this;
    market.updateNbbo();
    const targetPrice = resting.hiddenTarget(market, order, working);
    if (order.slide === 'cancel' && targetPrice !== null) {
      if (targetPrice !== working || locks(order.side, targetPrice, resting.lockingPrice(market, order))) return null;
    }
    return resting.restHidden(market, order, targetPrice);
  }

  /** Tries it on a copy first, so that a minimum that fails changes nothing. */
  trade(order, limit, incoming, beforehand = () => {}) {
    const { market } = this;
    const copy = Object.assign(new Market(market.rules), market, {
      orders: market.orders.map((each) => ({ ...each })),
    });
    const size = take(copy, { ...order }, limit, incoming).reduce((sum, fill) => sum + fill.qty, 0);
    if (size === 0 || size < (order.tif === 'fok' ? order.leaves : Math.min(order.minQty, order.leaves))) return false;
    beforehand();
    for (const fill of take(market, order, limit, incoming)) {
      const place = this.events.filter(({ type }) => type === 'trade').length + 1;
      this.events.push({ type: 'trade', tradeId: `${this.seq}-${place}`, taker: order.id, ...fill });
    }
    order.shown = Math.min(order.shown, order.leaves);
    market.orders = market.orders.filter((each) => each.leaves > 0);
    for (const maker of market.orders.toSorted(earliest)) {
      if (maker.displayed && maker.shown === 0) Object.assign(maker, { shown: displaySize(maker), time: ++this.clock });
    }
    return true;
  }

  repriceAndMatch() {
    const { market } = this;
    const pendingMatch = () =>
      market.halted ? [] : market.orders.filter((order) => order.pendingMatch).sort(earliest);
    for (const order of market.orders) if (order.displayed) order.pendingMatch = false;
    for (this.reprice(); pendingMatch().length > 0; ) {
      for (const order of pendingMatch()) {
        if (!order.pendingMatch || !market.orders.includes(order)) continue;
        order.pendingMatch = false;
        if (order.displayed) this.moveDisplayed(order, !order.postOnly);
        else if (this.trade(order, order.peg ? market.pegged(order) : order.limit, false) && order.leaves > 0) {
          this.move(order, resting.restHidden(market, order, order.targetPrice));
        }
        this.reprice();
      }
    }
    const now = { bid: market.nbbo.buy, ask: market.nbbo.sell, rli: market.rli() };
    const { bid, ask, rli } = this.published;
    if (now.bid !== bid || now.ask !== ask) this.events.push({ type: 'nbbo', bid: now.bid, ask: now.ask });
    if (now.rli !== rli) this.events.push({ type: 'rli', side: now.rli });
    this.published = now;
  }

  reprice() {
    const { market } = this;
    for (let before = -1; before !== this.events.length; ) {
      before = this.events.length;
      for (const order of market.orders.filter((each) => each.displayed).sort(earliest)) this.slide(order);
    }
    market.updateNbbo();
    const movers = market.orders.filter(
      (order) => !order.displayed && resting.hiddenTarget(market, order) !== order.targetPrice,
    );
    const was = new Map(movers.map((order) => [order, order.ranked]));
    for (const order of movers) order.ranked = null;
    for (const order of movers.sort(earliest)) {
      order.ranked = was.get(order);
      this.move(order, resting.restHidden(market, order, resting.hiddenTarget(market, order)));
    }
    for (const order of movers) {
      const takes = !resting.passive(order) && !order.postOnly && order.targetPrice !== null;
      order.pendingMatch = takes && resting.meetsContra(market, order, order.targetPrice);
    }
  }

  slide(order) {
    const { market } = this;
    if (!order.slid && (market.awayCrossed || !crosses(order.side, order.ranked, market.away[other(order.side)])))
      return;
    if (order.pendingMatch) return;
    const place = resting.slideResting(market, order);
    if (place !== null && isAt(order, place)) order.slid = place.slid;
    else if (place && resting.advances(order, place) && resting.meetsContra(market, order, place.ranked))
      order.pendingMatch = true;
    else this.moveDisplayed(order, false);
  }

  moveDisplayed(order, mayTake) {
    const target = resting.slideResting(this.market, order);
    // While it trades it shows nothing.
    const { shownAt } = order;
    order.shownAt = null;
    const traded =
      mayTake &&
      this.trade(order, target.ranked, false, () => {
        this.move(Object.assign(order, { shownAt }), target);
        order.shownAt = null;
      });
    order.shownAt = traded ? target.shownAt : shownAt;
    if (order.leaves === 0) return;
    const place = resting.clearOfContra(this.market, order, target);
    if (place === null) this.drop(order);
    else this.move(order, place);
  }

  move(order, place) {
    if (!isAt(order, place)) {
      order.time = ++this.clock;
      this.events.push({ type: 'repriced', id: order.id, price: place.ranked });
    }
    Object.assign(order, place);
  }
}

const isAt = (order, place) => order.ranked === place.ranked && order.shownAt === place.shownAt;
const displaySize = (order) => (order.displayed ? Math.min(order.maxFloor || order.leaves, order.leaves) : 0);
