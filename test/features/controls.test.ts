// What the desk's controls do to totals, reports, surveillance, What if and Why.
import { describe, expect, test } from 'vitest';
import { whatIf } from '../../app/features/investigation/compare/what-if.ts';
import { explain } from '../../app/features/investigation/explain/explain.ts';
import { SymbolTimelines } from '../../app/features/investigation/timeline/by-symbol.ts';
import { MARKET_TOTALS } from '../../app/features/market/day-stats.ts';
import { findingStore, findingsOf } from '../../app/features/surveillance/finding-store.ts';
import { STANDARD_THRESHOLDS } from '../../app/features/surveillance/thresholds.ts';
import { openFiles } from '../../app/formats/open.ts';
import { ProjectionStore } from '../../app/replay/projection-store/projection-store.ts';
import { project } from '../../app/replay/runner.ts';
import { summarize } from '../../app/replay/summary.ts';
import { openingCommands } from '../../app/store/opening-commands.ts';
import { startHost } from '../support/host.ts';
import { bid, offer, openTimeline, quote, RMO, recordedText, retail, sourceOf } from './investigation/support.ts';
import { reportOn, scratchFile } from './reports/support.ts';

const hidden = { display: false };
const settings = (changes) => ({ type: 'symbol', symbol: 'ABC', ...changes });
const breakOf = (tradeId) => ({ type: 'break', symbol: 'ABC', tradeId });
const summaryOf = async (name, content) => summarize(await openFiles([scratchFile(name, content)]), 'byx-2025');
const submit = ({ context }, commands) =>
  context.venue.transact(({ submit }) => commands.map((command) => submit(command, 'test')));

describe('a broken trade', () => {
  /** Trade 4-1 is at 10.01, and 6-1, which is broken, at 10.03. */
  const traded = [RMO, quote(), bid('a', '10.01', hidden), retail('r'), bid('b', '10.03', hidden), retail('s')];
  const day = [...traded, breakOf('6-1')];

  test('leaves the summary, the Market’s totals and What if', async () => {
    const symbols = [{ symbol: 'ABC', volume: 100, trades: 1, low: '10.0100', high: '10.0100', last: '10.0100' }];
    expect(await summaryOf('a.jsonl', day)).toMatchObject({ volume: 100, trades: 1, brokenTrades: 1, symbols });
    const none = await summaryOf('a.jsonl', [...day, breakOf('4-1'), breakOf('4-1')]);
    expect(none).toMatchObject({ volume: 0, brokenTrades: 2, rejected: 1, symbols: [] });
    const { result } = await project(await sourceOf(day), MARKET_TOTALS, undefined);
    expect(result.symbols[0].trades).toMatchObject({ retailVolume: 100, improvement: 10_000n, last: 100_100 });
    const { base, against } = await whatIf(await sourceOf(day), 'edgx-2026', 10);
    for (const totals of [base, against])
      expect(totals).toMatchObject({ volume: 100, improvedShares: 100, improvement: '1.0000' });
  });

  test('stays on the tape, marked', async () => {
    const { tape, totals } = await openTimeline(day);
    expect([tape.find('4-1').brokenSeq, tape.find('6-1').brokenSeq, totals.volume]).toEqual([null, 7, 100]);
  });

  test('leaves a file’s report as if its order had not been filled', async () => {
    const unfilled = await reportOn(traded.filter(({ id }) => id !== 'b'));
    expect(unfilled).toMatchObject({ retailOrders: 2, sharesExecuted: 100, improvement: '1.0000' });
    expect(await reportOn(day)).toEqual(unfilled);
  });

  test('leaves a report that had already counted it', async () => {
    const host = await startHost({ time: '2026-10-30T10:00:00-04:00' });
    const improvement = async () =>
      Object.fromEntries((await host.as('desk')('reports.report', {})).totals)['Price improvement'];
    const { seq } = (await submit(host, traded)).at(-1);
    expect(await improvement()).toBe('$4.0000');
    await submit(host, [breakOf(`${seq}-1`)]);
    expect(await improvement()).toBe('$1.0000');
    await submit(host, [bid('c', '10.02', hidden), retail('t')]);
    expect(await improvement()).toBe('$3.0000');
  });

  test.each(['add', 'addInSlices'])('is no self-trade (%s)', async (add) => {
    const own = [RMO, quote(), bid('a', '10.01', { ...hidden, member: 'RETL' }), retail('r', { account: 'A' })];
    const found = (commands) =>
      ProjectionStore.use('', findingStore({ ...STANDARD_THRESHOLDS, selfTrades: 1 }), async (store) => {
        await store[add](await sourceOf(commands));
        return [
          findingsOf(store.db).map(({ kind }) => kind),
          store.db.prepare('SELECT orders FROM account_days').pluck().all(),
        ];
      });
    expect([await found(own), await found([...own, breakOf('4-1')])]).toEqual([
      [['self-trade'], [1]],
      [[], [1]],
    ]);
  });
});

describe('a Program fill', () => {
  const belowDollar = [RMO, quote('0.50', '0.52'), bid('a', '0.51', hidden), retail('r', { price: '0.50' })];

  test.each([
    ['byx-2012', 0],
    ['byx-2018', 0],
    ['edgx-2026', 0],
    ['byx-2025', 100],
  ])('below $1.00 under %s is %i shares', async (rulebook, shares) => {
    const report = await reportOn(belowDollar, { rulebook });
    expect([report.sharesExecuted, Number(report.improvement)]).toEqual([shares, shares / 100]);
    expect((await whatIf(await sourceOf(belowDollar), rulebook, 1)).against).toMatchObject({
      volume: 100,
      improvedShares: shares,
    });
  });

  test('is never in an ineligible symbol', async () => {
    const day = [RMO, quote(), settings({ eligible: false }), bid('a', '10.01', hidden), retail('r')];
    expect(await reportOn(day)).toMatchObject({ sharesExecuted: 0, improvement: '0.0000' });
    const { result } = await project(await sourceOf(day), MARKET_TOTALS, undefined);
    expect(result.symbols[0].trades).toMatchObject({ volume: 100, improvement: 0n });
  });
});

test.each([
  ['held at the limit up-limit down band', [settings({ upperBand: '10.02' }), bid('x', '10.04')]],
  [
    'at any price above the NBB of $10.00',
    [settings({ shortSaleTest: true }), offer('x', '10.00', { short: 'short' })],
  ],
  ['while the quote is stale', [settings({ stale: true }), bid('x', '10.04', { peg: 'midpoint' })]],
  ['more than 1% above the away offer of 10.05', [{ type: 'market', collar: '1' }, bid('x', '10.16')]],
  [
    'its instruction, decrement, cancels',
    [
      bid('a', '10.02', { member: 'X', selfTrade: 'decrement' }),
      offer('x', '10.02', { qty: 300, selfTrade: 'decrement' }),
    ],
  ],
  ['because its member was blocked', [bid('x', '10.01'), { type: 'member', member: 'X', status: 'blocked' }]],
])('Why says "%s"', async (text, commands) => {
  const { answer } = explain(await openTimeline([quote(), ...commands]), { seq: 3, order: 'x' });
  expect(answer.map((sentence) => sentence.text).join(' ')).toContain(text);
});

test.each([
  ['above the upper price band of $10.01', { upperBand: '10.01' }, {}],
  ['a short sale at or below the NBB', { shortSaleTest: true }, { short: 'short' }],
  ['asked not to trade with their own member', {}, { member: 'A', selfTrade: 'cancel-newest' }],
])('the audit knows the controls, and says "%s" of a venue that ignored one', async (text, control, marks) => {
  const day = (changes, terms) => [
    quote(),
    settings(changes),
    bid('a', '10.02', { selfTrade: 'cancel-both' }),
    offer('x', '10.00', terms),
  ];
  const findingsIn = async (recorded) => (await openTimeline({ 'a.jsonl': recorded })).findings.at(4);
  expect(await findingsIn(recordedText(day(control, marks)))).toEqual([]);
  const commands = day(control, marks).map((command) => JSON.stringify(command));
  const ignored = recordedText(day({}, {}))
    .split('\n')
    .map((line) => (line === '' || line.includes('"seq"') ? line : commands.shift()));
  expect((await findingsIn(ignored.join('\n')))[0].text).toContain(text);
});

test('one symbol does not answer alone once a market-wide resumption has traded in it', async () => {
  const market = (status) => ({ type: 'market', status });
  const crossed = [
    quote(),
    bid('m', '10.05', { peg: 'midpoint' }),
    offer('h', '10.04', hidden),
    market('halted'),
    quote('10.03'),
  ];
  const answers = async (commands) => {
    using timelines = new SymbolTimelines(await sourceOf(commands));
    return (await timelines.about({ symbol: 'ABC' })) !== undefined;
  };
  expect([await answers(crossed), await answers([...crossed, market('open')])]).toEqual([true, false]);
});

test('Why tells a break from one that was refused', async () => {
  const timeline = await openTimeline([
    quote(),
    bid('a', '10.01'),
    offer('x', '10.01'),
    breakOf('3-1'),
    breakOf('3-1'),
  ]);
  const told = (seq) => JSON.stringify(explain(timeline, { seq }));
  expect([told(4).includes('rejected'), told(5).includes('already broken')]).toEqual([false, true]);
});

test('a file names a mass cancel’s ids as a list or in one cell, and a filter that it lacks is refused', async () => {
  const orders = ['a', '7', 'c'].map((id) => bid(id, '10.00'));
  const open = async (name, content) => (await summaryOf(name, content)).openOrders;
  expect(
    await open('a.jsonl', [...orders, { type: 'cancel-all', ids: [] }, { type: 'cancel-all', ids: ['a', 7] }]),
  ).toBe(1);
  const rows = orders.map(({ id }) => `order,${id},M,ABC,buy,100,10.00,,N,open`);
  expect(
    await open(
      'a.csv',
      ['type,id,member,symbol,side,qty,price,ids,short,state', ...rows, 'cancel-all,,,,,,,a; c,,'].join('\n'),
    ),
  ).toBe(1);
  await expect(open('a.jsonl', [...orders, { type: 'cancel-all', id: 'a' }])).rejects.toThrow('a cancel-all has no id');
});

test('settings stand into the next day, but for bands and staleness, and a block stands under any rulebook', async () => {
  const host = await startHost({ time: '2026-10-30T10:00:00-04:00' });
  const member = (changes) => ({ type: 'member', member: 'X', ...changes });
  await submit(host, [
    ...[member({ maxQty: 5 }), member({ status: 'blocked' }), member({ maxQty: -1 })],
    ...[
      { type: 'market', collar: '10' },
      settings({ eligible: false, upperBand: '11' }),
      settings({ symbol: 'XYZ', stale: true }),
    ],
  ]);
  const everywhere = [{ type: 'market', collar: '10' }, member({ maxQty: 5, status: 'blocked' })];
  expect(openingCommands(host.context.db, 'BYX')).toEqual([...everywhere, settings({ eligible: false })]);
  expect(openingCommands(host.context.db, 'EDGX')).toEqual(everywhere);
});
