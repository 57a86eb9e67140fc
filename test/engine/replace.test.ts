import { expect, test } from 'vitest';
import { Engine, RULEBOOKS } from '../../engine/index.ts';
import { order, quote } from '../support/commands.ts';

function start(...commands) {
  const engine = new Engine(RULEBOOKS['byx-2025']);
  for (const command of [quote('10.00', '10.05'), ...commands]) engine.apply(command);
  return engine;
}

const replace = (changes: object) => ({ type: 'replace', id: 'a', ...changes }) as const;

test('a new maxFloor keeps the order’s place, shows from the next refill, and survives a snapshot', () => {
  const before = start(order('a', 'buy', '10.01', { qty: 900, maxFloor: 100 }));
  const { stamp } = before.order('a');
  before.apply(replace({ maxFloor: 300 }));
  const engine = Engine.restore(JSON.parse(JSON.stringify(before.snapshot())));
  expect(engine.order('a')).toMatchObject({ stamp, displayedQty: 100 });
  engine.apply(order('b', 'sell', '10.01'));
  expect(engine.order('a').displayedQty).toBe(300);
});

test('an order’s first maxFloor hides the rest at once', () => {
  const engine = start(order('a', 'buy', '10.01', { qty: 900 }));
  engine.apply(replace({ maxFloor: 300 }));
  expect(engine.depth('ABC').bids).toEqual([{ price: 100_100, qty: 300 }]);
});

test('a sell keeps its place when it is marked again, unless the price test is on', () => {
  const engine = start(order('a', 'sell', '10.00', { display: false }));
  const { stamp } = engine.order('a');
  engine.apply(replace({ short: 'exempt' }));
  engine.apply({ type: 'symbol', symbol: 'ABC', shortSaleTest: true });
  expect(engine.order('a')).toMatchObject({ stamp, ranked: 100_000 });
  engine.apply(replace({ short: 'short' }));
  expect(engine.order('a').ranked).toBe(100_100);
  engine.apply(replace({ short: 'long' }));
  expect(engine.order('a').ranked).toBe(100_000);
});

test('a limit order that becomes a market order trades what it can, and the rest is cancelled', () => {
  const engine = start(order('a', 'buy', '10.00'), order('b', 'sell', '10.04', { qty: 40 }));
  expect(engine.apply(replace({ toMarket: true })).slice(0, 3)).toMatchObject([
    { type: 'replaced' },
    { type: 'trade', qty: 40, price: 100_400 },
    { type: 'cancelled', qty: 60 },
  ]);
});

test.each([
  [{ rpi: true }, { toMarket: true }],
  [{ peg: 'midpoint' }, { toMarket: true }],
  [{}, { toMarket: true, price: '10.01' }],
  [{ display: false }, { maxFloor: 10 }],
  [{}, { maxFloor: -1 }],
  [{}, { short: 'short' }],
])('a buy with %j refuses %j, and stays as it was', (instructions, changes) => {
  const engine = start(order('a', 'buy', '10.01', instructions));
  const before = engine.order('a');
  expect(engine.apply(replace(changes))).toMatchObject([{ type: 'rejected', reason: 'invalid' }]);
  expect(engine.order('a')).toEqual(before);
});
