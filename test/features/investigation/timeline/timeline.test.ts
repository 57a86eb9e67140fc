import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { explain } from '../../../../app/features/investigation/explain/explain.ts';
import { SHOWN_DEPTH } from '../../../../app/features/investigation/timeline/checkpoints.ts';
import { find } from '../../../../app/features/investigation/timeline/find.ts';
import { bookRow, messagesAt, momentAt } from '../../../../app/features/investigation/timeline/moment.ts';
import { Engine, RULEBOOKS } from '../../../../engine/index.ts';
import { seeded, toCommand, workload } from '../../../bench/workload.ts';
import { hasSharedData, sharedData } from '../../../support/shared-data.ts';
import { randomFlow } from '../../gateways/random-flow.ts';
import { bid, offer, openTimeline, quote, RMO, retail } from '../support.ts';

/** Seeks in a shuffled order, and holds each against an engine that played straight through. */
async function expectSeeksToMatch(commands, symbol: string) {
  const random = seeded(9);
  const edges = [0, 1, 1_024, 1_025, 8_191, 8_192, 8_193, 16_384, 16_385, commands.length];
  const wanted = new Set([...edges, ...Array.from({ length: 20 }, () => Math.floor(random() * commands.length))]);
  const engine = new Engine(RULEBOOKS['byx-2025']);
  const expected = [];
  for (let seq = 0, trades = 0; seq <= commands.length; seq++) {
    if (seq > 0)
      trades += engine
        .apply(commands[seq - 1])
        .filter(({ type, symbol: of }) => type === 'trade' && of === symbol).length;
    if (!wanted.has(seq)) continue;
    const {
      bids = [],
      asks = [],
      nbbo = { bid: null, ask: null },
      rli = 'none',
    } = engine.book(symbol, SHOWN_DEPTH) ?? {};
    expected.push({ at: random(), seq, trades, book: { nbbo, rli, bids: bids.map(bookRow), asks: asks.map(bookRow) } });
  }
  const timeline = await openTimeline(commands);
  for (const { seq, trades, book } of expected.sort((a, b) => a.at - b.at)) {
    const { nbbo, rli, bids, asks, tape } = momentAt(timeline, seq, symbol);
    expect({ nbbo, rli, bids, asks }).toEqual(book);
    expect(tape.map(({ no }) => no)).toEqual(
      Array.from({ length: Math.min(trades, 300) }, (_, index) => trades - index),
    );
  }
}

test('any seek in a deep book equals a straight replay, though checkpoints leave most of it out', () =>
  expectSeeksToMatch([...workload(60_000, 26_000)].map(toCommand), 'ABC'));

test('any seek among pegs, reserves and RPI equals a straight replay', () => {
  // Fresh ids now and then let the book grow past what is shown.
  const renamed = ({ command }, index) =>
    command.type === 'order' && index % 2 ? { ...command, id: `n${index}`, qty: 30 } : command;
  const deep = Array.from({ length: 900 }, (_, index) =>
    bid(`d${index}`, `9.${90 + (index % 9)}`, { symbol: 'XYZ', qty: 7 }),
  );
  return expectSeeksToMatch([RMO, ...deep, ...randomFlow(11, 17_000).map(renamed)], 'XYZ');
});

test('any seek equals a straight replay while away quotes lock and cross a deep book', () => {
  const random = seeded(4);
  const cents = (from: number, range: number) => ((from + Math.floor(random() * range)) / 100).toFixed(2);
  const commands = Array.from({ length: 26_000 }, (_, index) => {
    if (index % 700 === 0) return quote(cents(990, 25), cents(995, 25));
    if (index % 50 === 0) return offer(`s${index}`, '9.50', { tif: 'ioc', qty: 250 });
    if (index % 3 === 0) return { type: 'cancel', id: `b${Math.floor(random() * index)}` };
    return bid(`b${index}`, cents(900, 110));
  });
  return expectSeeksToMatch(commands, 'ABC');
});

const at = (time: string) => ({ time: `2026-11-20T${time}-05:00` });
const MORNING = [
  RMO,
  quote('10.00', '10.05', at('10:30:00')),
  quote('20.00', '20.05', { symbol: 'DEF' }),
  bid('ACME:1', '20.02', { symbol: 'DEF', member: 'ACME', rpi: true }),
  bid('BOLT:1', '20.03', { symbol: 'DEF', member: 'BOLT', rpi: true }),
  bid('BOLT:2', '10.01', { member: 'BOLT', rpi: true }),
  retail('r1', at('10:31:07.100')),
  retail('r2', { symbol: 'DEF', ...at('10:31:07.900') }),
  { type: 'cancel', id: 'ACME:1', ...at('10:32:00') },
];

test.each([
  ['10:31:07', {}, { seq: 7, symbol: 'ABC' }],
  ['10:31:07', { symbol: 'DEF' }, { seq: 8 }],
  ['10:31:07', { member: 'ACME' }, { seq: 8, symbol: 'DEF' }],
  ['10:31', { member: 'ACME' }, { seq: 8 }],
  ['10:31', {}, { seq: 6 }],
  ['10:31:07.5', {}, { seq: 7 }],
  ['2026-11-20T15:31:07.900Z', {}, { seq: 8 }],
  ['10:31:30', { member: 'ACME' }, { seq: 8, note: 'No trade at 10:31:30 concerns ACME.' }],
  ['9:00', {}, { seq: 1, note: 'The records begin after 9:00.' }],
  ['16:00', {}, { seq: 9, note: 'The records end before 16:00.' }],
  ['BOLT:1', {}, { seq: 5, symbol: 'DEF', order: 'BOLT:1' }],
  ['2', {}, { seq: 6, order: 'BOLT:2' }],
  ['1', { member: 'ACME' }, { seq: 4 }],
  ['#2', {}, { seq: 8, order: 'BOLT:1' }],
])('"%s" with %j leads to %j', async (text, filter, place) => {
  expect(find(await openTimeline(MORNING), { kind: 'text', text }, filter)).toMatchObject(place);
});

test.each([
  ['1', /Several members .* ACME:1, BOLT:1/],
  ['nope', /no order or trade "nope"/],
  ['25:61', /not a time/],
])('"%s" is refused', async (text, message) => {
  const timeline = await openTimeline(MORNING);
  expect(() => find(timeline, { kind: 'text', text }, {})).toThrow(message);
});

test('steps and messages keep to the symbol and the member', async () => {
  const timeline = await openTimeline(MORNING);
  const step = (from: number, direction, filter) => find(timeline, { kind: 'step', from, direction }, filter).seq;
  expect([
    step(2, 'forward', { symbol: 'ABC' }),
    step(6, 'back', { symbol: 'ABC' }),
    step(4, 'forward', { symbol: 'DEF', member: 'ACME' }),
  ]).toEqual([6, 2, 9]);
  expect([step(1, 'back', {}), step(0, 'back', {}), step(9, 'forward', {}), step(0, 'forward', {})]).toEqual([
    0, 0, 9, 1,
  ]);
  expect(messagesAt(timeline, 9, { symbol: 'DEF', member: 'BOLT' }).map(({ seq }) => seq)).toEqual([8, 5]);
  expect(momentAt(timeline, 9, 'DEF', 'ACME').tape).toEqual([]);
});

test('the chart has the spread, the trades and the RLI', async () => {
  const { quotes, trades } = (await openTimeline(MORNING)).quotes.series('ABC', 0, 9);
  expect(quotes.map(({ seq, bid, rli }) => [seq, bid, rli])).toEqual([
    [2, 100_000, 'none'],
    [6, 100_000, 'buy'],
    [7, 100_000, 'none'],
  ]);
  const ms = Date.parse('2026-11-20T10:31:07.100-05:00');
  expect(trades).toEqual([{ seq: 7, ms, price: 100_100, qty: 100, count: 1, ownQty: 0, isBroken: false }]);
});

test('an order too deep for a checkpoint is still accounted for', async () => {
  const queue = Array.from({ length: 8_200 }, (_, index) => bid(`o${index}`, '10.01'));
  const timeline = await openTimeline([quote(), ...queue, offer('s', '10.01')]);
  expect(explain(timeline, { seq: 8_202, order: 'o5000' }).answer[0].text).toMatch(
    /o5000 was resting behind at least 200/,
  );
  expect(explain(timeline, { seq: 8_202, order: 'o150' }).answer[1].text).toMatch(
    /order o0, which had the earlier time/,
  );
});

test.skipIf(!hasSharedData)('market data rebuilds its own book, in either direction', async () => {
  const timeline = await openTimeline({
    pitch_example_data: readFileSync(sharedData('pitch-ascii', 'pitch_example_data'), 'latin1'),
  });
  const { steps, volume, symbols } = timeline.summary();
  const open = (seq: number) =>
    symbols.reduce((sum, symbol) => sum + timeline.cursor.after(seq).market.openOrders(symbol), 0);
  const midway = open(9_000);
  expect([steps, volume, open(steps), open(9_000)]).toEqual([20_000, 11_440, 784, midway]);
});
