import { describe, expect, test } from 'vitest';
import { jsonLines, lines, play } from '../files.ts';
import { awayOf, summaryOf, topsOf } from './read.ts';
import { at, databentoCsv, databentoJson, dbn, dbnQuote, dbnQuotes, dbnRecord, quote } from './writers.ts';

const ABC = [['ABC', 0]];
const trade = quote({ action: 'T', price: 100_200, size: 30, received: at('10:30:01') });

describe('DBN', () => {
  test.each([
    ['trades', 0x00, 0, 30],
    ['mbp-1', 0x01, 1, 30],
    ['mbp-10', 0x0a, 10, 30],
    ['cmbp-1', 0xb1, 1, 30],
    ['tcbbo', 0xc2, 1, 30],
    ['cbbo-1s', 0xc0, 1, 0],
    ['cbbo-1m', 0xc1, 1, 0],
    ['bbo-1s', 0xc3, 1, 0],
    ['bbo-1m', 0xc4, 1, 0],
  ])('%s gives its quote, and a trade unless it is a sample', async (_, rtype, levels, volume) => {
    for (const version of [1, 2, 3]) {
      const { player, trades, records } = await play({ file: dbn(version, ABC, [dbnQuote(trade, 0, rtype, levels)]) });
      expect(player.market.quote('ABC')).toEqual(levels ? { bid: 100_000, ask: 100_500 } : { bid: null, ask: null });
      expect([trades, records[0].time]).toEqual(volume ? [[[30, 100_200]], trade.time] : [[], trade.received]);
    }
  });

  test("an instrument is the day's symbol, or the one that a live feed names", async () => {
    const days = [
      ['ABC', 5, 20260319, 20260320],
      ['XYZ', 5],
    ];
    const records = [dbnQuote(quote({ time: at('10:00:00', '2026-03-19') }), 5), dbnQuote(quote(), 5)];
    expect((await play({ file: dbn(2, days, records) })).player.symbols()).toEqual(['ABC', 'XYZ']);
    for (const [version, fields] of [
      [
        1,
        [
          ['ALL', 22, '\0'],
          ['BRK B', 22, '\0'],
          [0, 20],
        ],
      ],
      [
        3,
        [
          [1, 1],
          ['ALL', 71, '\0'],
          [1, 1],
          ['BRK B', 71, '\0'],
          [0, 16],
        ],
      ],
    ]) {
      const file = dbn(version, [], [dbnRecord(0x16, quote(), 5, ...fields), records[1]]);
      expect((await play({ file })).player.symbols()).toEqual(['BRK.B']);
    }
  });

  test('--symbol never stands for two instruments', async () => {
    const file = dbn(3, [], [dbnQuote(quote(), 1), dbnQuote(quote(), 2)]);
    await expect(play({ file }, { symbol: 'ABC' })).rejects.toThrow(/several instruments and no symbols/);
    expect((await play({ file })).warnings).toEqual([expect.stringContaining('instrument_id stands for one')]);
  });

  test('what is not read is named, and what is cut short is a gap', async () => {
    const bar = dbnRecord(0x21, quote(), 0, [0, 40]);
    await expect(play({ file: dbn(3, ABC, [bar]) })).rejects.toThrow(/only ohlcv records/);
    await expect(play({ file: dbn(4, ABC, []) })).rejects.toThrow(/DBN version 4/);
    await expect(play({ file: Buffer.from('DBN\x03\xff\xff\xff\xff', 'latin1') })).rejects.toThrow(/limit of 256 MiB/);
    const { gaps, input } = await play({ file: dbn(3, ABC, [bar, dbnQuote(trade), dbnQuote(trade)]).subarray(0, -9) });
    expect([gaps, input.counts()]).toEqual([['3: The file ends in the middle of a record.'], { skipped: 1 }]);
  });
});

test('a halt halts the symbol in each encoding, and being closed does not', async () => {
  const statuses = [
    [1, 1],
    [7, 1],
    [9, 50],
    [3, 50],
    [7, 0],
    [12, 1],
    [15, 1],
  ];
  const { time } = quote();
  const files = [
    dbn(
      3,
      ABC,
      statuses.map(([action, reason]) => dbnRecord(0x12, quote(), 0, [time, 8], [action, 2], [reason, 2], [0, 12])),
    ),
    lines('ts_event,action,reason,symbol', ...statuses.map((status) => `${time},${status},ABC`)),
    jsonLines(...statuses.map(([action, reason]) => ({ hd: { ts_event: `${time}` }, action, reason, symbol: 'ABC' }))),
  ];
  for (const file of files) expect(await awayOf({ file })).toEqual(['halted', 'trading']);
});

test('JSON keeps every digit of a time that is a bare number', async () => {
  const time = at('10:30:00.000000001');
  const { records } = await play({ file: databentoJson([quote({ time })]).replaceAll(`"${time}"`, `${time}`) });
  expect(records[0].time).toBe(time);
});

test('a trade that is in two schemas counts once, and two like trades in one count twice', async () => {
  const files = {
    quotes: databentoCsv([trade, trade]),
    trades: dbn(
      3,
      ABC,
      [0, 0].map(() => dbnQuote(trade, 0, 0, 0)),
    ),
  };
  expect(await summaryOf(files)).toMatchObject({ volume: 60, repeats: 2 });
});

describe('orders of several publishers', () => {
  const mbo = (...rows: string[]) => ({
    file: lines(
      'ts_event,symbol,publisher_id,action,side,price,size,order_id,flags',
      ...rows.map((row) => `${at('10:30:00')},ABC,${row}`),
    ),
  });

  test('have their own ids, and are cleared apart', async () => {
    const files = mbo(
      '1,A,B,10.00,100,7,0',
      '2,A,B,10.01,100,7,0',
      '2,C,B,10.01,100,7,0',
      '2,A,B,10.02,100,8,0',
      '2,R,N,,0,0,0',
    );
    const tops = ['10.00', '10.01', '10.00', '10.02', '10.00'].map((bid) => `${bid} x -`);
    expect([await topsOf(files), await awayOf(files)]).toEqual([tops, tops]);
  });

  test('replace each other in a feed of best quotes', async () => {
    expect(await topsOf(mbo('1,A,B,10.01,100,0,64', '1,A,B,10.00,100,0,64', '1,A,B,,0,0,64'))).toEqual([
      '10.01 x -',
      '10.00 x -',
      '- x -',
    ]);
  });

  test('are protected where one venue sums to a round lot', async () => {
    const files = mbo(
      '1,A,B,10.03,60,1,0',
      '2,A,B,10.03,60,1,0',
      '1,A,B,10.00,100,2,0',
      '1,A,B,10.02,40,3,0',
      '1,A,A,300.00,40,4,0',
    );
    expect(await awayOf(files)).toEqual(['10.00 x -', '10.02 x -']);
  });
});

test("an odd lot at the top is no venue's protected quote", async () => {
  const odd = quote({ bid: 100_200, bidSize: 5 });
  expect(await awayOf({ file: dbnQuotes([quote(), odd, { ...odd, venue: 'P' }]) })).toEqual(['10.00 x 10.05']);
  const dear = (bid: number, bidSize: number) => quote({ bid, bidSize, ask: 0 });
  expect(await awayOf({ file: dbnQuotes([dear(3_000_000, 100), dear(3_000_100, 40)]) })).toEqual([
    '300.00 x -',
    '300.01 x -',
  ]);
  const { warnings } = await play({
    file: dbnQuotes([odd]),
    orders: jsonLines({ type: 'close', time: '2026-03-20T20:00:00Z' }),
  });
  expect(warnings).toEqual([expect.stringContaining('The odd lot stands in')]);
});
