import { expect, test } from 'vitest';
import { explain } from '../../../../app/features/investigation/explain/explain.ts';
import { momentAt } from '../../../../app/features/investigation/timeline/moment.ts';
import { simulateDay } from '../../../../app/features/simulator/day.ts';
import { RULEBOOK_NAMES } from '../../../../engine/index.ts';
import { randomFlow } from '../../gateways/random-flow.ts';
import { bid, offer, openTimeline, quote, RMO, recordedText, retail, sessionText } from '../support.ts';

const findingsOf = async (files) => [...(await openTimeline(files)).findings.all()];
const isEvent = (line: string) => line.includes('"seq"');
const lines = (...items) => items.map((item) => JSON.stringify(item)).join('\n');
const trade = (taker: string, maker: string, qty: number, price: string) => ({
  type: 'trade',
  symbol: 'ABC',
  taker,
  maker,
  qty,
  price,
});

test.each(RULEBOOK_NAMES)(
  'a faithful record of a wild flow is clean under %s, however its lines are laid out',
  async (rulebook) => {
    const commands = [RMO, ...randomFlow(3, 500).map(({ command }) => command)];
    const mixed = recordedText(commands, rulebook);
    const events = mixed.split('\n').filter(isEvent).join('\n');
    const layouts = [
      { 'a.jsonl': mixed },
      { 'a.jsonl': sessionText(commands), 'b.jsonl': events },
      { 'a.jsonl': sessionText(commands) + events },
    ];
    for (const files of layouts) {
      const { audit, trades } = (await openTimeline(files, rulebook)).summary();
      expect(audit).toEqual({ executions: true, rli: true, tradesCompared: trades, findings: 0, echoes: 0 });
      expect(trades).toBeGreaterThan(20);
    }
  },
);

test('commands alone have nothing to audit', async () => {
  const timeline = await openTimeline([quote(), bid('a', '10.01'), offer('b', '10.01')]);
  expect(timeline.summary().audit).toMatchObject({ executions: false, rli: false, findings: 0 });
});

test('a venue that broke time priority once is followed from there, with its replaces', async () => {
  const timeline = await openTimeline({
    'a.jsonl': lines(
      ...[quote(), bid('a', '10.01'), bid('b', '10.01', { qty: 300 })],
      ...[offer('s1', '10.01'), trade('s1', 'b', 100, '10.01')],
      { type: 'replace', id: 'b', qty: 250 },
      ...[offer('s2', '10.01', { qty: 400 }), trade('s2', 'a', 100, '10.01'), trade('s2', 'b', 150, '10.01')],
    ),
  });
  expect([...timeline.findings.all()]).toMatchObject([{ seq: 4, kind: 'wrong-counterparty' }]);
  const book = (seq: number) =>
    (({ bids, asks }) => [...bids, ...asks].map(({ key, qty }) => `${key} ${qty}`))(momentAt(timeline, seq, 'ABC'));
  expect([4, 5, 6, 3].map(book)).toEqual([['a 100', 'b 200'], ['a 100', 'b 150'], ['s2 150'], ['a 100', 'b 300']]);
});

test('a trade missing before the first recorded one is found', async () => {
  const filler = Array.from({ length: 5_000 }, () => quote());
  const text = lines(
    quote(),
    bid('a', '10.01'),
    offer('s', '10.01'),
    ...filler,
    bid('b', '10.01'),
    offer('t', '10.01'),
    trade('t', 'b', 100, '10.01'),
  );
  expect(await findingsOf({ 'a.jsonl': text })).toMatchObject([{ seq: 3, kind: 'missing-fill' }]);
});

test('fills reported in other pieces or another order agree', async () => {
  const text = lines(
    quote(),
    bid('a', '10.02'),
    bid('b', '10.01'),
    offer('s', '10.01', { qty: 200 }),
    trade('s', 'b', 100, '10.01'),
    trade('s', 'a', 40, '10.02'),
    trade('s', 'a', 60, '10.02'),
  );
  expect(await findingsOf({ 'a.jsonl': text })).toEqual([]);
});

test('a report that comes after later commands finds its own', async () => {
  const text = lines(
    RMO,
    quote(),
    bid('a', '10.01', { rpi: true }),
    retail('r'),
    quote('9.99'),
    bid('b', '9.00'),
    trade('r', 'a', 100, '10.01'),
  );
  expect(await findingsOf({ 'a.jsonl': text })).toEqual([]);
});

test.each([
  ['wrong-rejection', [bid('a', '10.01'), { type: 'rejected', id: 'a', text: 'Credit limit' }], []],
  ['wrong-acceptance', [bid('a', '10.011'), { type: 'accepted', id: 'a' }], []],
  ['unexpected-cancel', [bid('a', '10.01'), quote(), { type: 'cancelled', id: 'a', qty: 100 }], []],
  [
    'missing-fill',
    [bid('a', '10.01'), offer('s', '10.01', { tif: 'ioc' }), { type: 'cancelled', id: 's', qty: 100 }],
    ['a'],
  ],
  ['wrong-counterparty', [bid('a', '10.01', { rpi: true }), offer('s', '10.01'), trade('s', 'a', 100, '10.01')], []],
  ['non-rmo', [bid('a', '10.01', { rpi: true }), retail('r'), trade('r', 'a', 100, '10.01')], []],
])('finds %s, and leaves the book as the record has it', async (kind, records, resting) => {
  const timeline = await openTimeline({ 'a.jsonl': lines(quote(), ...records) });
  expect([...timeline.findings.all()]).toMatchObject([{ kind }]);
  expect(momentAt(timeline, timeline.totals.steps, 'ABC').bids.map(({ key }) => key)).toEqual(resting);
});

const replace = (terms) => ({ type: 'replace', id: 'a', ...terms });
const REPLACED = { type: 'replaced', id: 'a' };

test.each([
  ['to a sub-penny price', [replace({ price: '10.011' })], 'not a multiple of $0.01'],
  ['to too many shares', [replace({ qty: 1_000_000 })], 'not 1000000'],
  ['in a halt', [{ type: 'symbol', symbol: 'ABC', status: 'halted' }, replace({ qty: 200 })], 'ABC is halted'],
])('finds a replace taken %s', async (_, commands, cause) => {
  const findings = await findingsOf({ 'a.jsonl': lines(quote(), bid('a', '10.01'), ...commands, REPLACED) });
  expect(findings).toMatchObject([{ kind: 'wrong-acceptance', order: 'a', doubts: [] }]);
  expect(findings[0].text).toContain('The venue accepted the replace of order a. The rules reject it');
  expect(findings[0].text).toContain(cause);
});

test('a trade at a wrongly replaced price follows from that replace', async () => {
  const text = lines(
    ...[quote(), bid('a', '10.01'), replace({ price: '10.011' }), REPLACED],
    ...[offer('s', '10.01'), trade('s', 'a', 100, '10.011')],
  );
  expect(await findingsOf({ 'a.jsonl': text })).toMatchObject([
    { seq: 3, kind: 'wrong-acceptance' },
    { seq: 4, kind: 'wrong-price', follows: 3 },
  ]);
});

test.each([
  ['an order older than the files', [replace({ qty: 200 }), REPLACED]],
  ['the order’s own late answer', [bid('a', '10.01'), replace({ price: '10.011' }), { type: 'accepted', id: 'a' }]],
  [
    'an earlier replace’s late answer',
    [bid('a', '10.01'), replace({ qty: 200 }), replace({ price: '10.011' }), REPLACED, { type: 'rejected', id: 'a' }],
  ],
])('%s is not taken for a wrongly accepted replace', async (_, records) => {
  expect(await findingsOf({ 'a.jsonl': lines(quote(), ...records) })).toEqual([]);
});

test('an RLI that stays wrong is one finding', async () => {
  const text = recordedText([
    quote(),
    bid('a', '10.01', { rpi: true }),
    quote('9.99'),
    offer('b', '10.04', { rpi: true }),
  ]);
  const wrong = text
    .replace('"symbol":"ABC","side":"buy"}', '"symbol":"ABC","side":"sell"}')
    .replace('"both"', '"none"');
  expect(await findingsOf({ 'a.jsonl': wrong })).toMatchObject([{ seq: 2, kind: 'wrong-rli' }]);
});

test('a quote from another file that changed a moment apart is offered as the cause', async () => {
  const time = (text: string) => ({ time: `2026-11-20T10:00:${text}-05:00` });
  const [finding] = await findingsOf({
    'orders.jsonl': lines(
      RMO,
      bid('a', '10.01', { rpi: true, ...time('01') }),
      retail('r', time('05.000')),
      trade('r', 'a', 100, '10.01'),
    ),
    'quotes.jsonl': lines(quote('10.01', '10.05', time('00')), quote('10.00', '10.05', time('05.002'))),
  });
  expect(finding).toMatchObject({ kind: 'no-improvement', doubts: [expect.stringContaining('changed 2 ms after')] });
});

test('one wrong price in a long simulated day is the only finding', async () => {
  const text = recordedText([...simulateDay({ seed: 5, day: '2026-11-20', retailOrders: 600 })]).split('\n');
  const index = text.findIndex((line, at) => at > 2_000 && line.includes('"basis":"step-up"'));
  text[index] = text[index].replace(/("price":"\d+\.\d{3})\d/, '$11');
  expect(await findingsOf({ 'day.jsonl': text.join('\n') })).toMatchObject([{ line: index + 1 }]);
});

test('reports with no orders are refused', async () => {
  await expect(openTimeline({ 'a.jsonl': lines(trade('s', 'a', 100, '10.01')) })).rejects.toThrow(
    /a\.jsonl, line 1: .* no orders/,
  );
});

test('any one trade altered or dropped in a wild flow is the first finding, and can still be explained', async () => {
  const record = recordedText([RMO, ...randomFlow(8, 250).map(({ command }) => command)])
    .trimEnd()
    .split('\n');
  const trades = [...record.keys()].filter((index) => record[index].startsWith('{"type":"trade"'));
  const faults = [
    (fill) => [{ ...fill, price: '10.0990' }],
    (fill) => [{ ...fill, qty: fill.qty + 1 }],
    (fill) => [{ ...fill, maker: fill.maker === 'o1' ? 'o2' : 'o1' }],
    (fill) => [fill, fill],
    () => [],
  ];
  expect(trades.length).toBeGreaterThan(faults.length * 4);
  for (const [turn, index] of trades.entries()) {
    const fill = JSON.parse(record[index]);
    const planted = record.toSpliced(
      index,
      1,
      ...faults[turn % faults.length](fill).map((each) => JSON.stringify(each)),
    );
    const timeline = await openTimeline({ 'a.jsonl': planted.join('\n') });
    const findings = [...timeline.findings.all()];
    expect(findings[0]).toMatchObject({ seq: fill.seq });
    for (const { seq } of findings.slice(0, 5)) expect(explain(timeline, { seq }).findings.length).toBeGreaterThan(0);
  }
});
