import { expect, test } from 'vitest';
import { openDatabase } from '../../../app/store/database.ts';
import { startHost } from '../../support/host.ts';
import { EXAMPLE_7, order, quote } from './commands.ts';

const cross = (qty, symbol = 'ABC') => [
  order('b', 'buy', qty, '5.00', { symbol }),
  order('s', 'sell', qty, '5.00', { symbol }),
];
const sizes = ({ rows }) => rows.map(({ qty }) => qty);

const screensOf = ({ as }) =>
  Promise.all([
    as('desk')('market.symbols', {}),
    as('desk')('market.tape', {}),
    as('desk')('market.rliHistory', { symbol: 'ABC' }),
  ]);

test('the tape is newest first, by symbol or for all, and sends only what is new', async () => {
  const { as, submit } = await startHost();
  const tape = (input) => as('desk')('market.tape', input);
  await submit(...EXAMPLE_7, ...cross(7, 'XYZ'));
  const { dayId, seq, rows } = await tape({});
  expect(sizes({ rows })).toEqual([7, 50, 100]);
  expect(new Set(rows.map(({ key }) => key)).size).toBe(3);
  expect(sizes(await tape({ symbol: 'ABC' }))).toEqual([50, 100]);
  expect(sizes(await tape({ limit: 2 }))).toEqual([7, 50]);

  await submit(...cross(8, 'XYZ'));
  expect(sizes(await tape({ seen: { dayId, seq } }))).toEqual([8]);
  await expect(tape({ limit: 5_001 })).rejects.toThrow('limit');
});

test('RLI history gives each change with its cause', async () => {
  const { as, submit } = await startHost();
  await submit(...EXAMPLE_7, quote('10.01', '10.05'));
  expect((await as('desk')('market.rliHistory', { symbol: 'ABC' })).rows).toMatchObject([
    { side: 'none', cause: { type: 'quote', bid: '10.01' } },
    { side: 'buy', cause: { type: 'order', id: '3' }, traded: false },
  ]);
});

test('the tape runs on across checkpoints', async () => {
  let host = await startHost();
  for (const qty of [1, 3, 5]) {
    await host.close();
    host = await startHost({ dataDir: host.dataDir });
    await host.submit(...cross(qty), ...cross(qty + 1));
  }
  const tape = async (input) => sizes(await host.as('desk')('market.tape', input));
  expect(await tape({})).toEqual([6, 5, 4, 3, 2, 1]);
  expect(await tape({ limit: 3 })).toEqual([6, 5, 4]);
  expect(await tape({ seen: { dayId: 1, seq: 2 } })).toEqual([6, 5, 4, 3, 2]);
});

test.each([
  ['from its checkpoint', ''],
  ['from the journal, when there is no checkpoint', 'DELETE FROM market_checkpoint; DELETE FROM market_index'],
  ['with no row twice, when the index was saved but not its checkpoint', 'DELETE FROM market_checkpoint'],
  [
    'from the journal, when the checkpoint is in the first layout',
    `UPDATE market_checkpoint SET state = '{"openedMs":0,"closedMs":null,"tallies":[]}'`,
  ],
])('a restart brings back totals, tape and RLI history %s', async (_, sql) => {
  const first = await startHost();
  await first.submit(...EXAMPLE_7);
  const before = await screensOf(first);
  await first.close();
  openDatabase(first.dataDir).exec(sql).close();
  expect(await screensOf(await startHost({ dataDir: first.dataDir }))).toEqual(before);
});

test('a long day is checkpointed as it goes, so that a crash rereads only its end', async () => {
  const { submit, context } = await startHost();
  await submit(...Array.from({ length: 50_000 }, () => quote('1.00', '1.01')));
  await expect.poll(() => context.db.prepare('SELECT seq FROM market_checkpoint').pluck().all()).toEqual([50_000]);
});

test('a long journal is caught up with in slices, while orders go on', async () => {
  const first = await startHost();
  await first.submit(...Array.from({ length: 2_000 }, () => cross(1)).flat());
  await first.close();
  openDatabase(first.dataDir).exec('DELETE FROM market_checkpoint').close();
  const { as, submit } = await startHost({ dataDir: first.dataDir });
  await submit(...cross(5));
  expect((await as('desk')('market.symbols', {})).rows).toMatchObject([{ volume: 2_005 }]);
  expect(sizes(await as('desk')('market.tape', { limit: 5_000 }))).toEqual([5, ...Array(2_000).fill(1)]);
});

test('work that is undone leaves no trace', async () => {
  const host = await startHost();
  const undone = host.context.venue.transact(({ submit }) => {
    for (const command of EXAMPLE_7) submit(command, 'test');
    throw new Error('Undone');
  });
  await expect(undone).rejects.toThrow('Undone');
  expect((await screensOf(host)).map(({ rows }) => rows)).toEqual([[], [], []]);
});

test('a new trading day starts afresh, whatever a screen had seen', async () => {
  const host = await startHost();
  await host.submit(...EXAMPLE_7);
  const [{ cursor }, { dayId, seq }] = await screensOf(host);
  host.setTime('2026-11-21T00:00:01-05:00');
  await host.submit(...cross(9));

  const desk = host.as('desk');
  expect((await desk('market.symbols', { seen: cursor })).rows).toMatchObject([
    { volume: 9, improvement: '0.0000', buy: { isOn: false, onMs: 0 } },
  ]);
  expect(sizes(await desk('market.tape', { seen: { dayId, seq } }))).toEqual([9]);
  expect((await desk('market.rliHistory', { symbol: 'ABC' })).rows).toEqual([]);
});
