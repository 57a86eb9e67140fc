import { expect, test } from 'vitest';
import { BOOK_DEPTH, shareOfDay } from '../../../app/features/market/vocabulary.ts';
import { startHost } from '../../support/host.ts';
import { EXAMPLE_7, order, quote } from './commands.ts';

test('a symbol shows its NBBO, RLI, volume and improvement', async () => {
  const { as, submit } = await startHost();
  await submit(...EXAMPLE_7, order('5', 'sell', 30, '10.00'));
  expect((await as('desk')('market.symbols', {})).rows).toMatchObject([
    {
      symbol: 'ABC',
      bid: 100_000,
      ask: 100_500,
      last: 100_200,
      volume: 180,
      retailVolume: 150,
      improvement: '5.2500',
      buy: { isOn: true },
      sell: { isOn: false, sinceMs: null },
    },
  ]);
});

test('only changed symbols are sent again, and a rejected command makes no symbol', async () => {
  const { as, submit } = await startHost();
  const symbols = (seen) => as('desk')('market.symbols', { seen });
  await submit(quote('1.00', '1.01', 'AAA'), quote('2.00', '2.01', 'BBB'));
  const { cursor } = await symbols();
  expect((await symbols(cursor)).rows).toEqual([]);

  await submit(quote('2.01', '2.02', 'BBB'), order('1', 'buy', 0, '1.00', { symbol: 'TYPO' }));
  expect((await symbols(cursor)).rows).toMatchObject([{ symbol: 'BBB', bid: 20_100 }]);
});

test('a wide market comes in pages, and its busiest symbol is neither starved nor left stale', async () => {
  const { as, submit } = await startHost();
  const requote = (ask) => submit(...Array.from({ length: 1_250 }, (_, at) => quote('1.00', ask, `S${1_249 - at}`)));
  const asks = new Map();
  let seen: unknown;
  const nextPage = async () => {
    const { rows, cursor, hasMore } = await as('desk')('market.symbols', { seen });
    for (const { symbol, ask } of rows) asks.set(symbol, ask);
    seen = cursor;
    return hasMore;
  };
  for (const ask of ['1.01', '1.02', '1.03']) {
    await requote(ask);
    expect(await nextPage()).toBe(true);
  }
  expect(asks.size).toBe(1_250);

  while (await nextPage());
  expect(new Set(asks.values())).toEqual(new Set([10_300]));
});

test('a book is bounded, and is sent again only when it has changed', async () => {
  const { as, submit } = await startHost();
  const book = (seen) => as('desk')('market.book', { symbol: 'ABC', seen });
  expect(await book()).toBeNull();
  await submit(...Array.from({ length: BOOK_DEPTH + 1 }, (_, at) => order(`${at}`, 'buy', 100, '10.00')));
  const { bids, cursor } = await book();
  expect(bids).toHaveLength(BOOK_DEPTH);

  await submit(quote('1.00', '1.01', 'OTHER'));
  expect(await book(cursor)).toBe('unchanged');
  await submit(quote('9.00', undefined));
  expect((await book(cursor)).away).toEqual({ bid: 90_000, ask: null });
});

test("each side's share of the day runs from the first quote until the close", async () => {
  const { as, submit, setTime } = await startHost({ time: '2026-11-20T08:00:00-05:00' });
  const at = (time, ...commands) => {
    setTime(`2026-11-20T${time}:00-05:00`);
    return submit(...commands);
  };
  const shares = async () => {
    const { rows, hours } = await as('desk')('market.symbols', {});
    return [shareOfDay(rows[0].buy, hours), shareOfDay(rows[0].sell, hours)];
  };
  await at('10:00', quote('10.00', '10.05'));
  await at('11:00', order('1', 'buy', 100, '10.001', { rpi: true }));
  await at('12:00', order('2', 'sell', 100, '10.049', { rpi: true }));
  await at('13:00', quote('10.01', '10.05'));
  await at('14:00');
  expect(await shares()).toEqual([2 / 4, 2 / 4]);

  await at('15:00', { type: 'close' });
  await at('20:00');
  expect(await shares()).toEqual([2 / 5, 3 / 5]);
});
