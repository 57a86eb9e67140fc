import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { buy } from './fix/client.ts';
import { startVenue } from './venue.ts';

test('nothing listens or sends until it is set up, and then only on this machine', async () => {
  const venue = await startVenue();
  expect(await venue.admin('gateways.overview')).toMatchObject({
    ports: [],
    feed: { sends: false, captures: false },
    quotes: { state: 'off' },
  });
  expect(await venue.addPort('ACME')).toMatchObject({ state: 'listening', settings: { address: '127.0.0.1' } });
});

test('an unknown party gets nothing, and no password is stored or logged in the clear', async () => {
  const venue = await startVenue();
  const port = await venue.addPort('ACME', { senderSubId: 'DESK' }, { password: 'opensesame' });
  const strangers = [
    [{ settings: { ...port.settings, senderId: 'EVIL' } }, 'A', '50=DESK|98=0|108=0|554=opensesame'],
    [port, 'A', '98=0|108=0|554=opensesame'],
    [port, 'A', '50=DESK|98=0|108=0|554=opensesam'],
    [port, 'D', `50=DESK|${buy('A', '10.00')}`],
  ];
  for (const [as, type, fields] of strangers) {
    const stranger = venue.connect(as);
    expect(await stranger.ask(type, fields)).toBeUndefined();
    expect(stranger.bytesReceived).toBe(0);
  }
  const acme = venue.connect(port);
  expect(await acme.ask('A', '50=DESK|98=0|108=0|95=10|96=opensesame')).toMatchObject({ 35: 'A', 34: '1', 57: 'DESK' });
  acme.send('A', '98=0|108=0|554=opensesame|10=999', acme.seq);
  await acme.drain();
  expect(venue.context.db.serialize().includes('opensesam')).toBe(false);
  expect(JSON.stringify(await venue.admin('gateways.overview'))).not.toContain('scrypt');
});

test('only an administrator sets things up, and the desk may also act on a session', async () => {
  const venue = await startVenue();
  const { id, settings } = await venue.addPort('ACME');
  const setUp = {
    createPort: { name: 'B', member: 'B', protocol: 'fix', settings },
    updatePort: { id, settings },
    removePort: { id },
    setFeed: { sends: false, captures: true },
    setQuotes: { enabled: true },
  };
  const session = { disconnect: { id }, setEnabled: { id, enabled: false }, resetSequence: { id } };
  for (const [username, methods] of [
    ['desk', setUp],
    ['reviewer', { ...setUp, ...session }],
  ]) {
    for (const [method, input] of Object.entries(methods)) {
      await expect(venue.as(username)(`gateways.${method}`, input)).rejects.toThrow(/role/);
    }
  }
});

test('disconnecting, changing and disabling a port log its member out and go in the audit trail', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  const { id, settings } = acme.port;
  await acme.tell('D', buy('A', '10.00'));
  await expect(venue.admin('gateways.resetSequence', { id })).rejects.toThrow(/Disconnect it first/);
  await venue.as('desk')('gateways.disconnect', { id });
  expect([await acme.next(), await acme.next()]).toMatchObject([
    { 35: '5', 58: expect.stringMatching(/desk/) },
    undefined,
  ]);

  const again = venue.connect(acme.port, acme.seq);
  await again.logOn();
  await venue.admin('gateways.updatePort', { id, settings: { ...settings, retailType: 1 } });
  expect(await again.next()).toMatchObject({ 35: '5' });
  await venue.admin('gateways.setEnabled', { id, enabled: false });
  expect(await venue.connect(acme.port).logOn()).toBeUndefined();
  await venue.submit({ type: 'close' });
  expect(await venue.portView(acme.port)).toMatchObject({ state: 'disabled', owed: 1 });
  await expect(venue.admin('gateways.removePort', { id })).rejects.toThrow(/Disable it instead/);
  expect(venue.context.audit.about('port:ACME-1').map(({ actor, action }) => `${actor} ${action}`)).toEqual([
    'administrator port.created',
    'desk port.disconnected',
    'administrator port.changed',
    'administrator port.disabled',
  ]);
});

test('settings that cannot work are refused with the reason', async () => {
  const venue = await startVenue();
  const { id, name, settings } = await venue.addPort('ACME');
  const boe = { protocol: 'boe3', password: 'secret' };
  await expect(venue.addPort('BETA', {}, { name: name.toLowerCase() })).rejects.toThrow(/already a port named/);
  await expect(venue.addPort('BETA', { tcpPort: settings.tcpPort })).rejects.toThrow(/belongs to ACME-1/);
  await expect(venue.addPort('BE:TA')).rejects.toThrow(/MPID/);
  await expect(venue.addPort('BETA', { address: 'localhost' })).rejects.toThrow(/four numbers/);
  await expect(venue.addPort('BETA', { attributesRetail: true })).rejects.toThrow(/Only a Retail Order Port/);
  await expect(venue.addPort('BETA', {}, boe)).rejects.toThrow(/session sub-ID/);
  await expect(venue.addPort('BETA', { senderSubId: '1' }, { protocol: 'boe2' })).rejects.toThrow(/needs a password/);
  await venue.admin('gateways.removePort', { id });
  expect((await venue.admin('gateways.overview')).ports).toEqual([]);
});

test('a port whose address has been taken is shown as down, and the console still opens', async () => {
  const before = await startVenue();
  const port = await before.addPort('ACME');
  await before.close();
  const squatter = createServer().listen(port.settings.tcpPort, '127.0.0.1');
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');

  const venue = await startVenue({ dataDir: before.dataDir });
  expect(venue.context.banners.list()).toMatchObject([
    { text: expect.stringMatching(/ACME-1 is down.*another program/) },
  ]);
  await once(squatter.close(), 'close');
  await venue.admin('gateways.setEnabled', { id: port.id, enabled: true });
  expect(await venue.portView(port)).toMatchObject({ state: 'listening' });
  expect(venue.context.banners.list()).toEqual([]);
});
