import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Preferences } from '../../../app/main/desktop/preferences.ts';
import { Serving } from '../../../app/main/desktop/serving.ts';
import { readStatus, reportUncaught } from '../../../app/main/desktop/status.ts';
import { Workspace } from '../../../app/main/host/workspace.ts';
import { addOperators } from '../../support/driver.ts';
import { connect } from '../../support/remote.ts';
import { scratchFolder } from '../../support/scratch.ts';

async function startDesktop() {
  const folder = scratchFolder();
  const workspace = await Workspace.open({ dataDir: scratchFolder(), mode: 'live', demo: { still: true } });
  onTestFinished(() => workspace.close());
  await addOperators(workspace.host);
  async function startServing() {
    const serving = new Serving(workspace, new Preferences(folder));
    onTestFinished(() => serving.close());
    await serving.start();
    return serving;
  }
  const { context } = workspace.host;
  const [admin, desk] = ['administrator', 'desk'].map((username) => context.sessions.open(username, {}));
  return { workspace, context, admin, desk, startServing };
}

async function takePort(wanted = 0) {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { port: server.address().port, free: () => once(server.close(), 'close') };
}

async function settingOnFreePort() {
  const { port, free } = await takePort();
  await free();
  return { enabled: true, host: '127.0.0.1', port, cert: '', key: '' };
}

test("only the real market's administrator turns serving on, which is recorded and outlasts a restart", async () => {
  const { workspace, context, admin, desk, startServing } = await startDesktop();
  const [serving, setting] = [await startServing(), await settingOnFreePort()];
  expect(await serving.call(desk)).toMatchObject({ setting: { enabled: false }, url: undefined });
  await expect(serving.call(undefined)).rejects.toThrow('Sign in');
  await expect(serving.call(desk, setting)).rejects.toThrow('Administrator role');
  await workspace.switch('demo', () => undefined);
  const inDemo = workspace.running('demo').context.sessions.open('administrator', {});
  await expect(serving.call(inDemo, setting)).rejects.toThrow('Sign in');

  const url = `http://127.0.0.1:${setting.port}/`;
  expect(await serving.call(admin, setting)).toEqual({ setting, url });
  expect(context.audit.about('serving')).toContainEqual(
    expect.objectContaining({ actor: 'administrator', action: 'serving.changed' }),
  );

  await serving.close();
  const restarted = await startServing();
  expect(await (await connect(url)).call('system.status')).toMatchObject({ operator: null });
  await restarted.call(admin, { ...setting, enabled: false });
  await expect(connect(url)).rejects.toThrow('ECONNREFUSED');
  expect(context.banners.list()).toEqual([]);
});

test('a setting that cannot be served is refused, and the old one goes on', async () => {
  const { admin, startServing } = await startDesktop();
  const [serving, setting] = [await startServing(), await settingOnFreePort()];
  const before = await serving.call(admin, setting);
  const refusals = [
    [{ host: '0.0.0.0' }, 'needs TLS. Give a certificate and its key.'],
    [{ cert: 'cert.pem', key: 'key.pem' }, 'whole path of cert.pem'],
    [{ port: 70_000 }, 'from 1 to 65535'],
    [{ port: (await takePort()).port }, 'is in use. Choose another with the Port field.'],
  ];
  for (const [change, text] of refusals)
    await expect(serving.call(admin, { ...setting, ...change })).rejects.toThrow(text);
  expect(await serving.call(admin)).toEqual(before);
  expect(await (await connect(before.url)).call('system.status')).toMatchObject({ operator: null });
});

test('a port that is taken at the start, and an uncaught error, are alarms until they are acknowledged', async () => {
  const { workspace, admin, startServing } = await startDesktop();
  const [serving, setting] = [await startServing(), await settingOnFreePort()];
  await serving.call(admin, setting);
  await serving.close();
  await takePort(setting.port);
  expect((await startServing()).url).toBeUndefined();
  reportUncaught(workspace, new Error('Out of turn'));

  const { isLive, alarms } = readStatus(workspace, undefined);
  expect([isLive, ...alarms.map(({ text }) => text)]).toEqual([
    true,
    expect.stringContaining('still matching. Out of turn'),
    expect.stringContaining('The team cannot reach this console'),
  ]);
  await workspace.host.call({ method: 'health.acknowledge', input: { ids: [alarms[0].id] }, session: admin });
  expect(readStatus(workspace, undefined).alarms).toEqual([alarms[1]]);
});
