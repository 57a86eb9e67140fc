import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { LIMITS } from '../../../app/protocol/limits.ts';
import { buy } from './fix/client.ts';
import { SOH } from './fix/wire.ts';
import { PATIENTLY, startVenue } from './venue.ts';

// A second lasts until a test ends it, however busy the machine is.
beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

/** A member that will misbehave, beside one that must not notice. */
async function startPair(settings = {}) {
  const venue = await startVenue();
  const [rogue, bystander] = [await venue.member('ROGU', settings), await venue.member('ACME')];
  await bystander.tell('D', buy('A', '10.00'));
  async function expectUntouched() {
    expect(await bystander.tell('G', '11=B|41=A|38=50')).toMatchObject([{ 150: '5', 151: '50' }]);
  }
  return { venue, rogue, expectUntouched };
}

test.each([
  [
    'an oversized message',
    (rogue) => rogue.compose('D', buy('A', '10.00', `58=${'x'.repeat(LIMITS.messageBytes)}`)),
    /longer than/,
  ],
  ['endless garbage', () => `8=FIX.4.2${SOH}junk${SOH}`.repeat(LIMITS.garbledMessages), /garbled/],
  [
    'a flood',
    (rogue) => Buffer.concat(Array.from({ length: LIMITS.messagesPerSecond + 1 }, () => rogue.compose('0'))),
    /in a second/,
  ],
])('%s ends that session alone', async (_, bytesOf, why) => {
  const { venue, rogue, expectUntouched } = await startPair();
  rogue.socket.write(bytesOf(rogue));
  expect(await rogue.next()).toMatchObject({ 35: '5', 58: expect.stringMatching(why) });
  expect(await rogue.next()).toBeUndefined();
  expect(venue.resting()).toEqual(['ACME:A']);
  await expectUntouched();
});

test('orders past the port’s rate are rejected, and cancels still work', async () => {
  const { rogue, expectUntouched } = await startPair({ ordersPerSecond: 2 });
  for (const id of 'ABC') rogue.send('D', buy(id, '9.99'));
  expect(await rogue.tell('F', '11=X|41=A')).toMatchObject([
    { 150: '0' },
    { 150: '0' },
    { 150: '8', 58: expect.stringMatching(/^K: /) },
    { 150: '4' },
  ]);
  vi.advanceTimersByTime(1000);
  expect(await rogue.tell('D', buy('C', '9.99'))).toMatchObject([{ 150: '0' }]);
  await expectUntouched();
});

test('a member that does not read is dropped, and can then have more than the limit resent', async () => {
  const { venue, rogue, expectUntouched } = await startPair();
  const orders = 1500;
  rogue.socket.pause();
  for (let index = 0; index < orders; index++) rogue.send('D', buy('A;', '9.99', `1=${'x'.repeat(15_000)}`));
  await expect
    .poll(() => venue.admin('gateways.messages', { limit: 1 }), PATIENTLY)
    .toMatchObject([{ summary: expect.stringMatching(/waiting to be read/) }]);
  await expectUntouched();

  const { nextIn, nextOut } = await venue.portView(rogue.port);
  const again = venue.connect(rogue.port, nextIn);
  await again.logOn();
  expect(await again.tell('2', '7=1|16=0')).toHaveLength(nextOut);
  expect(again.bytesReceived).toBeGreaterThan(LIMITS.queuedBytes);
});

test('idle connections cannot keep the member out', async () => {
  const venue = await startVenue();
  const port = await venue.addPort('ACME');
  const idle = Array.from({ length: LIMITS.waitingConnections + 1 }, () => venue.connect(port));
  expect(await Promise.race(idle.map((client) => client.next()))).toBeUndefined();
  expect(await venue.connect(port).logOn()).toMatchObject({ 35: 'A' });
});

test('a member that sends and hangs up at once is still answered', async () => {
  const venue = await startVenue();
  const acme = venue.connect(await venue.addPort('ACME'));
  acme.socket.end(Buffer.concat([acme.compose('A', '98=0|108=30'), acme.compose('D', buy('A', '10.00'))]));
  expect([await acme.next(), await acme.next(), await acme.next()]).toMatchObject([
    { 35: 'A' },
    { 150: '0' },
    undefined,
  ]);
});
