import { expect, onTestFinished, test } from 'vitest';
import { ALL_ON } from '../../../app/features/controls/common/vocabulary.ts';
import { openHost } from '../../../app/main/host/host.ts';
import { drive, settableClock } from '../../support/driver.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { buy } from '../gateways/fix/client.ts';
import { order, startControlled } from './support.ts';

const ALL_OFF = { hours: false, staleness: false, membership: false, listedOnly: false, collar: 0 };

test.each([
  [undefined, { settings: ALL_OFF, status: 'open', lacks: [] }],
  [ALL_ON, { settings: ALL_ON, status: 'closed', closing: 'the weekend', lacks: ['symbols', 'members', 'quotes'] }],
])('a set-up call turns on only what it asks for: %j', async (controls, overview) => {
  const host = await openHost({
    dataDir: scratchFolder(),
    mode: 'live',
    clock: settableClock('2026-11-21T23:00:00-05:00'),
  });
  onTestFinished(host.close);
  const first = { username: 'a', name: 'A', roles: ['administrator'], passphrase: 'a long enough passphrase' };
  await host.call({ method: 'operators.setUp', input: { ...first, rulebook: 'edgx-2026', controls } });
  expect(await drive(host).as('a')('controls.overview')).toMatchObject(overview);
});

test('a port order and a ticket order need a member on file', async () => {
  const { member, desk, as } = await startControlled({ membership: true });
  const acme = await member('ACME');
  const ticket = () => desk('market.submit', order('t', 'buy', '9.99', { member: 'ACME' }));
  expect(await acme.tell('D', buy('A', '9.99'))).toMatchObject([
    { 39: '8', 58: expect.stringMatching(/not a member on file/) },
  ]);
  await expect(ticket()).rejects.toThrow('ACME is not a member on file');
  await as('reviewer')('membership.addMember', {
    mpid: 'ACME',
    name: 'Acme',
    division: '',
    crd: '1',
    address: '',
    contacts: [],
  });
  expect(await acme.tell('D', buy('B', '9.99'))).toMatchObject([{ 39: '0' }]);
  expect((await ticket()).events[0].type).toBe('accepted');
});

test.each([
  [{ collar: -1 }, /percentage/],
  [{ opensAt: '7am' }, /07:00/],
  [{ closesAt: '12:00' }, /no earlier than 16:00/],
  [{ maxQuoteAgeSeconds: 1.5 }, /whole number/],
])('%j is refused', async (change, why) => {
  await expect((await startControlled()).desk('controls.change', change)).rejects.toThrow(why);
});
