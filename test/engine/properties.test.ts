import { deepStrictEqual, ok, strictEqual } from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Engine, parsePrice } from '../../engine/index.ts';
import { mirror } from './mirror.ts';
import { ReferenceBook } from './reference/book.ts';
import { controlledSessions, runs, sessions } from './sessions.ts';

/** For sessions without the controls, and for half as many with them. */
function holds(usual: number, check) {
  fc.assert(fc.property(sessions, check), runs(usual));
  fc.assert(fc.property(controlledSessions, check), runs(usual / 2));
}

const sign = (side) => (side === 'buy' ? 1 : -1);
const units = (text) => (text === undefined ? 0 : Number(parsePrice(text)));
const resting = (engine) => [...engine.book('ABC').bids, ...engine.book('ABC').asks];

const DECIDED = {
  trade: ['tradeId', 'taker', 'maker', 'qty', 'price', 'basis', 'improvement'],
  broken: ['tradeId', 'qty', 'price', 'low', 'high', 'last'],
  cancelled: ['id', 'qty'],
  routed: ['id', 'qty'],
  repriced: ['id', 'price'],
  nbbo: ['bid', 'ask'],
  rli: ['side'],
};

function decided(event) {
  const keys = ['type', ...(DECIDED[event.type] ?? ['id'])].filter((key) => key in event);
  return Object.fromEntries(keys.map((key) => [key, event[key]]));
}

/** Calls `check` after each command that follows the opening ones. */
function play({ rulebook, commands }, check) {
  const engine = new Engine(rulebook);
  for (const command of commands) {
    const events = engine.apply(command);
    if (engine.symbol('ABC')) check({ engine, command, events, trades: events.filter(({ type }) => type === 'trade') });
  }
}

test('the engine gives the reference book’s events and priority', () => {
  holds(400, ({ rulebook, commands }) => {
    const engine = new Engine(rulebook);
    const reference = new ReferenceBook(rulebook);
    for (const command of commands) {
      deepStrictEqual(engine.apply(command).map(decided), reference.apply(command));
      const { bids = [], asks = [] } = engine.book('ABC') ?? {};
      const tradable = (orders) => orders.filter((order) => order.executable !== null).map((order) => order.id);
      deepStrictEqual([tradable(bids), tradable(asks)], [reference.priority('buy'), reference.priority('sell')]);
      for (const { id, ranked, displayedPrice, displayedQty, leaves } of [...bids, ...asks]) {
        const twin = reference.find(id);
        deepStrictEqual(
          [ranked, displayedPrice, displayedQty, leaves],
          [twin.ranked, twin.shownAt, twin.shown, twin.leaves],
        );
      }
    }
  });
});

test('shares are conserved', () => {
  holds(100, (session) => {
    const open = new Map<string, number>();
    const spend = (id, qty) => {
      ok(qty > 0 && qty <= open.get(id));
      if (open.set(id, open.get(id) - qty).get(id) === 0) open.delete(id);
    };
    const totals = new Map<string, number>();
    play(session, ({ engine, command, events }) => {
      for (const event of events) {
        const { type, id, qty } = event;
        if (event.decrement) {
          spend(id, event.decrement);
          totals.set(id, totals.get(id) - event.decrement);
        } else if (type === 'accepted' || (type === 'replaced' && command.qty !== undefined)) {
          open.set(id, type === 'accepted' ? command.qty : open.get(id) + command.qty - totals.get(id));
          totals.set(id, command.qty);
        }
        if (type === 'cancelled' || type === 'routed') spend(id, qty);
        if (type === 'trade') for (const party of [event.taker, event.maker]) spend(party, qty);
      }
      deepStrictEqual(new Map(resting(engine).map(({ id, leaves }) => [id, leaves])), open);
      strictEqual(engine.symbol('ABC').restingOrders, open.size);
    });
  });
});

test('no trade passes a limit or the away quote, and RPI interest trades only with incoming Retail Orders', () => {
  holds(200, (session) => {
    const orders = new Map();
    play(session, ({ engine, command, events, trades }) => {
      if (events[0]?.type === 'accepted') orders.set(command.id, command);
      if (events[0]?.type === 'replaced' && (command.price || command.toMarket)) {
        orders.set(command.id, { ...orders.get(command.id), price: command.price });
      }
      const { away, status } = engine.symbol('ABC');
      for (const trade of trades) {
        const [taker, maker] = [orders.get(trade.taker), orders.get(trade.maker)];
        const past = (order) => (order.price ? sign(order.side) * (trade.price - units(order.price)) : 0);
        ok(past(taker) <= 0 && past(maker) <= units(maker.stepUp) + units(maker.discretion));
        const crossed = away.bid !== null && away.ask !== null && away.bid > away.ask;
        if (!crossed || taker.side === 'sell') ok(trade.price >= (away.bid ?? 0));
        if (!crossed || taker.side === 'buy') ok(trade.price <= (away.ask ?? Number.POSITIVE_INFINITY));
        ok(!taker.rpi && taker.side !== maker.side && status === 'trading');
        if (maker.rpi) ok(taker.retail && command.id === taker.id);
        if (taker.retail === 1) ok(trade.improvement > 0);
      }
    });
  });
});

test('no trade or resting order breaks a control', () => {
  const check = (session) => {
    const orders = new Map();
    let before = { asks: [] };
    play(session, ({ engine, command, events, trades }) => {
      if (events[0]?.type === 'accepted') orders.set(command.id, command);
      if (events[0]?.type === 'replaced' && command.short) {
        orders.set(command.id, { ...orders.get(command.id), short: command.short });
      }
      const book = engine.book('ABC');
      const { lowerBand, upperBand, shortSaleTest, stale, eligible, nbbo } = book;
      const isTested = ({ short }) => shortSaleTest && short === 'short';
      for (const trade of trades) {
        const [taker, maker] = [orders.get(trade.taker), orders.get(trade.maker)];
        ok(engine.market().status === 'open' && (trade.outsideProgram ?? false) === !eligible);
        ok(trade.price >= (lowerBand ?? 0) && trade.price <= (upperBand ?? trade.price));
        ok(!(stale && [taker, maker].some(({ peg, rpi }) => peg || rpi)));
        const groups = new Set([taker.selfTradeGroup, maker.selfTradeGroup].filter(Boolean));
        ok(!(taker.selfTrade && maker.selfTrade && taker.member === maker.member && groups.size < 2));
        if (trade.nbb === null || trade.price > trade.nbb) continue;
        ok(!isTested(taker));
        if (isTested(maker)) ok(before.asks.find(({ id }) => id === maker.id).displayedPrice <= trade.price);
      }
      for (const { side, ranked, displayedPrice, entered } of resting(engine)) {
        ok(engine.member(entered.member).status === 'active' && (eligible || !entered.rpi));
        if (ranked === null) continue;
        ok(side === 'buy' ? ranked <= (upperBand ?? ranked) : ranked >= (lowerBand ?? 0));
        if (isTested(entered)) ok(ranked === displayedPrice || ranked > (nbbo.bid ?? 0));
      }
      before = book;
    });
  };
  fc.assert(fc.property(controlledSessions, check), runs(200));
});

test('the displayed book never locks, and is the sum of its orders', () => {
  holds(100, (session) => {
    play(session, ({ engine }) => {
      const depth = engine.depth('ABC');
      if (depth.bids.length > 0 && depth.asks.length > 0) ok(depth.bids[0].price < depth.asks[0].price);
      const shown = Map.groupBy(resting(engine), (order) => order.displayedPrice);
      shown.delete(null);
      const sums = [...shown].map(([price, at]) => ({ price, qty: at.reduce((sum, o) => sum + o.displayedQty, 0) }));
      deepStrictEqual(
        [...depth.bids.toReversed(), ...depth.asks],
        sums.toSorted((a, b) => a.price - b.price),
      );
    });
  });
});

test('the RLI equals its definition, and is published only when it changes', () => {
  holds(100, (session) => {
    let published = 'none';
    play(session, ({ engine, events }) => {
      for (const event of events.filter(({ type }) => type === 'rli')) {
        ok(event.side !== published);
        published = event.side;
      }
      const { bids, asks, nbbo, stale } = engine.book('ABC');
      const improves = ({ entered, ranked, side }, best) =>
        Boolean(entered.rpi) &&
        !stale &&
        ranked !== null &&
        best !== null &&
        (nbbo.bid === null || nbbo.ask === null || nbbo.bid < nbbo.ask) &&
        (ranked >= 10_000 || session.rulebook.name === 'byx-2025') &&
        sign(side) * (ranked - best) >= (ranked < 10_000 ? 1 : 10);
      const buy = bids.some((order) => improves(order, nbbo.bid));
      const sell = asks.some((order) => improves(order, nbbo.ask));
      strictEqual(published, buy && sell ? 'both' : buy ? 'buy' : sell ? 'sell' : 'none');
    });
  });
});

test('a snapshot taken anywhere changes no later event', () => {
  holds(60, ({ rulebook, commands }) => {
    const steady = new Engine(rulebook);
    let restored = new Engine(rulebook);
    for (const command of commands) {
      restored = Engine.restore(JSON.parse(JSON.stringify(restored.snapshot())));
      deepStrictEqual(restored.apply(command), steady.apply(command));
    }
    strictEqual(JSON.stringify(restored.book('ABC')), JSON.stringify(steady.book('ABC')));
  });
});

test('a member’s orders are listed earliest first, whenever they are first asked for', () => {
  holds(40, (session) => {
    play(session, ({ engine }) => {
      if (engine.seq < 20) return;
      const own = resting(engine).filter(({ member }) => member === 'USR1');
      deepStrictEqual(
        engine.ordersOf('USR1'),
        own.sort((a, b) => a.stamp - b.stamp).map(({ id }) => id),
      );
    });
  });
});

test('selling mirrors buying', () => {
  holds(100, ({ rulebook, commands }) => {
    // The increments change at $1.00, so only prices well clear of it have a mirror image. EDGX's test of a
    // sub-dollar security reads the NBO for both sides, so it has none either.
    const bid = units(commands[3].bid);
    fc.pre(bid >= 100_000 || (bid === 5_000 && rulebook.subDollarRpi !== 'rejected'));
    const [engine, twin] = [new Engine(rulebook), new Engine(rulebook)];
    const reflected = (event) => {
      const { type, id, taker, maker, qty, price, basis, improvement } = event;
      return { type, id, taker, maker, qty, basis, improvement, price: price && Math.abs(price - bid) };
    };
    // Only a sell can be short, and a percentage or a value changes with the price.
    const symmetric = commands.filter(({ collar, maxValue }) => !collar && !maxValue);
    for (const { short: _, ...command } of symmetric) {
      deepStrictEqual(twin.apply(mirror(command, bid)).map(reflected), engine.apply(command).map(reflected));
    }
  });
});

test('an observer changes nothing, and its rounds are the trades', () => {
  holds(100, ({ rulebook, commands }) => {
    const [plain, observed] = [new Engine(rulebook), new Engine(rulebook)];
    for (const command of commands) {
      const heard = [];
      const events = observed.apply(command, (decision) => heard.push(decision));
      deepStrictEqual(events, plain.apply(command));
      deepStrictEqual(
        heard
          .filter((each) => each.executed)
          .map(({ id, fill }) => [id, fill.maker.id, fill.qty, fill.price, fill.basis]),
        events.filter(({ type }) => type === 'trade').map((t) => [t.taker, t.maker, t.qty, t.price, t.basis]),
      );
      for (const { reason, resting: order, ahead } of heard.filter(({ type }) => type === 'passed-over')) {
        if (reason === 'behind-in-time') ok(ahead.stamp < order.stamp);
        if (reason === 'minimum-quantity') ok(commands.some(({ id, minQty }) => id === order.id && minQty > 0));
      }
    }
  });
});

test('the generated sessions reach the rare paths', () => {
  const seen = new Set<string>();
  for (const { rulebook, commands } of [sessions, controlledSessions].flatMap((each) =>
    fc.sample(each, { seed: 2012, numRuns: 400 }),
  )) {
    const engine = new Engine(rulebook);
    for (const command of commands) {
      engine.apply(command, (decision) => {
        const { type, reason, cause, fill, stepUp } = decision;
        seen.add(`${type} ${reason ?? cause ?? fill?.basis ?? ''}`.trim());
        if (decision.floorSource) seen.add(`floor ${decision.floorSource}`);
        if (decision.prevention) seen.add(`${decision.prevention.selfTrade} ${decision.prevention.cancels}`);
        if (fill) seen.add(`band ${fill.maker.band}`);
        if (stepUp) seen.add(`step-up ${stepUp.bar ?? stepUp.from}`);
        for (const { outcome } of stepUp?.candidates ?? []) seen.add(`candidate ${outcome}`);
      });
    }
  }
  const wanted = {
    arrival: 'order replace moved',
    round: 'ranked step-up retail-limit half-tick discretion clearing',
    band: '1 2 3 4 5 6 9',
    'step-up':
      'next-tick midpoint retail-limit head-is-enhanced market-order not-improving beyond-nbbo displayed-quote price-band',
    candidate: 'won barred short out-reached later minimum-quantity price-band short-sale',
    floor: 'limit away price-band short-sale collar',
    'cancel-smallest': 'incoming resting both',
    decrement: 'incoming resting both',
    'passed-over': `peg-suspended rpi-needs-retail rpi-below-dollar not-improving locked-below-dollar below-floor
      minimum-quantity supplemental rpi-first stepped-over out-reached behind-in-price behind-in-band behind-in-time
      price-band short-sale self-trade`,
    stopped: 'filled nothing-left type-1 post-only fill-or-kill minimum-quantity never-takes peg-suspended self-trade',
    posted: 'limit peg peg-suspended nbbo contra-interest display-slide price-adjust price-band short-sale stale-quote',
    moved:
      'limit peg peg-suspended nbbo contra-interest display-slide price-adjust locking-price price-band short-sale stale-quote',
    refilled: 'limit',
    cancelled: `immediate fill-or-kill minimum-quantity would-lock-or-cross post-only replaced-to-filled not-rmo close
      mass-cancel blocked ineligible price-band short-sale self-trade`,
  };
  const paths = Object.entries(wanted).flatMap(([type, ways]) => ways.split(/\s+/).map((way) => `${type} ${way}`));
  expect([...paths, 'routed'].filter((path) => !seen.has(path))).toEqual([]);
});
