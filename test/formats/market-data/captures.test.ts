import { describe, expect, test } from 'vitest';
import { encodeMessage, encodeUnit } from '../../../app/protocol/pitch/codec.ts';
import { jsonLines, lines, play } from '../files.ts';
import { awayOf, summaryOf, topsOf } from './read.ts';
import {
  at,
  big,
  cqsBlock,
  cqsLong,
  cqsMessage,
  cqsShort,
  mold,
  pcap,
  quote,
  uqdfLong,
  uqdfMessage,
  uqdfShort,
} from './writers.ts';

const T = at('10:30:00');
const MS = 1_000_000n;
const cqs = (...messages) => ({
  file: pcap(messages.map((message, index) => [T, 1, cqsBlock(index + 1, T, message)])),
});
const uqdf = (...messages) => ({ file: pcap([[T, 1, mold(1, ...messages)]]) });

test.each([
  ['a CQS Long Quote', (q) => cqs(...q.map((each) => cqsLong(each)))],
  ...['QE', 'QC'].map((code) => [`UQDF's ${code}`, (q) => uqdf(...q.map((each) => uqdfShort(each, code)))]),
  ...['QF', 'QD'].map((code) => [`UQDF's ${code}`, (q) => uqdf(...q.map((each) => uqdfLong(each, code)))]),
])("%s gives the NBBO, and the Program's venues' RLI", async (_, capture) => {
  const byx = (retail: string, condition = 'R') => quote({ venue: 'Y', bid: 100_100, ask: 100_600, retail, condition });
  const files = capture([
    quote({ retail: 'C' }),
    byx('A'),
    byx('A'),
    byx('B'),
    byx('C'),
    byx(' ', 'N'),
    quote({ venue: 'K', retail: 'B' }),
  ]);
  expect(await topsOf(files)).toEqual(['10.00 x 10.05', '10.01 x 10.05', '10.00 x 10.05']);
  const { recorded } = await play({ ...files, orders: jsonLines({ type: 'close' }) });
  expect(recorded.map(({ venue, side }) => `${venue} ${side}`)).toEqual([
    'BYX buy',
    'BYX sell',
    'BYX both',
    'BYX none',
    'EDGX sell',
  ]);
});

test('an appendage tells of a quote from before the capture began', async () => {
  const worse = quote({ bid: 99_000, ask: 101_000 });
  const gone = quote({ venue: 'P', bid: 0, ask: 0 });
  const short = big('P', [1_000, 2], [100, 2], 'Z', [1_005, 2], [100, 2]);
  const long = (venue: string, price: number) => big(venue, 'R', [price, 8], [100, 4], '    ');
  for (const files of [
    cqs(cqsShort(worse, 'T', short), cqsShort(gone)),
    cqs(cqsLong(worse, 'U', long('P', 10_000_000), long('Z', 10_050_000)), cqsLong(gone)),
    uqdf(uqdfShort(worse, 'QE', '2', 'R', short), uqdfShort(gone)),
    uqdf(uqdfShort(worse, 'QC', '2', 'R', short), uqdfShort(gone)),
  ]) {
    expect((await topsOf(files)).slice(-2)).toEqual(['10.00 x 10.05', '9.90 x 10.05']);
  }
});

test("FINRA's best quote counts, and not the market maker's that brought it", async () => {
  const side = (price: number) => big('R', [price, 8], [100, 4], 'MMID');
  const special = cqsMessage(
    'QS',
    'D',
    ['ABC', 11],
    '0R ',
    [9_000_000, 8],
    [100, 4],
    [0, 12],
    '   MMID',
    side(10_000_000),
    side(10_050_000),
    [0, 8],
    ' N0   A',
  );
  expect(await topsOf(cqs(special))).toEqual(['10.00 x 10.05']);
});

test('UQDF halts a symbol and wipes out a venue', async () => {
  const action = (code: string) => uqdfMessage('AH', quote(), ['ABC', 11], code, [0, 18]);
  const files = uqdf(uqdfShort(quote()), action('P'), action('Q'), action('T'), uqdfMessage('CP', quote()));
  expect(await awayOf(files)).toEqual(['10.00 x 10.05', 'halted', 'trading', '- x -']);
});

test('another feed, or an unknown quote, is named', async () => {
  await expect(play(uqdf(big('S', [0, 10], 'O')))).rejects.toThrow(/such as Nasdaq ITCH/);
  await expect(play(uqdf(uqdfMessage('CI', quote()), uqdfMessage('TA', quote())))).rejects.toThrow(/UTDF/);
  await expect(play({ file: pcap([[T, 1, cqsBlock(1, T).fill('T', 3, 4)]]) })).rejects.toThrow(/CTS/);
  expect((await play(cqs(cqsMessage('Q?', 'N')))).warnings).toEqual([expect.stringContaining('type Q? are not known')]);
});

describe('CQS lines', () => {
  const bid = (cents: number, symbol = 'ABC') => cqsShort(quote({ bid: cents * 100, symbol }));

  test('each have their own sequence, whether it counts blocks or messages', async () => {
    for (const step of [1, 2]) {
      const file = pcap([
        [T, 1, cqsBlock(7, T, bid(1), bid(2))],
        [T, 2, cqsBlock(7, T, bid(3, 'XYZ'))],
        [T, 1, cqsBlock(7 + step, T, bid(4))],
        [T, 1, cqsBlock(7 + step, T, cqsMessage('CT', 'S'))],
      ]);
      expect(await summaryOf({ file })).toMatchObject({ records: 4, gaps: 0 });
    }
  });

  test('a block that fails its checksum is taken from the other feed', async () => {
    const [first, second] = [cqsBlock(1, T, bid(1)), cqsBlock(2, T, bid(2))];
    const file = pcap([
      [T, 1, first],
      [T, 1, Buffer.from(second).fill(9, 51, 52)],
      [T, 9, first],
      [T, 9, second],
    ]);
    expect(await topsOf({ file })).toEqual(['0.01 x 10.05', '0.02 x 10.05']);
    expect(await summaryOf({ file })).toMatchObject({ skipped: 1, repeats: 1, gaps: 0 });
  });
});

describe('PITCH', () => {
  const unit = (sequence: number, ...messages) =>
    encodeUnit(
      1,
      sequence,
      messages.map((message) => encodeMessage({ offset: 0, orderId: 1n, side: 'buy', symbol: 'ABC', ...message })),
    );
  const time = { type: 'time', seconds: 37_800 };
  const add = { type: 'add', qty: 300, price: 100_000 };
  const executed = (execId: bigint, qty = 100) => ({ type: 'executed', qty, execId });
  const A = [
    [T, 1, unit(1, time)],
    [T + 2n * MS, 1, unit(3, executed(1n))],
  ];
  const B = [
    [T + 3n * MS, 2, unit(1, time, add)],
    [T + 4n * MS, 2, unit(3, executed(1n))],
  ];

  test.each([
    ['in one file', { file: pcap([...A, ...B]) }],
    ['in two', { a: pcap(A), b: pcap(B) }],
    ['named the other way round', { b: pcap(B), a: pcap(A) }],
    [
      'in the middle of the day',
      {
        file: pcap([
          [T, 1, unit(51, executed(1n))],
          [T + MS, 2, unit(50, add)],
        ]),
      },
    ],
  ])('an Add that A lost and B brings later keeps its trade: %s', async (_, files) => {
    expect(await summaryOf(files)).toMatchObject({ volume: 100, gaps: 0, openOrders: 1, unknownOrders: undefined });
  });

  test('what both feeds lost is a gap, even at the very end', async () => {
    const file = pcap([...A, [T + 5_000n * MS, 1, unit(4, time)], [T + 6_000n * MS, 1, unit(7)]]);
    expect((await play({ file })).gaps).toEqual([
      '2: Unit 1 is missing sequence 2 to 2.',
      '4: Unit 1 is missing sequence 5 to 6.',
    ]);
  });

  test("two venues' units are not taken for A and B", async () => {
    const venue = (address: number, orderId: bigint) => pcap([[T, address, unit(1, time, { ...add, orderId })]]);
    expect(await summaryOf({ byx: venue(1, 1n), edgx: venue(2, 2n) })).toMatchObject({ openOrders: 2 });
  });

  test('a new start is played', async () => {
    const file = pcap([
      [T, 1, unit(1, add, executed(1n))],
      [T + 9_000n * MS, 1, unit(1, executed(2n))],
    ]);
    expect(await summaryOf({ file })).toMatchObject({ volume: 200, gaps: 1 });
  });

  test('a broken trade leaves the totals, and its shares stay off the book', async () => {
    const hidden = { type: 'trade', qty: 7, price: 190_000, execId: 3n };
    const trades = pcap([[T, 1, unit(1, time, add, executed(1n), executed(2n, 50), hidden)]]);
    const breaks = pcap([[T + MS, 1, unit(6, ...[2n, 3n].map((execId) => ({ type: 'trade-break', execId })))]]);
    const ascii = lines(
      'S34200000A00000000000AB000300ABC   0000100000Y',
      'S34200001E00000000000A000100000000000001',
      'S34200002E00000000000A000050000000000002',
      'S34200003P00000000000CB000007ABC   0000190000000000000003',
      'S34200004B000000000002',
      'S34200005B000000000003',
    );
    for (const files of [{ trades, breaks }, { ascii }]) {
      expect(await summaryOf(files)).toMatchObject({
        volume: 100,
        trades: 1,
        brokenTrades: 2,
        symbols: [{ high: '10.0000' }],
      });
      const { player, warnings } = await play(files);
      expect([player.depth('ABC').bids, warnings]).toEqual([[{ price: 100_000, qty: 150 }], []]);
    }
  });
});
