import { describe, expect, test } from 'vitest';
import { audit } from '../../../app/features/investigation/audit/audit.ts';
import { openScratchDb } from '../../../app/features/investigation/input/scratch-db.ts';
import { openFiles } from '../../../app/formats/open.ts';
import { filesSource } from '../../../app/replay/files-source.ts';
import { packagePath } from '../../../app/runtime/paths.ts';
import { formatTime } from '../../../app/runtime/time/instant.ts';
import { jsonLines, lines, play } from '../files.ts';
import { awayOf, summaryOf, topsOf } from './read.ts';
import { at, polygonQuotes, quote, taqNbbo, taqQuotes } from './writers.ts';

const fixture = (name: string) => packagePath('test', 'fixtures', 'market-data', name);
const DAY = 'taq_20260320';

test.each([
  [['taq-nbbo/EQY_US_ALL_NBBO_20260320'], 'taq-nbbo'],
  [['wrds-suffix/quotes.csv'], 'taq'],
  [['dbn-publishers/mbp-1.csv'], 'databento'],
  [['dbn-publishers/venue-a.csv', 'dbn-publishers/venue-b.csv'], 'databento'],
  [['dbn-bbo/bbo-1s.csv'], 'databento'],
  [['dbn-bbo/bbo-1s-raw.csv'], 'databento'],
])('%s quotes ABC 10.00 x 10.05', async (names, format) => {
  const { player, formats, trades } = await play(names.map(fixture));
  expect([player.market.quote('ABC'), formats[0], trades]).toEqual([{ bid: 100_000, ask: 100_500 }, format, []]);
});

test("Polygon's quotes keep their times, so a later one makes no trade-through", async () => {
  const input = await openFiles(['base/fix.log', 'polygon/2026-03-20.csv'].map(fixture));
  expect((await audit(filesSource(input, 'byx-2025'), openScratchDb(''))).summary.findings).toBe(0);
  expect((await play(['base/fix.log', 'polygon/2026-03-20.csv'].map(fixture))).trades).toEqual([[100, 100_020]]);
});

test('a zero price is no quote on that side, in a list and in a session file', async () => {
  const { commands, events } = await play(['base/fix.log', 'zero-bid/quotes.csv'].map(fixture));
  expect(commands.filter(({ type }) => type === 'quote').map(({ bid, ask }) => [bid, ask])).toEqual([
    ['10.00', '10.05'],
    [undefined, '10.03'],
  ]);
  expect(events.findLast(({ type }) => type === 'nbbo')).toMatchObject({ bid: null, ask: 100_300 });
  const sides = ['10.05', '0', '0.0001', '0.00', 0].map((ask) => ({ type: 'quote', symbol: 'ABC', bid: '0.5', ask }));
  expect((await play({ file: jsonLines(...sides) })).commands.map(({ ask }) => ask ?? '-').join()).toBe(
    '10.05,-,0.0001,-,-',
  );
});

describe('Daily TAQ quotes', () => {
  const better = (more) => quote({ venue: 'P', bid: 100_100, ask: 100_400, ...more });

  test.each([
    [{}, '10.01 x 10.04'],
    [{ bidSize: 0 }, '10.00 x 10.04'],
    [{ askSize: '' }, '10.01 x 10.05'],
    [{ condition: 'A' }, '10.01 x 10.05'],
    [{ condition: 'B' }, '10.00 x 10.04'],
    [{ condition: 'F' }, '10.01 x 10.05'],
    [{ condition: 'F', source: 'N' }, '10.00 x 10.05'],
    ...[...'CHILNUWXZ4?'].map((condition) => [{ condition }, '10.00 x 10.05']),
    [{ cancel: 'B' }, '10.00 x 10.05'],
    [{ band: 'A' }, '10.00 x 10.04'],
    [{ status: 'X' }, '10.00 x 10.05'],
  ])("a venue's quote with %j replaces its last and leaves %s", async (more, top) => {
    const files = { [DAY]: taqQuotes([quote(), better({ bid: 100_200, ask: 100_300 }), better(more)]) };
    expect([(await topsOf(files)).at(-1), (await awayOf(files)).at(-1)]).toEqual([top, top]);
    expect((await summaryOf(files)).unprotectedQuotes).toBe(top === '10.01 x 10.04' ? undefined : 1);
  });

  test('a price band is no quote, and a halt lasts until it is lifted or its venue quotes again', async () => {
    const halt = quote({ status: 'M', bid: 0, ask: 0, condition: '' });
    const band = quote({ status: '0', bid: 95_000, bidSize: 0, ask: 105_000, askSize: 0, condition: '' });
    const file = taqQuotes([quote(), band, halt, { ...halt, status: 'T' }, halt, quote()]);
    expect(await awayOf({ [DAY]: file })).toEqual([
      '10.00 x 10.05',
      'halted',
      '- x -',
      'trading',
      'halted',
      'trading',
      '10.00 x 10.05',
    ]);
  });

  test("the venue's own quote is away only where the files' orders do not make it up", async () => {
    const order = (id: string, clock: string, side: string, price: string, qty = 100) => {
      return { type: 'order', time: formatTime(at(clock)), id, member: id, symbol: 'ABC', side, qty, price };
    };
    const orders = jsonLines(
      order('a', '10:29:00', 'sell', '10.03'),
      order('b', '10:29:00', 'sell', '10.04'),
      order('c', '10:31:00', 'buy', '10.04', 200),
    );
    const files = { orders, [DAY]: taqQuotes([quote(), quote({ venue: 'Y', bid: 100_100, ask: 100_300 })]) };
    const { commands, trades } = await play(files);
    expect(commands.findLast(({ type }) => type === 'quote')).toMatchObject({ bid: '10.01', ask: '10.05' });
    expect(trades).toHaveLength(2);
    expect((await play(files, { rulebook: 'edgx-2026' })).trades).toHaveLength(1);
  });

  test('beside the NBBO file, they do not double its sizes', async () => {
    const { player } = await play({ [DAY]: taqQuotes([quote()]), nbbo_20260320: taqNbbo([quote()]) });
    expect(player.depth('ABC')).toEqual({ bids: [{ price: 100_000, qty: 100 }], asks: [{ price: 100_500, qty: 100 }] });
  });

  test("a quote that is the whole NBBO outdates WRDS's NBBO file, which omits it", async () => {
    const nbbo = lines(
      'date,time_m,sym_root,best_bid,best_bidsiz,best_ask,best_asksiz',
      '20240320,9:30:00.1,ABC,10.02,1,10.03,1',
    );
    const quotes = lines(
      'date,time_m,ex,sym_root,bid,bidsiz,ask,asksiz,natbbo_ind,qu_source',
      '20240320,9:30:01,Q,ABC,10,1,10.05,1,4,N',
    );
    expect(await topsOf({ nbbo, quotes })).toEqual(['10.02 x 10.03', '10.00 x 10.05']);
    expect(await awayOf({ nbbo, quotes })).toEqual(['10.02 x 10.03', '10.00 x 10.05']);
  });

  test("WRDS's complete NBBO has sizes in shares, and nanoseconds apart", async () => {
    const file = lines(
      'DATE,TIME_M,TIME_M_NANO,SYM_ROOT,SYM_SUFFIX,BEST_BID,BEST_BIDSIZESHARES,BEST_ASK,BEST_ASKSIZESHARES',
      '20MAR2024,9:30:00.000001,7,BRK,B,400,200,,',
    );
    const { player, records } = await play({ file });
    expect(player.depth('BRK.B')).toEqual({ bids: [{ price: 4_000_000, qty: 200 }], asks: [] });
    expect(formatTime(records[0].time)).toBe('2024-03-20T09:30:00.000001007-04:00');
  });
});

test("Polygon's conditions leave sides unprotected", async () => {
  const file = polygonQuotes(['1,81', '3', '20', '1', '35', '15'].map((codes) => quote({ codes })));
  expect(await topsOf({ file })).toEqual(['10.00 x 10.05', '10.00 x -', '- x -', '10.00 x 10.05', '- x -']);
});

test('a symbol that looks like a slip, and a size with no price, are warnings', async () => {
  const { warnings } = await play({ file: polygonQuotes([quote({ symbol: 'ABC.' })]).replace('10.0500', '') });
  expect(warnings.join()).toMatch(/"ABC." is an unusual symbol.*a size and no price/);
});

describe('trades', () => {
  // Stands; corrected from 900 at 19 to 20 at 10.01; cancelled; an error.
  const TRADES = [
    [0, 100, 10],
    [1, 20, 10.01],
    [12, 900, 19],
    [8, 300, 11],
    [10, 300, 11],
    [7, 400, 9],
    [11, 400, 9],
  ];
  const taq = lines(
    'Time|Exchange|Symbol|Sale Condition|Trade Volume|Trade Price|Trade Correction Indicator',
    ...TRADES.map(([code, qty, price]) => `103000000000000|N|BRK B|@|${qty}|${price}|${String(code).padStart(2, '0')}`),
  );
  const wrds = lines(
    'DATE,TIME_M,EX,SYM_ROOT,SYM_SUFFIX,TR_SCOND,SIZE,PRICE,TR_CORR',
    ...TRADES.map(([code, qty, price]) => `2026-03-20,10:30:00.0,N,BRK,B,@,${qty},${price},${code}`),
  );
  const polygon = (trades) =>
    lines(
      'ticker,conditions,correction,exchange,id,participant_timestamp,price,sequence_number,sip_timestamp,size,tape',
      ...trades.map(([code, qty, price]) => `BRK.B,"12,37",${code},4,1,1,${price},1,${at('10:30:00')},${qty},1`),
    );

  test.each(Object.entries({ taq, wrds, polygon: polygon(TRADES) }))(
    'broken ones leave the totals of %s',
    async (_, file) => {
      expect(await summaryOf({ file })).toMatchObject({
        volume: 120,
        trades: 2,
        brokenTrades: 3,
        symbols: [{ symbol: 'BRK.B', low: '10.0000', high: '10.0100', last: '10.0100' }],
      });
    },
  );

  test('the same trades from two sources count once', async () => {
    expect(await summaryOf({ [DAY]: taq, wrds })).toMatchObject({ volume: 120, repeats: 5 });
  });

  test('what is dropped or in doubt is counted and shown', async () => {
    const { trades, warnings, input } = await play({
      file: polygon([
        [0, 0.5, 10],
        [0, '2.000000', 10.123456],
        [10, 1, 1],
      ]),
    });
    expect([trades, input.counts()]).toEqual([[[2, 101_234]], { skipped: 1 }]);
    expect(warnings.join()).toMatch(/fraction of a share.*no whole share.*finer than.*does not mark as cancelled: 1/);
    await expect(play({ file: polygon([[5, 1, 1]]) })).rejects.toThrow(/line 2: correction "5"/);
  });
});

describe('a list of quotes', () => {
  const list = (header: string, ...rows: string[]) => ({ file: lines(`symbol,bid,ask,${header}`, ...rows) });

  test('uses its suffix, venue, condition and sizes', async () => {
    const rows = [
      'BC,10,10.05,,N,R,1',
      'BC,24,25,PRC,N,R,1',
      'BC,9,10.04,,P,R,1',
      'BC,10.01,10.03,,Z,N,1',
      'BC,10.02,10.03,,Z,R,0',
    ];
    const { commands } = await play(list('suffix,exchange,condition,bid size', ...rows));
    expect(commands.map(({ symbol, bid, ask }) => `${symbol} ${bid} ${ask}`)).toEqual([
      'BC 10 10.05',
      'BC-C 24 25',
      'BC 10 10.04',
      'BC 10 10.04',
      'BC 10 10.03',
    ]);
  });

  test('refuses a price that the engine would reject', async () => {
    await expect(play(list('note', 'ABC,-1,10,'))).rejects.toThrow('bid "-1" is negative');
    await expect(play(list('note', 'ABC,1,10.00001,'))).rejects.toThrow('finer than');
  });
});

test.each([
  ['symbol,bid,ask,capture_ts_time', /"capture_ts_time" seems to give a time/],
  ['time,symbol,bid,ask,publisher', /"publisher" seems to give a venue/],
  ['time,symbol,bid,ask,is_cancelled', /"is_cancelled" seems to give a correction/],
  ['SYMBOL,DATE,TIME,BID,OFR,BIDSIZ,OFRSIZ,MODE,EX', /"MODE" seems to give a condition/],
  ['DATE,TIME_M,SYM_ROOT,BID,BIDSIZ,ASK,ASKSIZ', /no column names the venue/],
  ['when,bid_px,bid_sz,ask_px,ask_sz', /"when" seems to give a time/],
  ['ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume', /Databento's, but its schema/],
  ['ticker,volume,open,close,high,low,window_start', /Polygon's aggregates/],
])('a table headed %s is refused by name', async (header, message) => {
  await expect(play({ file: lines(header, header.replace(/[^,]+/g, '1')) })).rejects.toThrow(message);
});

describe('gaps in time', () => {
  const gapsOf = async (day: string, ...clocks: string[]) =>
    (await play({ file: lines('time,symbol,bid,ask', ...clocks.map((clock) => `${day} ${clock},ABC,10,11`)) })).gaps;
  const AFTERNOON = ['12:59:57', '12:59:58', '12:59:59', '16:30:00'];

  test('a silence is none once the market has closed early, or on a holiday', async () => {
    expect(await gapsOf('2026-11-27', ...AFTERNOON)).toEqual([]);
    expect(await gapsOf('2026-11-26', ...AFTERNOON)).toEqual([]);
    expect(await gapsOf('2026-11-25', ...AFTERNOON)).toHaveLength(1);
    expect(await gapsOf('2026-11-27', '11:00:00', '11:00:01', '11:00:02', '16:30:00')).toHaveLength(1);
  });

  test("November's repeated hour is read in order", async () => {
    const clocks = ['01:30:00', '01:59:59', '01:00:01', '01:45:00', '01:59:59.5', '02:00:00'];
    expect(await gapsOf('2026-11-01', ...clocks)).toEqual([]);
    expect(await gapsOf('2026-11-08', ...clocks)).toHaveLength(1);
  });
});
