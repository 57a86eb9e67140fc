import { expect, test } from 'vitest';
import { eventually, order, startControlled } from '../../controls/support.ts';
import { buy } from '../fix/client.ts';

const startEarly = () => startControlled({ hours: true }, { time: '2026-11-20T07:30:00-05:00' });

test('an early order waits for its session, across a restart, and keeps its ids', async () => {
  const first = await startEarly();
  const early = await first.member('ACME');
  const [ack] = await early.tell('D', buy('R', '10.01', '59=R'));
  expect(ack).toMatchObject({ 150: '0', 37: 'ACME:R', 9730: 'W', 58: expect.stringContaining('09:30') });
  await early.tell('D', buy('E', '10.00', '59=E'));
  expect(await early.tell('G', '11=R2|41=R|38=200')).toMatchObject([{ 150: '5', 151: '200', 9730: 'W' }]);
  expect(first.resting()).toEqual([]);
  await first.close();

  const venue = await startControlled({}, { dataDir: first.dataDir, time: '2026-11-20T08:00:00-05:00' });
  await eventually(venue.resting).toEqual(['ACME:E']);
  venue.at('09:30');
  const acme = venue.connect(early.port, early.seq);
  await acme.logOn();
  await venue.submit(order('seller', 'sell', '10.01'));
  await eventually(() => venue.venue.engine.order('ACME:R')?.leaves).toBe(100);
  const log = await venue.admin('gateways.messages', { search: `11=R2 198=${ack[198]}` });
  expect(log.map(({ summary }) => summary.split(' · ')[1]).sort()).toEqual(['Partly filled', 'Replaced', 'Restated']);
});

test('an early order is judged at once, and again when it starts', async () => {
  const venue = await startEarly();
  const acme = await venue.member('ACME');
  expect(await acme.tell('D', buy('A', '10.001', '59=R'))).toMatchObject([
    { 150: '8', 58: expect.stringContaining('price-increment') },
  ]);
  expect(await acme.tell('D', buy('B', '10.00', '59=T|126=20261120-12:45:00'))).toMatchObject([
    { 150: '8', 58: expect.stringMatching(/^X: ExpireTime/) },
  ]);
  await acme.tell('D', buy('C', '10.00', '59=E'));
  await venue.submit({ type: 'symbol', symbol: 'XYZ', status: 'halted' });
  venue.at('08:00');
  await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.05' });
  expect(await acme.drain()).toMatchObject([{ 11: 'C', 150: '4', 58: expect.stringMatching(/^H: /) }]);
});

test('a cancel, a purge, a disconnect and a block each end a waiting order, and no other', async () => {
  const venue = await startEarly();
  const [acme, wary] = [await venue.member('ACME'), await venue.member('ACME', { cancelOnDisconnect: true })];
  const [beta, purge] = [await venue.member('BETA'), await venue.member('ACME', { kind: 'purge' })];
  for (const [id, more] of [
    ['A', ''],
    ['B', '7699=7'],
    ['C', ''],
  ])
    await acme.tell('D', buy(id, '10.00', `59=R|${more}`));
  for (const client of [wary, beta]) await client.tell('D', buy('W', '10.00', '59=R'));

  expect(await acme.tell('F', '11=X|41=A')).toMatchObject([{ 150: '4', 11: 'X', 41: 'A' }]);
  expect(await purge.tell('F', '7700=AB|7695=P|7699=7')).toMatchObject([{ 7696: '1' }]);
  await wary.close();
  await eventually(() => venue.portView(wary.port)).toMatchObject({ liveOrders: 0 });
  await venue.submit({ type: 'member', member: 'BETA', status: 'blocked' });
  expect(await beta.drain()).toMatchObject([{ 150: '4', 58: expect.stringMatching(/^f: /) }]);
  expect(await acme.drain()).toMatchObject([{ 150: '4', 11: 'B' }]);
  venue.at('09:30');
  await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.05' });
  expect(venue.resting()).toEqual(['ACME:C']);
});

test('with hours off, every time in force is taken at once, and only ExpireTime ends one', async () => {
  const venue = await startControlled({}, { time: '2026-11-20T05:00:00-05:00' });
  const acme = await venue.member('ACME');
  for (const tif of '056ERPTX') await acme.tell('D', buy(tif, '10.00', `59=${tif}|126=20261120-11:00:00`));
  expect(venue.resting()).toHaveLength(8);
  venue.at('21:00');
  await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.05' });
  expect(venue.resting()).toEqual([...'05ERPX'].map((tif) => `ACME:${tif}`));
});
