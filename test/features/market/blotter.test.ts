import { expect, test } from 'vitest';
import { openDatabase } from '../../../app/store/database.ts';
import { startHost } from '../../support/host.ts';
import { buy } from '../gateways/fix/client.ts';
import { startVenue } from '../gateways/venue.ts';
import { order } from './commands.ts';

/** USR1 takes `count` of MAKR's orders with one of its own. Their sizes are 1, 2, 3 and so on. */
const sweep = (count, symbol = 'ABC', member = 'USR1') => [
  ...Array.from({ length: count }, (_, at) => order(`m${at}`, 'sell', at + 1, '5.00', { symbol, member: 'MAKR' })),
  order('t', 'buy', (count * (count + 1)) / 2, '5.00', { symbol, member }),
];
const sizes = (rows) => rows.map(({ qty }) => qty);

test("a member's trades page through the whole day, across checkpoints and within one command", async () => {
  const first = await startHost();
  await first.submit(...sweep(4));
  await first.close();
  const { as, submit } = await startHost({ dataDir: first.dataDir });
  await submit(...sweep(3), ...sweep(1, 'ABC', 'MAKR'));
  const fills = (member, page) => as('read-only')('market.fills', { member, ...page });
  const whole = [3, 2, 1, 4, 3, 2, 1];
  for (let offset = 0; offset <= whole.length; offset++) {
    expect(sizes(await fills('USR1', { offset, limit: 2 }))).toEqual(whole.slice(offset, offset + 2));
  }
  expect(await fills('MAKR', { limit: 3 })).toMatchObject([
    { side: 'sell', liquidity: 'added', order: 'm0', contra: 'MAKR' },
    { side: 'buy', liquidity: 'removed', order: 't', contra: 'MAKR' },
    { side: 'sell', liquidity: 'added', order: 'm2', contra: 'USR1' },
  ]);
});

test("the tape's member filter reaches the whole day", async () => {
  const { as, submit } = await startHost();
  await submit(...sweep(2, 'XYZ', 'RARE'), ...sweep(1, 'ABC', 'RARE'), ...sweep(300));
  const tape = async (input) => sizes((await as('desk')('market.tape', input)).rows);
  expect(await tape({ member: 'RARE' })).toEqual([1, 2, 1]);
  expect(await tape({ member: 'RARE', symbol: 'XYZ' })).toEqual([2, 1]);
});

test("a checkpoint from before members were indexed does not hide the morning's trades", async () => {
  const first = await startHost();
  await first.submit(...sweep(2));
  await first.close();
  const db = openDatabase(first.dataDir);
  db.exec("DELETE FROM market_index WHERE list GLOB 'fills:*'");
  db.exec("UPDATE market_checkpoint SET state = json_remove(state, '$.layout')");
  db.close();
  const { as } = await startHost({ dataDir: first.dataDir });
  expect(sizes(await as('desk')('market.fills', { member: 'USR1' }))).toEqual([2, 1]);
});

test('open orders and rejects come newest first with their ports, and export whole, as text', async () => {
  const venue = await startVenue();
  const desk = venue.as('desk');
  const acme = await venue.member('ACME');
  const many = Array.from({ length: 600 }, (_, at) => order(`=o${at}`, 'buy', 100, '5.00', { member: 'ACME' }));
  await venue.submit(...many, order('other', 'buy', 100, '5.00'));
  await acme.tell('D', buy('A', '10.00'));
  await acme.tell('D', buy('B', '10.001'));
  await acme.tell('G', '11=C|41=A|44=10.002');

  const open = async (input) =>
    (await desk('market.openOrders', { member: 'ACME', ...input })).map(({ id, port }) => [id, port]);
  expect(await open({ limit: 2 })).toEqual([
    ['ACME:A', 'ACME-1'],
    ['=o599', null],
  ]);
  expect(await open({ symbol: 'abc', offset: 599 })).toEqual([['=o0', null]]);
  expect(await desk('market.rejects', { member: 'ACME' })).toMatchObject([
    { order: 'ACME:A', command: { type: 'replace' }, reason: 'price-increment', source: 'port:ACME-1' },
    { order: 'ACME:B', command: { type: 'order' }, reason: 'price-increment' },
  ]);

  const lines = async (list) =>
    String(venue.download(await desk('market.exportBlotter', { member: 'ACME', list })))
      .trimEnd()
      .split('\n');
  const orders = await lines('orders');
  expect(orders).toHaveLength(602);
  expect(orders[2]).toContain(",'=o599,ABC,buy,,limit order,100,100,5.0000,5.0000,,");
  expect((await lines('rejects'))[2]).toContain(',order,ACME:B,XYZ,buy,100,10.001,port:ACME-1,price-increment,');
});

test('a list longer than a slice of the index pages to its first trade', async () => {
  const { as, submit } = await startHost();
  await submit(...sweep(1, 'XYZ'));
  for (let round = 0; round < 11; round++) await submit(...sweep(1_000));
  expect(await as('desk')('market.fills', { member: 'MAKR', offset: 10_999 })).toMatchObject([
    { symbol: 'ABC', qty: 1 },
    { symbol: 'XYZ', qty: 1 },
  ]);
  expect((await as('desk')('market.tape', { member: 'MAKR', symbol: 'XYZ' })).rows).toHaveLength(1);
});
