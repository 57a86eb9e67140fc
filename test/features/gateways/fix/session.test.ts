import { afterEach, expect, test, vi } from 'vitest';
import { PATIENTLY, startVenue } from '../venue.ts';
import { buy, sell } from './client.ts';

afterEach(() => void vi.useRealTimers());

test('a resend of 5 to 8, where only 5 and 6 were orders, gives both again and a gap fill from 7 to 9', async () => {
  const acme = await (await startVenue()).member('ACME');
  for (const id of 'abc') await acme.ask('1', `112=${id}`);
  const orders = [await acme.ask('D', buy('A', '10.00')), await acme.ask('D', buy('B', '9.99'))];
  for (const id of 'def') await acme.ask('1', `112=${id}`);

  expect(await acme.tell('2', '7=5|16=8')).toMatchObject([
    { 35: '8', 34: '5', 43: 'Y', 122: orders[0][52], 11: 'A', 17: orders[0][17] },
    { 35: '8', 34: '6', 43: 'Y', 122: orders[1][52], 11: 'B', 17: orders[1][17] },
    { 35: '4', 34: '7', 43: 'Y', 123: 'Y', 36: '9' },
  ]);
});

test('an order sent a byte at a time, with text that is not ASCII, is acknowledged', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  for (const byte of acme.compose('D', buy('A', '10.00', '1=Zoë 価格|58=🙂'))) {
    await new Promise((resolve) => acme.socket.write(Buffer.of(byte), () => setImmediate(resolve)));
  }
  expect(await acme.next()).toMatchObject({ 150: '0', 1: 'Zoë 価格' });
  expect(venue.context.venue.engine.order('ACME:A').entered.account).toBe('Zoë 価格');
});

test('silence brings a heartbeat, then a Test Request, then the end', async () => {
  const venue = await startVenue();
  const acme = venue.connect(await venue.addPort('ACME'));
  vi.useFakeTimers({ toFake: ['performance'] });
  await acme.ask('A', '98=0|108=30');
  vi.advanceTimersByTime(30_000);
  expect(await acme.next()).toMatchObject({ 35: '0' });
  vi.advanceTimersByTime(6_000);
  expect(await acme.next()).toMatchObject({ 35: '1' });
  vi.advanceTimersByTime(36_000);
  expect(await acme.next()).toBeUndefined();
});

test('orders that come after a gap wait for it, and enter once and in order', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  expect(await acme.ask('D', buy('B', '10.00'), 3)).toMatchObject({ 35: '2', 7: '2', 16: '0' });
  acme.send('D', `43=Y|122=<TIME>|${buy('A', '10.00')}`, 2);
  acme.send('D', `43=Y|122=<TIME>|${buy('B', '10.00')}`, 3);
  acme.seq = 4;
  expect(await acme.drain()).toMatchObject([{ 11: 'A' }, { 11: 'B' }]);
  expect(venue.resting()).toEqual(['ACME:A', 'ACME:B']);
});

test('a possible resend of an order that has already finished is not entered again', async () => {
  const acme = await (await startVenue()).member('ACME');
  expect(await acme.tell('D', buy('A', '10.00', '59=3'))).toHaveLength(2);
  expect(await acme.tell('D', `97=Y|${buy('A', '10.00', '59=3')}`)).toEqual([]);
  expect(await acme.tell('D', `97=Y|${buy('B', '10.00')}`)).toMatchObject([{ 150: '0' }]);
});

async function fillWhileAway() {
  const venue = await startVenue();
  const [acme, beta] = [await venue.member('ACME'), await venue.member('BETA')];
  await acme.ask('D', buy('A', '10.01'));
  await acme.ask('5');
  await beta.tell('D', sell('B', '10.01'));
  return { venue, port: acme.port };
}

test('a fill made while the member is away comes with its resend, after a restart too', async () => {
  const { venue: before, port } = await fillWhileAway();
  await before.close();
  const venue = await startVenue({ dataDir: before.dataDir });
  expect(await venue.portView(port)).toMatchObject({ state: 'listening', nextIn: 4, nextOut: 5, owed: 1 });
  const acme = venue.connect(port, 4);
  expect(await acme.logOn()).toMatchObject({ 35: 'A', 34: '5' });
  expect(await acme.tell('2', '7=4|16=0')).toMatchObject([{ 34: '4', 150: '2', 11: 'A', 31: '10.01' }, { 35: '4' }]);
  expect(await venue.portView(port)).toMatchObject({ owed: 0 });
});

test.each([
  ['ResetSeqNumFlag', '141=Y', () => {}],
  ['a new day', '', (venue) => venue.setTime('2026-11-23T08:00:00-05:00')],
  ['the desk’s reset', '', (venue, { id }) => venue.as('desk')('gateways.resetSequence', { id })],
])('when %s starts the numbering again, that fill is sent anew', async (_, flag, prepare) => {
  const { venue, port } = await fillWhileAway();
  await prepare(venue, port);
  const acme = venue.connect(port);
  expect(await acme.logOn(flag)).toMatchObject({ 35: 'A', 34: '1' });
  expect(await acme.drain()).toMatchObject([{ 34: '2', 97: 'Y', 150: '2', 11: 'A' }]);
});

test('a logon that numbers from 1 again on the same day is told what is expected', async () => {
  const { venue, port } = await fillWhileAway();
  expect(await venue.connect(port).logOn()).toMatchObject({ 35: '5', 58: expect.stringContaining('expecting 4') });
});

test('nothing is acknowledged when the commit fails, and the order is asked for again afterwards', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME', { cancelOnDisconnect: true });
  await acme.ask('D', buy('A', '10.00'));
  const { db } = venue.context;
  db.exec("CREATE TEMP TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'no room'); END");
  expect(await acme.ask('D', buy('B', '10.00'))).toBeUndefined();
  expect(venue.resting()).toEqual(['ACME:A']);

  db.exec('DROP TRIGGER full');
  await expect.poll(venue.resting, PATIENTLY).toEqual([]);
  const again = venue.connect(acme.port, 4);
  expect(await again.logOn()).toMatchObject({ 34: '4' });
  expect(await again.next()).toMatchObject({ 35: '2', 7: '3' });
});

test('replies swap the sub-IDs that the Logon gave', async () => {
  const venue = await startVenue();
  const acme = venue.connect(await venue.addPort('ACME'));
  expect(await acme.ask('A', '50=0001|57=TEST|98=0|108=0')).toMatchObject({ 50: 'TEST', 57: '0001' });
});
