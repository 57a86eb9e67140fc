import { expect, test } from 'vitest';
import { explain } from '../../../../app/features/investigation/explain/explain.ts';
import { lifeOf } from '../../../../app/features/investigation/explain/life.ts';
import { sentenceText } from '../../../../app/features/investigation/explain/vocabulary.ts';
import { readExamples } from '../../../../app/features/investigation/host/examples.ts';
import { RULEBOOK_NAMES } from '../../../../engine/index.ts';
import { randomFlow } from '../../gateways/random-flow.ts';
import { bid, offer, openTimeline, quote, RMO, retail } from '../support.ts';

const RPI = { rpi: true };
const stepUp = (amount: string) => ({ rpi: true, stepUp: amount });

async function explainLast(commands, question = {}, rulebook?) {
  return explain(await openTimeline([RMO, quote(), ...commands], rulebook), { seq: commands.length + 2, ...question });
}

const told = ({ answer }) => answer.map(sentenceText);

test('the best RPI bid is told why another order got the fill', async () => {
  const why = await explainLast([bid('a', '10.02', RPI), bid('b', '10.01', stepUp('0.02')), retail('r')], {
    member: 'A',
  });
  expect(told(why)).toEqual([
    "Order a (A's RPI Order) did not get the fill: order r (RETL's Type 1 Retail Order) traded 100 shares at $10.025 with order b (B's Enhanced RPI Order).",
    'It was first in line at $10.02, but order b is an Enhanced RPI Order, and stepped up to $10.025: a better price for the Retail Order. [BYX Rule 11.24(g)(1)(A)]',
    'The step-up target was $10.025, the midpoint, which comes before the next whole tick above the first order in line. [BYX Rule 11.24(g)(1)(A)]',
    'Order b could reach $10.03 (ranked at $10.01 with a step-up of $0.02), which covers the target. [BYX Rule 11.24(g)(1)(C)]',
  ]);
  expect(why.market.nbbo).toEqual({ bid: 100_000, ask: 100_500 });
  expect(why.queue.rows.map(({ order, outcome }) => [order, outcome.text])).toEqual([
    ['a', 'Stepped over'],
    ['b', 'Got 100 shares at $10.025'],
  ]);
  expect(why.forMember.split('\n')).toEqual([
    'Your order a was entered as an RPI Order to buy 100 ABC at $10.02.',
    'At that moment, the NBBO in ABC was $10.00 × $10.05.',
    'It was resting with 100 shares at $10.02.',
    'The public feed shows 100 shares at $10.025 traded, in which it had no part.',
    expect.stringMatching(/^That is above your price of \$10\.02\. An incoming order to sell trades at the best price/),
    expect.stringMatching(/^RPI interest trades only with an incoming Retail Order/),
    'This account draws only on your own order and on public market data.',
  ]);
});

test.each([
  [
    'a taker that is not retail',
    [bid('a', '10.02', RPI), bid('b', '10.01'), offer('s', '10.01')],
    /only with an incoming Retail Order, and order s was not one\. \[BYX Rule 11\.24\(a\)\(3\)/,
  ],
  [
    'a quote that caught up',
    [bid('a', '10.01', RPI), quote('10.01'), retail('r')],
    /\$10\.01 was not far enough above the NBB of \$10\.01/,
  ],
  ['a locked market', [bid('a', '10.01', RPI), quote('10.00', '10.00'), retail('r')], /locked or crossed/],
  [
    'a better price',
    [bid('a', '10.01', RPI), bid('b', '10.02', RPI), retail('r')],
    /better price goes first: order b was ranked at \$10\.02/,
  ],
  [
    'an earlier time',
    [bid('b', '10.01', RPI), bid('a', '10.01', RPI), retail('r')],
    /order b, which had the earlier time/,
  ],
  [
    'its band',
    [bid('a', '10.01', { display: false }), bid('b', '10.01'), offer('s', '10.01')],
    /displayed interest \(order b\) goes before non-displayed/,
  ],
  [
    'a further reach',
    [bid('h', '10.02', RPI), bid('a', '10.01', stepUp('0.02')), bid('b', '10.01', stepUp('0.03')), retail('r')],
    /further reach wins.*Order b could reach \$10\.04.*order a could reach \$10\.03/s,
  ],
  [
    'a short reach',
    [bid('h', '10.02', RPI), bid('a', '10.01', stepUp('0.013')), retail('r')],
    /reach \$10\.02 .*cut to a whole tick.*falls short of the target/s,
  ],
  ['the taker’s limit', [bid('a', '10.01', RPI), retail('r', { price: '10.02' })], /\$10\.01 was below \$10\.02/],
  [
    'Type 1',
    [bid('a', '10.00'), retail('r')],
    /Type 1 Retail Order trades only above the NBB \(\$10\.00\)\. \[BYX Rule 11\.24\(f\)\(1\)/,
  ],
  [
    'the mirror of a price',
    [offer('a', '10.05', RPI), retail('r', { side: 'buy', price: '10.05' })],
    /not far enough below the NBO of \$10\.05/,
  ],
  [
    'a cancel before',
    [bid('a', '10.02', RPI), { type: 'cancel', id: 'a' }, retail('r')],
    /no longer on the book: it had been cancelled at step 4/,
  ],
])('an unfilled order is told of %s', async (_, commands, reason) => {
  expect(told(await explainLast(commands, { order: 'a' })).join('\n')).toMatch(reason);
});

test('a member whose order had already gone is told when, and one with no order is told so', async () => {
  const commands = [bid('a', '10.02', RPI), retail('r1'), bid('b', '10.01', RPI), retail('r2')];
  expect(told(await explainLast(commands, { member: 'A' }))).toEqual([
    'Order a was no longer on the book: it had been filled at step 4.',
  ]);
  expect(told(await explainLast(commands, { member: 'Z' }))[0]).toBe(
    'Z had no order in view on the ABC book at this moment.',
  );
});

test('the taker, the maker and a reject each have their answer', async () => {
  const commands = [bid('a', '10.02', RPI), retail('r', { qty: 150 })];
  expect(told(await explainLast(commands))[0]).toBe(
    "Order r (RETL's Type 1 Retail Order) sold 100 shares at $10.02, $2.00 in all better than the NBB of $10.00.",
  );
  expect(told(await explainLast(commands)).at(-1)).toMatch(/50 shares cancelled .*11\.24\(f\)\(1\)/);
  expect(told(await explainLast(commands, { order: 'a' }))[0]).toMatch(
    /^Order a .* got the fill: 100 shares at \$10\.02/,
  );
  expect(told(await explainLast([retail('r', { member: 'NONE' })])).join(' ')).toMatch(
    /was rejected\. .*NONE.*\[BYX Rule 11\.24/,
  );
});

test.each([
  ['edgx-2026', 'EDGX Rule 11.21(a)(3)'],
  ['nyse-107c', 'NYSE Rule 107C'],
])('%s cites its own venue', async (rulebook, rule) => {
  const { answer } = await explainLast([bid('a', '10.00', RPI), retail('r')], { order: 'a' }, rulebook);
  expect(answer[1].rule).toBe(rule);
});

test('a life has the order’s own events and the trades that it missed, and ends where its id is used again', async () => {
  const timeline = await openTimeline([
    ...[
      RMO,
      quote(),
      bid('a', '10.04', { rpi: true, peg: 'primary', offset: '0.001', qty: 200 }),
      quote('10.01'),
      quote('10.02'),
    ],
    ...[bid('b', '10.03', RPI), retail('r1'), retail('r2'), { type: 'cancel', id: 'a' }, bid('a', '9.00')],
  ]);
  const life = lifeOf(timeline, 'a', 7);
  expect(life).toMatchObject({ state: 'cancelled', filled: 100, from: 3, to: 9, next: 10 });
  expect(life.entries.slice(1).map(({ text }) => text)).toEqual([
    'Repriced to $10.021, after 1 other move.',
    'Order b got 100 shares at $10.03.',
    'Traded 100 shares at $10.021 with order r2.',
    '100 shares cancelled on request.',
  ]);
  expect(lifeOf(timeline, 'a', 10)).toMatchObject({ state: 'open', from: 10 });
});

const BROKEN = /undefined|null|NaN|\[object|at no price|to no price,| {2}/;

test('every fill of every filing’s example is told to its maker', async () => {
  for (const { commands, rulebook, expect: expected } of readExamples()) {
    const timeline = await openTimeline(commands, rulebook);
    expect(timeline.totals.trades).toBe(expected.trades.length);
    for (const { seq, maker } of timeline.tape.between(0, commands.length, undefined, 100)) {
      const { answer, story } = explain(timeline, { seq, order: maker });
      expect(answer[0].text).toContain('got the fill');
      expect([...answer, ...story].map(sentenceText).join('\n')).not.toMatch(BROKEN);
    }
  }
});

test.each(RULEBOOK_NAMES)(
  'every order in every queue of a wild flow gets whole sentences under %s',
  async (rulebook) => {
    const timeline = await openTimeline([RMO, ...randomFlow(21, 150).map(({ command }) => command)], rulebook);
    for (let seq = 1; seq <= timeline.totals.steps; seq++) {
      const own = explain(timeline, { seq });
      const others = (own.queue?.rows ?? []).slice(0, 3).map(({ order }) => explain(timeline, { seq, order }));
      for (const { answer, story } of [own, ...others]) {
        expect(answer.length).toBeGreaterThan(0);
        expect([...answer, ...story].map(sentenceText).filter((text) => BROKEN.test(text))).toEqual([]);
      }
    }
  },
);

test('under NYSE 107C a Type 1 order stops for want of RPI interest, whatever else improves', async () => {
  const flow = [bid('a', '10.03', RPI), bid('h', '10.04', { display: false }), retail('r', { qty: 200 })];
  const { story } = await explainLast(flow, { order: 'r' }, 'nyse-107c');
  expect(story.map(({ text }) => text)).toContain(
    'No RPI interest was left for it, and under this rulebook a Type 1 Retail Order trades with nothing else.',
  );
});

test('a peg that loses its reference is said to be suspended', async () => {
  const flow = [bid('p', '10.04', { peg: 'midpoint' }), { type: 'quote', symbol: 'ABC', ask: '10.05' }];
  const { story } = await explainLast(flow, { order: 'p' });
  expect(story.map(({ text }) => text).join(' ')).toContain('was suspended, because the NBBO (no bid × $10.05)');
});

test('an order that reaches a price only by discretion is told that this put it behind', async () => {
  const flow = [bid('d', '10.01', { discretion: '0.01' }), bid('b', '10.02'), bid('s', '10.02', { side: 'sell' })];
  const { answer } = await explainLast(flow, { order: 'd' });
  expect(answer.map(({ text }) => text).join(' ')).toContain('goes before a discretionary range');
});
