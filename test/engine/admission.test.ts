import { expect, test } from 'vitest';
import { RULEBOOK_NAMES } from '../../engine/index.ts';
import { buy, engineAfter, hidden, midpoint, quote, replace, rmo, rpi, sell, settings } from './scenario.ts';

/** The reason for which a command is rejected, or `ok`. A rejection must be the only event, and change nothing. */
function verdict(command, given = [], rulebook = 'byx-2025') {
  const engine = engineAfter(given, rulebook);
  const before = engine.snapshot();
  const events = engine.apply(command);
  if (events[0]?.type !== 'rejected') return 'ok';
  expect(events).toHaveLength(1);
  expect(events[0].text).toMatch(/^\S.+\.$/);
  expect(engine.snapshot()).toEqual({ ...before, seq: before.seq + 1 });
  return events[0].reason;
}

const bid = (terms) => buy('x', 100, '10.01', terms);
const subDollar = [quote('0.50', '0.51')];

test.each([
  ['riskless capacity', bid({ retail: 1, capacity: 'riskless' }), [], 'byx-2018 byx-2025 edgx-2026'],
  ['principal capacity, not cleared', bid({ retail: 1, capacity: 'principal' }), [], ''],
  ['principal capacity', bid({ retail: 1, capacity: 'principal' }), [rmo('approved', true)], 'byx-2025 edgx-2026'],
  ['Type 1 for the day', bid({ retail: 1, tif: 'day' }), [], ''],
  ['Type 2 for the day', bid({ retail: 2, tif: 'day' }), [], 'edgx-2026'],
  ['Type 2 fill-or-kill', bid({ retail: 2, tif: 'fok' }), [], 'edgx-2026'],
  ['a Retail midpoint peg', bid({ retail: 1, ...midpoint }), [], 'byx-2025 edgx-2026'],
  ['a Retail primary peg', bid({ retail: 2, peg: 'primary' }), [], ''],
  ['an RPI midpoint peg', bid({ ...rpi, ...midpoint }), [], 'edgx-2026'],
  ['a step-up', bid({ ...rpi, stepUp: '99.999' }), [], 'byx-2025'],
  ['a step-up of 0', bid({ ...rpi, stepUp: '0' }), [], RULEBOOK_NAMES.join(' ')],
  ['RPI with a limit below $1.00', bid({ ...rpi, price: '0.9999' }), [], 'byx-2012 byx-2018 byx-2025 nyse-107c'],
  ['RPI with the NBO below $1.00', sell('x', 100, '1.01', rpi), subDollar, 'byx-2012 byx-2018 byx-2025 nyse-107c'],
  ['Retail Priority', bid({ retail: 2, retailPriority: true }), [], 'edgx-2026'],
  ['attribution', bid({ retail: 2, attributed: true }), [], 'edgx-2026'],
  ['Post Only below $1.00', bid({ postOnly: true, price: '0.50' }), subDollar, 'edgx-2026'],
  ['Post Only pegged below $1.00', bid({ postOnly: true, ...midpoint }), subDollar, 'edgx-2026'],
  ['Post Only RPI below $1.00', bid({ postOnly: true, ...rpi, price: '0.50' }), subDollar, 'byx-2025'],
])('%s is unsupported but where a rulebook has it', (_, command, given, supported) => {
  for (const name of RULEBOOK_NAMES) {
    expect(verdict(command, given, name), name).toBe(supported.includes(name) ? 'ok' : 'unsupported');
  }
});

test.each([
  { price: '10.005' },
  { price: '1.0001' },
  { price: '0.50001' },
  { price: '10.001', retail: 1 },
  { price: '10.0015', ...rpi },
  { ...rpi, stepUp: '0.0005' },
  { ...rpi, price: '0.50', stepUp: '0.0001' },
  { ...rpi, peg: 'primary', offset: '0.0001' },
  { ...rpi, peg: 'primary', offset: '0.0001', price: undefined },
  { ...rpi, peg: 'primary', offset: '0.00001' },
  { peg: 'primary', offset: '0.001' },
  { discretion: '0.005' },
])('%j is in the wrong increment', (terms) => expect(verdict(bid(terms))).toBe('price-increment'));

test('finer increments hold below $1.00 and under a $0.005 tick', () => {
  const peg = { ...rpi, peg: 'primary', offset: '0.0001' };
  expect(verdict(bid({ ...peg, price: '0.9999' }))).toBe('ok');
  expect(verdict(bid({ ...peg, price: undefined }), subDollar)).toBe('ok');
  expect(verdict(bid({ price: '10.005' }), [settings({ tick: '0.005' })])).toBe('ok');
});

test.each([
  ...[0, -1, 1.5, 1_000_000, Number.NaN].map((qty) => ({ qty })),
  ...['0', '-10.00', '', 'ten', '1e3', '100000000'].map((price) => ({ price })),
  { id: '' },
  { symbol: 'NEW', qty: 0 },
  { minQty: 101 },
  { maxFloor: -1 },
  { discretion: '-0.01' },
  { stepUp: '0.01' },
  { ...rpi, stepUp: '100' },
  { ...rpi, stepUp: '-0.001' },
  { ...rpi, retail: 1 },
  { ...rpi, price: undefined },
  { ...rpi, peg: 'primary' },
  { ...rpi, peg: 'primary', offset: '-0.001' },
  { ...rpi, discretion: '0.01' },
  { ...midpoint, offset: '0.01' },
  { ...hidden, maxFloor: 50 },
  { peg: 'supplemental', minQty: 100 },
  { postOnly: true, price: undefined },
  ...[rpi, midpoint, { postOnly: true }, { minQty: 100 }].map((terms) => ({ ...terms, routable: true })),
])('%j is invalid', (terms) => expect(verdict(bid(terms))).toBe('invalid'));

test('Retail Priority needs a Retail Order', () => {
  expect(verdict(bid({ retailPriority: true }), [], 'edgx-2026')).toBe('invalid');
});

test('only an approved RMO may enter a Retail Order', () => {
  expect(verdict(bid({ retail: 1, member: 'USR1' }))).toBe('not-rmo');
  expect(verdict(bid({ retail: 1 }), [rmo('withdrawn')])).toBe('not-rmo');
  expect(verdict(bid({ retail: 1 }), [rmo('disqualified'), rmo('approved')])).toBe('ok');
});

test.each([
  [replace('x', {}), 'invalid'],
  [replace('x', { qty: -1 }), 'invalid'],
  [replace('x', { qty: 1_000_000 }), 'invalid'],
  [replace('x', { price: '0' }), 'invalid'],
  [replace('x', { qty: 50, price: '10.015' }), 'price-increment'],
  [replace('x', { price: '0.99' }), 'unsupported'],
  [replace('y', { qty: 50 }), 'unknown-order'],
  [quote('0', '10.05'), 'invalid'],
  [quote('10.01', '10.00001'), 'price-increment'],
  [settings({ status: 'halted', tick: '0.02' }), 'invalid'],
  [settings({ roundLot: 0 }), 'invalid'],
  [settings({ symbol: '' }), 'invalid'],
])('%j is rejected as %s', (command, reason) => expect(verdict(command, [bid({ postOnly: true })])).toBe(reason));
