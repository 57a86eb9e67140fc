// Every route, against every kind of caller who must be turned away. The methods are found in their tables.
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { DEMO_OPERATORS } from '../../../app/features/operators/demo.ts';
import { workspaceMethods } from '../../../app/main/host/workspace-methods.ts';
import { connect } from '../../support/remote.ts';
import { startServed } from './served.ts';

const OPEN_TO_ALL = [
  'operators.demoAccounts',
  'operators.setUp',
  'operators.signIn',
  'operators.signInToDemo',
  'system.status',
  'workspace.show',
];

const methodsOf = ({ features }) =>
  Object.entries({ ...features, workspace: { methods: workspaceMethods(undefined) } }).flatMap(([topic, { methods }]) =>
    Object.entries(methods).map(([name, method]) => ({ name: `${topic}.${name}`, ...method })),
  );

const changesIn = ({ db }) => db.prepare('SELECT total_changes()').pluck().get();

/** The methods that do anything but refuse with `refusal`. The input is wrong, so that none of them acts. */
async function notRefused(remote, methods, refusal: RegExp) {
  const names = [];
  for (const { name } of methods) {
    if (!refusal.test(await remote.call(name, 0).then(String, String))) names.push(name);
  }
  return names.sort();
}

test('with no sign-in, or one that is made up, ended or disabled, only the way in answers', async () => {
  const { host, url, context, connectAs, as } = await startServed();
  const [ended, disabled] = [await connectAs('desk'), await connectAs('cro')];
  await ended.call('operators.signOut');
  await as('administrator')('operators.update', { username: 'cro', name: 'CRO', roles: ['cro'], enabled: false });
  const before = changesIn(context);
  expect(methodsOf(host).length).toBeGreaterThan(100);
  for (const remote of [await connect(url), Object.assign(await connect(url), { session: 'x' }), ended, disabled]) {
    expect(await notRefused(remote, methodsOf(host), /Sign in to go on/)).toEqual(OPEN_TO_ALL);
    await expect(remote.call('market.status', {}, { mayShare: true })).rejects.toThrow('Sign in');
  }
  expect(changesIn(context)).toBe(before);
});

test('the way in reveals nothing and changes nothing', async () => {
  const { url, context, submit, connectAs, workspace } = await startServed();
  const [stranger, desk] = [await connect(url), await connectAs('desk')];
  await desk.call('system.status');
  context.banners.raise({ key: 'news', tone: 'warning', text: 'ACME is blocked.' });
  await submit({ type: 'close' });
  await expect.poll(() => desk.heard.flat()).toContain('market');
  const before = context.audit.head();

  const withheld = { mode: 'live', isFirstStart: false, operator: null, banners: [] };
  expect(await stranger.call('system.status')).toEqual(withheld);
  expect(await stranger.call('operators.demoAccounts')).toEqual([]);
  await expect(stranger.call('operators.signInToDemo', { username: 'desk' })).rejects.toThrow('Only the demo');
  await expect(stranger.call('workspace.show', { mode: 'demo' })).rejects.toThrow('Sign in');
  expect([stranger.heard, context.audit.head(), workspace.running('demo')]).toEqual([[], before, undefined]);
});

test.each([
  ['locked', /is locked/, ['operators.unlock']],
  ['new-passphrase', /passphrase of your own/, ['operators.changePassphrase']],
  ['new-code', /Set up one-time codes/, ['operators.offerCodes', 'operators.setCodes']],
])('a sign-in held as %s gets alarms, its remedy and the way out', async (hold, refusal, remedy) => {
  const { host, connectAs } = await startServed();
  const held = await connectAs('administrator', hold === 'locked' ? {} : { owes: hold });
  if (hold === 'locked') await held.call('operators.lock');
  const answering = [...OPEN_TO_ALL, 'health.alarms', 'operators.signOut', ...remedy];
  expect(await notRefused(held, methodsOf(host), refusal)).toEqual(answering.sort());
  await expect(held.call('workspace.show', { mode: 'demo' })).rejects.toThrow(refusal);
});

test('each role is refused by exactly the methods that do not name it', async () => {
  const { host, connectAs } = await startServed();
  const restricted = methodsOf(host).filter(({ access }) => Array.isArray(access));
  for (const { username, roles } of DEMO_OPERATORS) {
    const allowed = restricted.filter(({ access }) => access.includes(roles[0])).map(({ name }) => name);
    expect(await notRefused(await connectAs(username), restricted, /This needs the .* role/)).toEqual(allowed.sort());
  }
});

test("a read-only operator's only actions are on their own sign-in and on the demo's simulator", async () => {
  const { host } = await startServed();
  const actions = methodsOf(host).filter(
    ({ changes, access }) => changes && (access === 'signed-in' || access.includes('read-only')),
  );
  expect(actions.map(({ name }) => name).filter((name) => !name.startsWith('simulator.'))).toEqual(
    ['signOut', 'lock', 'unlock', 'changePassphrase', 'setCodes', 'endSignIn'].map((name) => `operators.${name}`),
  );
});

test('files go up and come down only for a sign-in that is in force', async () => {
  const { url, connectAs } = await startServed();
  const put = async (session?: string) =>
    (
      await fetch(`${url}files/a.txt`, { method: 'PUT', body: 'a', headers: { authorization: `Bearer ${session}` } })
    ).json();
  const get = async ({ token }) => (await fetch(`${url}files/${token}`)).text();
  expect(await put()).toMatchObject({ failure: { kind: 'signed-out' } });
  expect(await get({ token: crypto.randomUUID() })).toBe('Sign in to go on.');

  for (const [method, refusal] of [
    ['operators.lock', 'is locked'],
    ['operators.signOut', 'Sign in'],
  ]) {
    const desk = await connectAs('desk');
    const [first, second] = [
      await desk.call('records.exportCsv', { search: '' }),
      await desk.call('records.exportCsv', { search: '' }),
    ];
    expect(await get(first)).toContain('seq,time,actor');
    await desk.call(method);
    expect(await get(second)).toContain(refusal);
    expect((await put(desk.session)).failure.message).toContain(refusal);
  }
});

test('there is no other route', async () => {
  const { url } = await startServed();
  const statusOf = async (path: string, method = 'GET') => (await fetch(url + path, { method })).status;
  expect(await statusOf('')).toBe(200);
  for (const path of ['calls', 'metrics', 'console.db', 'assets/absent.js']) expect(await statusOf(path)).toBe(404);
  for (const method of ['POST', 'PUT', 'DELETE', 'OPTIONS']) expect(await statusOf('', method)).toBe(405);
  expect((await once(new WebSocket(`${url}other`), 'error'))[0].message).toContain('403');
});
