import { expect, test } from 'vitest';
import { Engine, priceImproves, RULEBOOKS } from '../../engine/index.ts';
import { buy, engineAfter, enhanced, hidden, midpoint, quote, rpi, sell, settings } from './scenario.ts';

test('an order’s view gives its prices and sizes', () => {
  const entered = buy('a', 500, '10.07', { maxFloor: 200 });
  expect(engineAfter([entered, sell('s', 50, '10.05')]).order('a')).toEqual({
    id: 'a',
    member: 'USR1',
    symbol: 'ABC',
    side: 'buy',
    interest: 'displayed',
    entered,
    qty: 500,
    leaves: 450,
    displayedQty: 150,
    limit: 100_700,
    ranked: 100_500,
    displayedPrice: 100_400,
    executable: 100_500,
    reach: null,
    band: 2,
    stamp: 1,
    holdsRli: false,
    ineligible: null,
  });
});

test('a book lists each order once, in priority, with suspended pegs last', () => {
  const engine = engineAfter([
    quote('10.00'),
    buy('peg', 100, undefined, midpoint),
    buy('reserve', 300, '10.00', { maxFloor: 100 }),
    buy('hidden', 100, '10.01', hidden),
    buy('rpi', 100, '10.011', enhanced('0.013')),
  ]);
  expect(engine.book('ABC').bids.map(({ id }) => id)).toEqual(['rpi', 'hidden', 'reserve', 'peg']);
  expect(engine.book('ABC', 1).bids).toMatchObject([{ id: 'rpi', reach: 100_200, holdsRli: true }]);
  expect(engine.depth('ABC')).toEqual({ bids: [{ price: 100_000, qty: 100 }], asks: [] });
  expect(engine.symbol('ABC')).toMatchObject({ nbbo: { bid: 100_000, ask: null }, rli: 'buy', restingOrders: 4 });
  expect(engine.ordersOf('USR1')).toEqual(['peg', 'reserve', 'hidden', 'rpi']);
  expect([engine.symbols(), engine.book('XYZ'), engine.rmo('RETL')]).toEqual([
    ['ABC'],
    undefined,
    { status: 'approved', principal: false },
  ]);
});

test.each([
  [[buy('a', 100, '10.00', rpi)], 'Its price does not improve on the NBB.'],
  [
    [sell('a', 100, '10.05', enhanced('0.01'))],
    'Its price does not improve on the NBO, so it trades only by stepping up.',
  ],
  [[buy('a', 100, '10.00', enhanced('0.001'))], 'Its price does not improve on the NBB.'],
  [[quote('10.02', '10.02'), buy('a', 100, '10.03', rpi)], 'The NBBO is locked or crossed.'],
  [[quote(), buy('a', 100, '10.03', rpi)], 'There is no NBB to improve on.'],
  [[quote(), buy('a', 100, undefined, midpoint)], 'The peg has no price to follow.'],
  [[buy('a', 100, '9.99', { peg: 'supplemental' })], 'A supplemental peg trades only at the NBB.'],
  [[buy('a', 100, '10.00'), settings({ status: 'halted' })], 'Trading is halted.'],
])('an order says why it cannot trade (%#)', (commands, sentence) => {
  expect(engineAfter(commands).order('a').ineligible).toBe(sentence);
});

test('the price-improvement test can be asked directly', () => {
  const nbbo = { bid: 9_000, ask: 10_100 };
  expect(priceImproves(RULEBOOKS['byx-2025'], 'buy', 9_001, nbbo)).toBe(true);
  expect(priceImproves(RULEBOOKS['byx-2018'], 'buy', 9_001, nbbo)).toBe(false);
  expect(priceImproves(RULEBOOKS['byx-2018'], 'sell', 10_090, nbbo)).toBe(true);
  expect(priceImproves(RULEBOOKS['byx-2018'], 'sell', 10_095, nbbo)).toBe(false);
});

test('a snapshot in another format is refused', () => {
  expect(() => Engine.restore({ ...engineAfter([]).snapshot(), version: 2 })).toThrow(/format 2/);
});
