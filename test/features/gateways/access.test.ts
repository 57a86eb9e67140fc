import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test } from 'vitest';
import { addressFilter } from '../../../app/features/gateways/session/access.ts';
import { millisOf } from '../../../app/runtime/time/instant.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { login, RecoveryClient, startFeedServers } from './feed-servers/subscriber.ts';
import { buy, FixClient } from './fix/client.ts';
import { Peer } from './peer.ts';
import { PATIENTLY, startVenue } from './venue.ts';

async function certificate() {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
  const pems = await generate([{ name: 'commonName', value: 'venue' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  const folder = scratchFolder();
  const tls = { certificateFile: join(folder, 'venue.crt'), keyFile: join(folder, 'venue.key') };
  writeFileSync(tls.certificateFile, pems.cert);
  writeFileSync(tls.keyFile, pems.private);
  function secure(port: number) {
    const socket = connectTls({ host: '127.0.0.1', port, ca: pems.cert });
    onTestFinished(() => void socket.destroy());
    return socket;
  }
  return { tls, secure };
}

const lineLength = (bytes: Buffer) => bytes.indexOf(10) + 1;

test('every kind of port can require TLS', async () => {
  const { tls, secure } = await certificate();
  const venue = await startFeedServers();
  const { admin, context } = venue;
  for (const kind of ['orders', 'purge', 'drop-fills']) {
    const port = await venue.addPort('ACME', { kind, tls });
    expect(await venue.connect(port).logOn()).toBeUndefined();
    // Connections that never finish a handshake cannot keep the member out.
    const idle = Array.from({ length: 9 }, () => connect(port.settings.tcpPort, '127.0.0.1').on('error', () => {}));
    await Promise.race(idle.map((socket) => once(socket.resume(), 'close')));
    const client = new FixClient(secure(port.settings.tcpPort), 'ACME', () => millisOf(context.clock()));
    expect(await client.logOn()).toMatchObject({ 35: 'A' });
    if (kind === 'orders') expect(await client.tell('D', buy('A', '10.00'))).toMatchObject([{ 150: '0' }]);
  }

  await venue.startFeed();
  await admin('gateways.setQuotes', { enabled: true, tls });
  for (const server of ['gap', 'spin', 'rli']) await admin('gateways.setFeedServer', { server, enabled: true, tls });
  const { quotes, feedServers } = await admin('gateways.overview');
  secure(quotes.tcpPort)
    .on('error', () => {})
    .end('{"type":"quote","symbol":"TLS","bid":"1.00"}\n');
  await expect.poll(() => context.venue.engine.symbol('TLS')?.away.bid, PATIENTLY).toBe(10_000);
  for (const { tcpPort } of [feedServers.gap, feedServers.spin]) {
    expect(await new RecoveryClient(tcpPort).ask(login())).toBeUndefined();
    expect(await new RecoveryClient(secure(tcpPort)).ask(login())).toMatchObject({ status: 'A' });
  }
  expect(String(await new Peer(secure(feedServers.rli.tcpPort), lineLength).read())).toContain('ready');
});

test('a certificate that cannot be used is refused, and a port whose key has gone stays down', async () => {
  const [{ tls }, other] = [await certificate(), await certificate()];
  const venue = await startVenue();
  const withKey = (keyFile: string) => venue.addPort('ACME', { tls: { ...tls, keyFile } });
  await expect(withKey(other.tls.keyFile)).rejects.toThrow('its own PEM key');
  await expect(withKey(`${tls.keyFile}.missing`)).rejects.toThrow('Cannot read');
  await expect(withKey(venue.dataDir)).rejects.toThrow('no PEM file');
  await expect(withKey(join(venue.dataDir, 'console.db'))).rejects.toThrow("console's own files");
  await expect(withKey('venue.key')).rejects.toThrow('whole path');
  const port = await withKey(tls.keyFile);
  await venue.close();
  rmSync(tls.keyFile);
  const restarted = await startVenue({ dataDir: venue.dataDir });
  expect(await restarted.portView(port)).toMatchObject({
    state: 'failed',
    detail: expect.stringContaining('Cannot read'),
  });
});

test('only allowed addresses get in, and the log names those that did not', async () => {
  const venue = await startVenue();
  const { admin, context } = venue;
  const allowed = ['127.0.0.2', '127.0.1.0/24'];
  expect(await venue.connect(await venue.addPort('ACME', { allowed })).logOn()).toBeUndefined();
  expect(await venue.connect(await venue.addPort('ACME', { allowed: ['127.0.0.0/30'] })).logOn()).toMatchObject({
    35: 'A',
  });
  const notes = context.db.prepare("SELECT note FROM port_messages WHERE direction = 'note'").pluck();
  expect(notes.all().join()).toMatch(/Turned away 127\.0\.0\.1:\d+\. Its address is not among those allowed/);

  await admin('gateways.setQuotes', { enabled: true, allowed });
  await admin('gateways.setFeedServer', { server: 'rli', enabled: true, allowed });
  const servers = async () => admin('gateways.overview').then(({ quotes, feedServers }) => [quotes, feedServers.rli]);
  for (const { tcpPort } of await servers()) expect(await new Peer(tcpPort, lineLength).read()).toBeUndefined();
  for (const { fault } of await servers()) expect(fault).toContain('not among those allowed');

  const addresses = ['127.0.0.2', '127.0.0.3', '127.0.1.255', '127.0.2.0', undefined];
  expect(addresses.map(addressFilter(allowed))).toEqual([true, false, true, false, false]);
  await expect(venue.addPort('ACME', { allowed: ['127.0.0.1/33'] })).rejects.toThrow('An allowed address');
});
