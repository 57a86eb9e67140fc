import { describe, expect, test } from 'vitest';
import { readQuotes } from '../../app/formats/quotes.ts';
import { Player } from '../../app/replay/core/player.ts';
import { formatTime } from '../../app/runtime/time/instant.ts';
import { RULEBOOKS } from '../../engine/index.ts';
import { jsonLines, lines, play, saved } from './files.ts';

const levels = (...pairs: number[][]) => pairs.map(([price, qty]) => ({ price, qty }));

describe('Databento', () => {
  const mbo = (time: string, price: (dollars: string) => string) =>
    lines(
      'ts_event,action,side,price,size,order_id,flags,symbol',
      ...[
        ['A,B', '10.00', '100,1,0,ABC'],
        ['A,B', '10.00', '200,2,0,ABC'],
        ['A,B', '9.99', '300,1,0,XYZ'],
        ['M,B', '10.00', '150,1,0,ABC'],
        ['T,A', '10.00', '50,0,0,ABC'],
        ['F,B', '10.00', '50,2,0,ABC'],
        ['C,B', '10.00', '50,2,4,ABC'],
        ['R,N', '', '0,0,0,XYZ'],
      ].map(([action, dollars, rest]) => `${time},${action},${price(dollars)},${rest}`),
    );

  test.each([
    mbo('2026-03-20T14:00:00.000000001Z', (dollars) => dollars),
    mbo('1774015200000000001', (dollars) => (dollars ? `${dollars.replace('.', '')}0000000` : '9223372036854775807')),
  ])('orders build the book, and a trade counts once (%#)', async (file) => {
    const { player, trades, gaps, records } = await play({ file });
    expect(player.market.orders('ABC').bids.map(({ id, qty }) => [id, qty])).toEqual([
      ['2', 150],
      ['1', 150],
    ]);
    expect(player.depth('ABC').bids).toEqual(levels([100_000, 300]));
    expect(player.depth('XYZ').bids).toEqual([]);
    expect(trades).toEqual([[50, 100_000]]);
    expect(gaps).toEqual(['8: Databento flags a gap in the feed here.']);
    expect(formatTime(records[0].time)).toBe('2026-03-20T10:00:00.000000001-04:00');
  });

  test('a snapshot taken anywhere changes no later event', async () => {
    const { records, events, player: whole } = await play({ file: mbo('2026-03-20T14:00:00Z', (dollars) => dollars) });
    let player = new Player('market-data', RULEBOOKS['byx-2025']);
    const again = records.flatMap((record) => {
      player = Player.restore(JSON.parse(JSON.stringify(player.snapshot())));
      return player.apply(record);
    });
    expect(again).toEqual(events);
    expect(player.market.orders('ABC')).toEqual(whole.market.orders('ABC'));
  });
});

describe('LOBSTER', () => {
  const MESSAGES = lines(
    '34200.5,1,11,100,100000,1',
    '34201.000000001,4,7,30,100500,-1',
    '34202,5,0,5,100200,1',
    '34203,7,0,0,-1,-1',
  );
  const BOOK = lines(
    ...[30, 0, 0, 0].map((size) => `${size ? 100500 : 9999999999},${size},100000,100,9999999999,0,99900,400`),
  );
  const [message, orderbook] = ['message', 'orderbook'].map((half) => `ABC_2026-03-20_34200000_57600000_${half}_2.csv`);
  const HEADED = {
    [message]: `Time,Type,Order ID,Size,Price,Direction\n${MESSAGES}`,
    [orderbook]: `ask_price_1,ask_size_1,bid_price_1,bid_size_1,ask_price_2,ask_size_2,bid_price_2,bid_size_2\n${BOOK}`,
  };

  test.each([{ [message]: MESSAGES, [orderbook]: BOOK }, HEADED])('either file finds the other (%#)', async (files) => {
    const paths = saved(files);
    for (const opened of [[paths[0]], [paths[1]], paths]) {
      const { player, trades, records, warnings } = await play(opened);
      expect(player.depth('ABC')).toEqual({ bids: levels([100_000, 100], [99_900, 400]), asks: [] });
      expect(player.market.status('ABC')).toBe('halted');
      expect(trades).toEqual([
        [30, 100_500],
        [5, 100_200],
      ]);
      expect(formatTime(records[1].time)).toBe('2026-03-20T09:30:01.000000001-04:00');
      expect(warnings).toEqual([]);
    }
  });

  test('messages alone give every trade, and a warning about the book', async () => {
    const { trades, warnings, player } = await play({ 'data.csv': MESSAGES }, { symbol: 'XYZ' });
    expect(trades).toHaveLength(2);
    expect(player.depth('XYZ').bids).toEqual(levels([100_000, 100]));
    expect(warnings).toEqual([expect.stringContaining('no orderbook file')]);
  });

  test('with no header, a faulty first row is refused and not taken for a title', async () => {
    await expect(play({ file: `Export\n${MESSAGES.replace('34200.5', 'n/a')}` })).rejects.toThrow(/line 2: time "n.a"/);
  });

  test('files of unequal length are not paired', async () => {
    await expect(play({ [message]: MESSAGES, [orderbook]: BOOK + BOOK })).rejects.toThrow(/has more rows than/);
  });

  test('a book file gives each change of the quote', async () => {
    const quotes = (await Array.fromAsync(readQuotes(saved(HEADED)[1]))).flat();
    expect(quotes.map(({ command }) => [command.symbol, command.bid, command.ask])).toEqual([
      ['ABC', '10.00', '10.05'],
      ['ABC', '10.00', undefined],
    ]);
  });
});

describe('Daily TAQ', () => {
  const TAQ = lines(
    'Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Retail_Interest_Indicator',
    '093000000000001|P|ABC|10|1|10.06|2|',
    '93002000000000|Y|ABC|10|3|10.05|1|A',
    '093004000000000|Y|ABC|0|0|0|0| ',
    '093001000000000|P|XYZ|5|1|0|0|',
    'END|20240320|5|||||',
  );

  test('the best across venues is the quote, and symbols are played in time order', async () => {
    const { events, records, player, gaps } = await play({ SPLITS_20240320: TAQ });
    expect(records.filter(({ kind }) => kind === 'market').map(({ line }) => line)).toEqual([2, 5, 3, 4]);
    expect(events.filter(({ type }) => type === 'nbbo').map(({ ask }) => ask)).toEqual([
      100_600,
      null,
      100_500,
      100_600,
    ]);
    expect(player.depth('ABC')).toEqual({ bids: levels([100_000, 100]), asks: levels([100_600, 200]) });
    expect(gaps).toEqual([expect.stringContaining('counts 5 quotes, and it holds 4')]);
  });

  test('beside orders it gives their quotes and the recorded RLI, and takes their day', async () => {
    const order = {
      type: 'order',
      time: '2024-03-20T09:30:02-04:00',
      id: '1',
      member: 'A',
      symbol: 'ABC',
      side: 'buy',
      qty: 100,
      peg: 'midpoint',
    };
    const { commands, recorded, warnings } = await play({ orders: jsonLines(order), quotes: TAQ });
    expect(commands.map(({ type, ask }) => ask ?? type)).toEqual(['10.06', 'quote', '10.05', 'order', '10.06']);
    expect(recorded.map(({ side, venue }) => `${venue} ${side}`)).toEqual(['BYX buy', 'BYX none']);
    expect(warnings).toEqual(['quotes: it has no date, and is presumed to be of 2024-03-20.']);
  });
});

test('a long silence and a step back in time are gaps', async () => {
  const times = ['10:00:00', '10:00:01', '10:00:02', '11:00:02', '11:00:01.5', '10:30:00'];
  const file = lines('time,symbol,bid,ask', ...times.map((time) => `2026-03-20T${time}-04:00,ABC,10,11`));
  expect((await play({ file })).gaps).toEqual([
    expect.stringMatching(/^5: There is no record for 60 minutes/),
    expect.stringMatching(/^7: Time runs backwards/),
  ]);
});
