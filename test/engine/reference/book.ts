import { admits, admitsLimit } from './admission.ts';
import * as controls from './controls.ts';
import { crosses, earliest, leastAggressive, locks, Market, other, units } from './market.ts';
import { queue, take } from './matching.ts';
import * as resting from './resting.ts';

/** One symbol under one rulebook. Its events are the engine's, cut down to the fields that the rules decide. */
export class ReferenceBook {
  market;
  rmos = new Map();
  members = new Map();
  /** Those that have not been broken. */
  trades = [];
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
    const handler = { market: 'marketSettings' }[command.type] ?? command.type;
    if (this[handler](command) === false)
      return [{ type: 'rejected', id: command.id ?? command.tradeId ?? command.symbol }];
    const touchesBook = this.events.some(({ type }) => type !== 'broken');
    if (touchesBook || ['quote', 'symbol'].includes(command.type) || command.status === 'open') this.repriceAndMatch();
    return this.events;
  }

  /** The ids on a side that have an executable price, in priority. */
  priority(side) {
    return [...new Set(queue(this.market, side).map((part) => part.order.id))];
  }

  quote({ bid, ask }) {
    this.market.away = { buy: units(bid), sell: units(ask) };
    this.market.stale = false;
  }

  symbol({ status, tick, roundLot, lowerBand, upperBand, shortSaleTest, stale, eligible }) {
    const { market } = this;
    const band = (text, side) => (text === undefined ? market.bands[side] : units(text) || null);
    const bands = { buy: band(upperBand, 'buy'), sell: band(lowerBand, 'sell') };
    if (bands.buy !== null && bands.sell > bands.buy) return false;
    const isNewTest = shortSaleTest && !market.shortSaleTest;
    market.bands = bands;
    market.shortSaleTest = shortSaleTest ?? market.shortSaleTest;
    market.stale = stale ?? market.stale;
    market.eligible = eligible ?? market.eligible;
    if (status) this.market.halted = status === 'halted';
    this.market.tick = units(tick) ?? this.market.tick;
    this.market.roundLot = roundLot ?? this.market.roundLot;
    if (!market.eligible) this.dropAll((order) => order.rpi);
    for (const order of market.orders.filter((each) => each.displayed || each.slide === 'cancel').sort(earliest)) {
      if (
        controls.throughBand(market, order, order.targetPrice) ||
        (isNewTest && order.displayed && order.short === 'short')
      )
        this.hold(order);
    }
  }

  hold(order) {
    const { market } = this;
    const targetPrice = controls.atBand(market, order, order.targetPrice);
    if (controls.throughBand(market, order, targetPrice)) return this.drop(order);
    const [ranked, shownAt] = [order.ranked, order.shownAt].map((price) =>
      leastAggressive(order.side, price, targetPrice),
    );
    this.move(order, resting.asShown(market, order, { targetPrice, ranked, shownAt }));
  }

  marketSettings({ status, collar }) {
    this.market.status = status ?? this.market.status;
    this.market.collar = Number(collar ?? this.market.collar);
  }

  member({ type: _, member, maxValue, ...settings }) {
    this.members.set(member, {
      ...this.members.get(member),
      ...settings,
      ...(maxValue && { maxValue: units(maxValue) }),
    });
    if (settings.status === 'blocked') this.dropAll((order) => order.member === member);
  }

  'cancel-all'({ member, ids }) {
    this.dropAll((order) => order.member === (member ?? order.member) && (ids?.includes(order.id) ?? true));
  }

  break({ tradeId }) {
    const trade = this.trades.find((each) => each.tradeId === tradeId);
    if (!trade) return false;
    this.trades = this.trades.filter((each) => each !== trade);
    const prices = this.trades.map(({ price }) => price);
    const [low, high] = [leastAggressive('buy', ...prices), leastAggressive('sell', ...prices)];
    this.events.push({
      type: 'broken',
      tradeId,
      qty: trade.qty,
      price: trade.price,
      low,
      high,
      last: prices.at(-1) ?? null,
    });
  }

  dropAll(fits) {
    for (const order of this.market.orders.filter(fits).sort(earliest)) this.drop(order);
  }

  rmo({ member, status, principal }) {
    this.rmos.set(member, { status, principal });
    if (status !== 'approved') this.dropAll((order) => order.retail && order.member === member);
  }

  close() {
    this.dropAll(() => true);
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
    const member = this.members.get(order.member);
    if (this.find(order.id) || !controls.isOpenTo(this.market, member)) return false;
    if (!controls.passesControls(this.market, order, member)) return false;
    if (!admits(this.market, order, this.rmos.get(order.member))) return false;
    this.events.push({ type: 'accepted', id: order.id });
    this.enter(order);
  }

  replace({ id, qty, price, toMarket, maxFloor, short }) {
    const order = this.find(id);
    if (!order || !controls.isOpenTo(this.market)) return false;
    if (toMarket && (price || order.peg || order.rpi || order.postOnly || order.discretion)) return false;
    if ((maxFloor && !order.displayed) || (short && short !== 'long' && order.side === 'buy')) return false;
    const limit = toMarket ? null : (units(price) ?? order.limit);
    if (limit !== order.limit && !admitsLimit(this.market, { ...order, limit })) return false;
    const leaves = (qty ?? order.qty) - (order.qty - order.leaves);
    if (leaves <= 0) return this.drop(order);
    if (order.capacity === 'principal' && !this.rmos.get(order.member).principal) return false;
    const asNew = { ...order, limit, qty: qty ?? order.qty };
    if (!controls.passesControls(this.market, asNew, this.members.get(order.member))) return false;
    this.events.push({ type: 'replaced', id });
    const terms = { maxFloor: maxFloor ?? order.maxFloor, short: short ?? order.short };
    const isPlacedAlike =
      !terms.maxFloor === !order.maxFloor &&
      controls.tested(this.market, terms) === controls.tested(this.market, order);
    const keepsPlace = limit === order.limit && leaves <= order.leaves && isPlacedAlike;
    Object.assign(order, terms, { limit, leaves, qty: qty ?? order.qty, shown: Math.min(order.shown, leaves) });
    if (keepsPlace) return;
    order.heldAt = null;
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
    if (order.prevented) return this.drop(order);
    const away = market.away[other(side)];
    const mayRoute = order.routable && !controls.tested(market, order) && controls.inBands(market, away);
    if (mayRoute && order.tif !== 'fok' && locks(side, working ?? away, away)) return this.drop(order, 'routed');
    if (order.tif !== 'day' || (working === null && !order.peg)) return this.drop(order);

    const price = controls.aboveNbb(market, order, working);
    if (order.slide === 'cancel' && (price !== working || controls.throughBand(market, order, price)))
      return this.drop(order);
    const place = order.displayed ? this.placeDisplayed(order, price) : this.placeHidden(order, price);
    if (place === null) return this.drop(order);
    Object.assign(order, place, { shown: displaySize(order), time: ++this.clock, pendingMatch: false });
    market.orders.push(order);
  }

  placeDisplayed(order, price) {
    const { market } = this;
    const targetPrice = controls.atBand(
      market,
      order,
      leastAggressive(order.side, price, resting.quoteAgainst(market, order)),
    );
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
    const trial = { ...order };
    const tried = take(copy, trial, limit, incoming);
    const size = tried.reduce((sum, { type, qty }) => sum + (type === 'trade' ? qty : 0), 0);
    if (tried.length === 0 && !trial.prevented) return false;
    if (size < (order.tif === 'fok' ? order.leaves : Math.min(order.minQty, order.leaves))) return false;
    beforehand();
    for (const event of take(market, order, limit, incoming)) {
      const place = this.events.filter(({ type }) => type === 'trade').length + 1;
      if (event.type === 'trade')
        this.trades.push(Object.assign(event, { tradeId: `${this.seq}-${place}`, taker: order.id }));
      this.events.push(event);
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
      !controls.isOpenTo(market) ? [] : market.orders.filter((order) => order.pendingMatch).sort(earliest);
    for (const order of market.orders) if (order.displayed) order.pendingMatch = false;
    for (this.reprice(); pendingMatch().length > 0; ) {
      for (const order of pendingMatch()) {
        if (!order.pendingMatch || !market.orders.includes(order)) continue;
        order.pendingMatch = false;
        if (order.displayed) this.moveDisplayed(order, !order.postOnly);
        else if (this.trade(order, controls.ownPrice(market, order), false) && order.leaves > 0) {
          if (order.prevented) this.drop(order);
          else this.move(order, resting.restHidden(market, order, order.targetPrice));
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
    this.dropAll(
      (order) => !order.displayed && controls.throughBand(market, order, resting.hiddenTarget(market, order)),
    );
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
    if (place === null || order.prevented) this.drop(order);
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
