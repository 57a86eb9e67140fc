import { expect, test } from 'vitest';
import { depthSamples } from '../../../../app/features/investigation/timeline/depth.ts';
import { Engine, RULEBOOKS } from '../../../../engine/index.ts';
import { bid, offer, openTimeline, quote, retail, STEP_UP } from '../support.ts';

test('a short range has the book at every step, with the member’s orders and their reach', async () => {
  const samples = [...depthSamples(await openTimeline(STEP_UP), { symbol: 'ABC', firstSeq: 0, lastSeq: 9 }, 'B')];
  expect(samples.map(({ levels }) => levels.map(({ price }) => price))).toEqual([
    [],
    [],
    [],
    [100_200],
    [100_200, 100_100],
    [100_200],
  ]);
  expect(samples.flatMap(({ seq, own }) => own.map((level) => [seq, level]))).toEqual([
    [4, { side: 'buy', price: 100_100, qty: 100, reach: 100_300 }],
  ]);
});

test('a long range is sampled to its end, and each sample is the book of a straight replay', async () => {
  const commands = Array.from({ length: 18_000 }, (_, at) =>
    at % 2 && at > 40 ? { type: 'cancel', id: `o${at - 41}` } : bid(`o${at}`, `10.0${at % 7}`, { qty: 1 + (at % 90) }),
  );
  const samples = [...depthSamples(await openTimeline(commands), { symbol: 'ABC', firstSeq: 0, lastSeq: 18_000 })];
  expect([samples.length, samples.at(-1).seq]).toEqual([201, 18_000]);
  expect(samples.map(({ seq }) => seq)).toContain(8_192);
  const engine = new Engine(RULEBOOKS['byx-2025']);
  for (const { seq, levels } of samples) {
    while (engine.seq < seq) engine.apply(commands[engine.seq]);
    expect(levels).toMatchObject(engine.depth('ABC', 25).bids);
  }
});

test('a member’s activity is by symbol, and neither it nor a dot’s size counts a broken trade', async () => {
  const own = { member: 'MM' };
  const timeline = await openTimeline([
    ...STEP_UP.slice(0, 2),
    bid('a', '10.02', { ...own, rpi: true, qty: 500 }),
    retail('r', { qty: 70 }),
    retail('s', { qty: 30 }),
    { type: 'break', symbol: 'ABC', tradeId: '5-1' },
    quote('10.00', '10.05', { symbol: 'DEF' }),
    bid('b', '10.01', { symbol: 'DEF' }),
    offer('c', '10.01', { ...own, symbol: 'DEF' }),
    offer('d', '10.011', { ...own, symbol: 'DEF' }),
  ]);
  expect(timeline.activity.of('MM')).toMatchObject([
    { symbol: 'DEF', orders: 2, rejected: 1, fills: 1, bought: 0, sold: 100, lastSeq: 10 },
    { symbol: 'ABC', orders: 1, rpiOrders: 1, fills: 1, bought: 70, sold: 0, lastSeq: 4 },
  ]);
  expect(timeline.quotes.series('ABC', 0, 10, 'MM').trades).toMatchObject([
    { qty: 70, ownQty: 70, isBroken: false },
    { qty: 30, isBroken: true },
  ]);
});
