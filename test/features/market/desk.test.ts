import { expect, test } from 'vitest';
import { startHost } from '../../support/host.ts';
import { EXAMPLE_7, order, quote, RETL } from './commands.ts';

const journalOf = ({ journal, venue }) => [...journal.entries(venue.day.id)];

test("a desk command is journalled under the operator's name, and answers with its outcome", async () => {
  const { as, submit, context } = await startHost();
  await submit(...EXAMPLE_7.slice(0, -1));
  const { id, events, resting } = await as('desk')('market.submit', { ...EXAMPLE_7.at(-1), id: undefined });

  expect([id, resting]).toEqual(['desk-6', null]);
  expect(events.filter(({ type }) => type === 'trade').map(({ qty, price }) => [qty, price])).toEqual([
    [100, 100_400],
    [50, 100_250],
  ]);
  expect(journalOf(context).at(-1)).toMatchObject({ source: 'operator:desk', command: { id: 'desk-6' } });
});

test('a made-up id passes over one that is in use, and a rejected duplicate is not shown as resting', async () => {
  const desk = (await startHost()).as('desk');
  await desk('market.submit', order('desk-2', 'buy', 100, '9.00'));
  expect((await desk('market.submit', order(undefined, 'buy', 100, '9.00'))).resting.id).toBe('desk-3');
  expect(await desk('market.submit', order('desk-2', 'buy', 100, '9.00'))).toMatchObject({
    events: [{ type: 'rejected', reason: 'duplicate-id' }],
    resting: null,
  });
});

test.each(['reviewer', 'administrator', 'read-only'])('%s may look but not act', async (username) => {
  const { as, context } = await startHost();
  for (const command of [order('1', 'buy', 100, '10.00'), quote('1.00', '2.00'), { type: 'close' }]) {
    await expect(as(username)('market.submit', command)).rejects.toThrow('This needs the Desk role');
  }
  expect((await as(username)('market.symbols', {})).rows).toEqual([]);
  expect(journalOf(context)).toEqual([]);
});

test('the desk cannot set RMO status or the time', async () => {
  const { as, context } = await startHost();
  await expect(as('desk')('market.submit', RETL)).rejects.toThrow('RMO status is set under Members');
  await as('desk')('market.submit', { ...quote('1.00', '2.00'), time: '2001-01-01T00:00:00Z' });
  expect(journalOf(context).map(({ command }) => command.time.slice(0, 10))).toEqual(['2026-11-20']);
});

test('only RMOs that are approved now are suggested', async () => {
  const { as, submit } = await startHost();
  await submit(RETL, { ...RETL, member: 'GONE' }, { ...RETL, member: 'GONE', status: 'disqualified' });
  expect(await as('desk')('market.approvedRmos')).toEqual(['RETL']);
});

test('a price of 712,345.67 survives the API, the store and a restart', async () => {
  const first = await startHost();
  await first.submit(RETL);
  for (const command of [
    quote('712345.00', '712400.00'),
    order('1', 'buy', 999_999, '712345.67', { rpi: true }),
    order('2', 'sell', 999_998, '712345.00', { retail: 1 }),
  ]) {
    await first.as('desk')('market.submit', command);
  }
  await first.close();

  const desk = (await startHost({ dataDir: first.dataDir })).as('desk');
  const { bids, totals } = await desk('market.book', { symbol: 'ABC' });
  expect(bids).toMatchObject([{ limit: 7_123_456_700, ranked: 7_123_456_700, executable: 7_123_456_700 }]);
  expect(totals).toMatchObject({ last: 7_123_456_700, improvement: '669998.6600' });
  expect((await desk('market.tape', {})).rows).toMatchObject([{ price: 7_123_456_700, improvement: 6_700 }]);
});
