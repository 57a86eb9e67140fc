import { once } from 'node:events';
import { request } from 'node:https';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { teamEndpoint } from '../../../app/main/browser/team.ts';
import { writeCertificate } from '../../support/certificate.ts';
import { quote } from '../../support/commands.ts';
import { connect } from '../../support/remote.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startServed } from './served.ts';

// `teamEndpoint` only reads its options, so these addresses are never bound or looked up.
test.each(['0.0.0.0', '::', '192.0.2.1', 'console.example', '127.0.0.1.example'])('%s needs TLS', (host) => {
  expect(() => teamEndpoint({ host })).toThrow('needs TLS');
});

test('loopback needs none, and a certificate must come with its own key', async () => {
  for (const host of ['127.0.0.1', 'localhost', '::1', '[::1]']) expect(teamEndpoint({ host }).tls).toBeUndefined();
  const [{ cert, key }, other] = [await writeCertificate(scratchFolder()), await writeCertificate(scratchFolder())];
  expect(() => teamEndpoint({ host: '' })).toThrow('Give --host');
  expect(() => teamEndpoint({ cert })).toThrow('both --cert and --key');
  expect(() => teamEndpoint({ cert, key: 'absent.pem' })).toThrow('absent.pem cannot be read');
  expect(() => teamEndpoint({ cert, key: other.key })).toThrow('not a PEM certificate and its unencrypted key');
  expect(teamEndpoint({ host: '0.0.0.0', cert, key }).name).toBe('console.example');
});

test("over TLS, the Host must be in the certificate and the Origin must be the page's own", async () => {
  const { ca, ...files } = await writeCertificate(scratchFolder());
  const { url } = await startServed(files);
  const { port, origin } = new URL(url);
  async function statusOf(headers) {
    const [response] = await once(request(url, { ca, headers, servername: 'console.example' }).end(), 'response');
    return response.resume().statusCode;
  }
  expect(url).toBe(`https://127.0.0.1:${port}/`);
  expect([
    await statusOf({ origin }),
    await statusOf({ host: `console.example:${port}` }),
    await statusOf({ host: 'console.example' }),
    await statusOf({ host: `rebound.example:${port}` }),
    await statusOf({ origin: origin.replace('https', 'http') }),
  ]).toEqual([200, 200, 403, 403, 403]);
  const [error] = await once(new WebSocket(`${url}calls`, { ca, origin: 'https://other.example' }), 'error');
  expect(error.message).toContain('403');
  expect(await (await connect(url, { ca, origin })).call('system.status')).toMatchObject({ operator: null });
});

test('only the address printed at the host makes the first administrator, and then it is like any other', async () => {
  const { url, setUpUrl, context } = await startServed({ isNew: true });
  const first = {
    username: 'pat',
    name: 'Pat',
    roles: ['administrator'],
    passphrase: 'a long enough passphrase',
    rulebook: 'byx-2025',
  };
  const [stranger, atHost] = [await connect(url), await connect(setUpUrl)];
  await expect(stranger.call('operators.setUp', first)).rejects.toThrow('at the host');
  await expect(stranger.call('workspace.show', { mode: 'demo' })).rejects.toThrow('Sign in');
  expect(await atHost.call('system.status')).toMatchObject({ isFirstStart: true });
  await atHost.call('operators.setUp', first);
  expect(await atHost.call('system.status')).toEqual(await stranger.call('system.status'));
  await stranger.call('operators.signIn', first);
  expect(context.audit.about('operator:pat').at(-1).detail).toBe('{"address":"127.0.0.1"}');
});

async function visitDemo(remote) {
  const live = remote.session;
  await remote.call('workspace.show', { mode: 'demo' });
  remote.session = await remote.call('operators.signInToDemo', { username: 'administrator' });
  return live;
}

const modeOf = async (remote) => (await remote.call('system.status')).mode;

test("one operator's look at the demo changes nobody else's screen, and survives a reload", async () => {
  const { url, connectAs, workspace, submit } = await startServed();
  const [desk, visitor, another] = [await connectAs('desk'), await connectAs('reviewer'), await connectAs('cro')];
  await visitDemo(visitor);
  await visitDemo(another);
  const reloaded = Object.assign(await connect(url), { session: visitor.session });
  expect(await Promise.all([desk, visitor, reloaded, await connect(url)].map(modeOf))).toEqual([
    'live',
    'demo',
    'demo',
    'live',
  ]);
  expect(await submit(quote('10.00', '10.05'))).not.toEqual([]);

  for (const leaver of [visitor, reloaded]) await leaver.call('workspace.show', { mode: 'live' });
  await expect(visitor.call('operators.list')).rejects.toThrow('Sign in');
  expect(await modeOf(another)).toBe('demo');
  await another.call('workspace.show', { mode: 'live' });
  expect(workspace.running('demo')).toBeUndefined();
});

test("the demo gives no more of the host's machine than the real roles do, and ends with the real sign-in", async () => {
  const { connectAs, context } = await startServed();
  const visitor = await connectAs('read-only');
  await visitDemo(visitor);
  await visitor.call('system.setRulebook', { rulebook: 'byx-2012' });
  for (const method of ['gateways.createPort', 'records.scheduleBackups', 'sealing.move', 'health.configure']) {
    await expect(visitor.call(method)).rejects.toThrow('which Demo Read-only does not have');
  }
  context.sessions.closeAll('read-only');
  expect(await visitor.call('system.status')).toMatchObject({ mode: 'live', operator: null });
});

test("an operator's open files are their own, and those named at the host stay there", async () => {
  const { connectAs, workspace } = await startServed();
  const [desk, reviewer] = [await connectAs('desk'), await connectAs('reviewer')];
  workspace.requestFiles([import.meta.filename]);
  expect(await desk.call('workspace.takeRequestedFiles')).toEqual([]);
  const [{ name }] = await desk.call('investigation.examples');
  await desk.call('investigation.openExample', { name });
  await expect.poll(() => desk.call('reports.openedFiles'), { timeout: 60_000 }).toHaveLength(1);
  expect([await reviewer.call('reports.openedFiles'), await reviewer.call('investigation.current')]).toEqual([
    [],
    null,
  ]);
});

test('screens that ask the same share one answer, which an action or an announcement ends', async () => {
  const { host, submit, connectAs, context } = await startServed();
  const run = vi.spyOn(host.features.market.methods.status, 'run');
  const [desk, reviewer] = [await connectAs('desk'), await connectAs('reviewer')];
  const ask = async (remote) => (await remote.call('market.status', {}, { mayShare: true })).status;
  const call = { method: 'market.status', input: {}, mayShare: true };
  const [first, second] = await Promise.all([desk, reviewer].map(({ session }) => host.call({ ...call, session })));
  expect([first === second, run.mock.calls.length]).toEqual([true, 1]);

  await desk.call('market.halt', { reason: 'A drill.' });
  expect(await ask(desk)).toBe('halted');
  await submit({ type: 'market', status: 'open' });
  expect((await desk.call('market.status', {})).status).toBe('open');
  await new Promise(context.changes.on);
  expect(await ask(reviewer)).toBe('open');
});

test("an edit that would undo someone else's is refused, unless the call carries no version", async () => {
  const { connectAs, as, context } = await startServed();
  const [one, other] = [await connectAs('administrator'), await connectAs('administrator')];
  const version = await one.call('workspace.editVersion');
  const rename = (remote, username: string, name: string, more = { version }) =>
    remote.call('operators.update', { username, name, roles: ['desk'], enabled: true }, more);

  const atOnce = await Promise.allSettled([rename(one, 'desk', 'One'), rename(other, 'Desk', 'Other')]);
  expect(atOnce.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
    expect.stringContaining('Demo Administrator changed this while you were editing it'),
  ]);
  const [winner, loser] = context.operators.find('desk').name === 'One' ? [one, other] : [other, one];
  await rename(winner, 'desk', 'Again');
  await rename(loser, 'cro', 'Another record');
  await rename(loser, 'desk', 'Seen', { version: await loser.call('workspace.editVersion') });
  await rename(winner, 'desk', 'No version', {});
  expect(context.operators.find('desk').name).toBe('No version');

  const desk = await connectAs('desk');
  await as('desk')('market.setLimits', { member: 'ACME', maxQty: 100 });
  await desk.call('market.setLimits', { member: 'ACME', maxValue: '5000' }, { version });
  await expect(desk.call('market.setLimits', { member: 'ACME', maxQty: 5 }, { version })).rejects.toThrow(
    'changed this',
  );
});
