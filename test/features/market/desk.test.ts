import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, eventFields } from '../../../app/formats/session/write.ts';
import { runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';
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

test('however a command is spelled, a replay of the journal gives the live events', async () => {
  const { as, context } = await startHost();
  const symbols = [
    'XYZ',
    'xyz',
    ' x\u200Byz ',
    'ＸＹＺ',
    'BRK B',
    'brk/b',
    'BRK.B',
    'BCpC',
    'bcpc',
    'BC-C',
    'aig ws',
    'ß',
  ];
  const names = ['a', ' a', 'a\uFEFF', 'e\u0301', 'é', '007', '7', '1e3', "'=a", '=a', 'null'];
  const prices = ['10', '10.', '010.0', '10.000', '.5', '0.50', '10.00001', '-0'];
  const sizes = [100, 100, 300, 100.5, 1e21, -1, 0];
  for (let at = 0; at < 300; at++) {
    const [symbol, id, price] = [symbols, names, prices].map((list) => list[at % list.length]);
    const member = names[(3 * at) % names.length];
    const side = at % 5 < 3 ? 'buy' : 'sell';
    const others = [
      { type: 'cancel', id },
      { type: 'cancel-all', ids: [id] },
      { type: 'member', member, maxQty: 200 },
    ];
    await as('desk')('market.submit', others[at % 13] ?? order(id, side, sizes[at % 7], price, { symbol, member }));
  }
  await expect(as('desk')('market.submit', order(' ', 'buy', 100, '10'))).rejects.toThrow('"id"');

  const entries = journalOf(context);
  const file = join(scratchFolder(), 'day.jsonl');
  writeFileSync(file, entries.map(({ command }) => commandLine(command)).join('\n'));
  const live = entries.flatMap(({ events }) => events.map((event) => eventFields(event)));
  const { stdout, stderr } = runCli('replay', file, '--format', 'jsonl');
  expect(live.filter(({ type }) => type === 'trade').length).toBeGreaterThan(3);
  expect(stdout, stderr).not.toBe('');
  const untimed = ({ time, ...event }) => event;
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => untimed(JSON.parse(line))),
  ).toEqual(live.map(untimed));
});

test('every spelling reaches one book, even one that an earlier version began under another', async () => {
  const first = await startHost();
  await first.submit(order('old', 'sell', 100, '25.00', { symbol: 'BC.PRC' }));
  await first.close();
  const desk = (await startHost({ dataDir: first.dataDir })).as('desk');
  const tradesOf = async (id: string, side: string, symbol: string) =>
    (await desk('market.submit', order(id, side, 100, '25.00', { symbol }))).events.filter(
      ({ type }) => type === 'trade',
    );
  expect(await tradesOf('a', 'buy', 'BCPC')).toEqual([]);
  expect(await tradesOf('b', 'buy', 'BCpC')).toMatchObject([{ symbol: 'BC.PRC', maker: 'old' }]);
  expect(await tradesOf('c', 'sell', 'bcpc')).toMatchObject([{ symbol: 'BCPC', maker: 'a' }]);
  expect(await desk('market.tape', { symbol: 'BC PRC' })).toEqual(await desk('market.tape', { symbol: 'BC.PRC' }));
});
