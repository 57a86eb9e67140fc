import { expect, test } from 'vitest';
import { buy, engineAfter, enhanced, hidden, ioc, rpi, sell } from './scenario.ts';

function decisions(given, command, { rulebook, watched } = {}) {
  const heard = [];
  engineAfter(given, rulebook).apply(command, (decision) => heard.push(decision), watched);
  return heard;
}

const passedOver = (heard) =>
  Object.fromEntries(heard.filter(({ type }) => type === 'passed-over').map((each) => [each.resting.id, each.reason]));

test('a step-up is told round by round', () => {
  const book = [
    buy('1', 100, '10.04', hidden),
    buy('2', 100, '10.02', hidden),
    buy('3', 100, '10.01', enhanced('0.03')),
  ];
  expect(decisions(book, sell('4', 150, '10.00', { retail: 1 }))).toMatchObject([
    { type: 'arrival', retail: 1, nbbo: { bid: 100_000, ask: 100_500 }, limit: 100_000, floor: 100_000 },
    {
      head: { id: '1' },
      stepUp: { target: 100_500, from: 'next-tick', bar: null, candidates: [{ reach: 100_400, outcome: 'short' }] },
      fill: { maker: { id: '1' }, qty: 100, basis: 'ranked', paragraph: '11.12(a)' },
    },
    {
      head: { id: '2' },
      stepUp: { target: 100_250, from: 'midpoint', candidates: [{ id: '3', outcome: 'won' }] },
      fill: { maker: { id: '3' }, qty: 50, basis: 'step-up', paragraph: '11.24(g)(1)(A)' },
    },
    { type: 'passed-over', resting: { id: '2' }, reason: 'stepped-over', ahead: { id: '3' } },
    { type: 'stopped', reason: 'filled', filled: 150 },
  ]);
});

const traders = [
  buy('rpi', 100, '10.04', rpi),
  buy('choosy', 500, '10.03', { ...hidden, minQty: 500 }),
  buy('band', 100, '10.02', hidden),
  buy('winner', 100, '10.02'),
  buy('time', 100, '10.02'),
  buy('price', 100, '10.01'),
  buy('floor', 100, '10.00'),
];

test('each order that is passed over has its reason', () => {
  expect(passedOver(decisions(traders, sell('s', 100, '10.01', ioc)))).toEqual({
    rpi: 'rpi-needs-retail',
    choosy: 'minimum-quantity',
    band: 'behind-in-band',
    time: 'behind-in-time',
    price: 'behind-in-price',
    floor: 'below-floor',
  });
});

test('only watched orders are reported on', () => {
  const heard = decisions(traders, sell('s', 100, '10.01', ioc), { watched: ['time', 'gone'] });
  expect(passedOver(heard)).toEqual({ time: 'behind-in-time' });
});

test('a failed fill-or-kill tells what it could have taken', () => {
  expect(decisions([buy('a', 100, '10.00')], sell('s', 200, '10.00', { tif: 'fok' })).slice(1)).toMatchObject([
    { type: 'round', fill: { qty: 100 }, executed: false },
    { type: 'round', head: null, fill: null },
    { type: 'passed-over', reason: 'taker-stopped' },
    { type: 'stopped', reason: 'fill-or-kill', filled: 0, available: 100 },
    { type: 'cancelled', qty: 200, reason: 'fill-or-kill' },
  ]);
});

test('a posted order tells where it ranks, and why', () => {
  const posted = decisions([], buy('a', 100, '10.07')).at(-1);
  expect(posted).toMatchObject({ type: 'posted', ranked: 100_500, displayedPrice: 100_400, reason: 'display-slide' });
});

test.each([
  ['byx-2025', '11.24(a)(3)'],
  ['edgx-2026', '11.21(a)(3)'],
  ['nyse-107c', '107C'],
])('a rejection under %s cites %s', (rulebook, paragraph) => {
  expect(decisions([], buy('a', 100, '10.0015', rpi), { rulebook })).toMatchObject([{ type: 'rejected', paragraph }]);
});
