import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { openHost } from '../../../app/main/host/host.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';

const passphrase = 'crème brûlée for two';
const clerk = { username: 'clerk', name: 'Example Clerk', roles: ['desk'], passphrase };

async function withClerk() {
  const started = await startHost();
  await started.as('administrator')('operators.add', clerk);
  const signIn = (typed: string, username = 'clerk') =>
    started.host.call({ method: 'operators.signIn', input: { username, passphrase: typed } });
  return { ...started, signIn };
}

test('the first administrator is made once, even when two try together', async () => {
  const host = await openHost({ dataDir: scratchFolder(), mode: 'live' });
  onTestFinished(host.close);
  const setUp = (username: string, roles = ['administrator']) =>
    host.call({ method: 'operators.setUp', input: { ...clerk, username, roles, rulebook: 'byx-2018' } });
  await expect(setUp('desk', ['desk'])).rejects.toThrow('must be an administrator');
  const outcomes = await Promise.allSettled([setUp('one'), setUp('two')]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect([host.context.operators.list().length, host.context.venue.day.rulebook]).toEqual([1, 'byx-2018']);
});

test('a passphrase is stored only as a scrypt hash, and matches however its accents are typed', async () => {
  const { signIn, context, close } = await withClerk();
  expect(context.sessions.operatorOf(await signIn(passphrase.normalize('NFD'), ' Clerk '))?.name).toBe('Example Clerk');
  expect(context.operators.passphraseHashOf('clerk')).toMatch(/^scrypt\$32768\$8\$3\$/);
  await close();
  expect(readFileSync(context.db.name).includes(passphrase)).toBe(false);
});

test('five wrong passphrases, even at once, start a wait that outlives a restart', async () => {
  const { signIn, close, dataDir } = await withClerk();
  const outcomes = await Promise.allSettled(Array.from({ length: 7 }, () => signIn('wrong')));
  expect(outcomes.map(({ reason }) => reason.message.startsWith('Too many'))).toEqual(
    [0, 0, 0, 0, 0, 1, 1].map(Boolean),
  );
  await close();

  const { host, setTime, context } = await startHost({ dataDir });
  const signInAgain = () => host.call({ method: 'operators.signIn', input: clerk });
  await expect(signInAgain()).rejects.toThrow('Try again in 30 seconds');
  setTime('2026-11-20T10:00:30-05:00');
  await signInAgain();
  expect(context.audit.about('operator:clerk').map(({ action }) => action.slice(9))).toEqual([
    'added',
    ...Array(5).fill('sign-in-refused'),
    'signed-in',
  ]);
});

test('an unknown name gets the same answer as a wrong passphrase', async () => {
  await expect((await withClerk()).signIn(passphrase, 'nobody')).rejects.toThrow('username or the passphrase is wrong');
});

test('a change of role or a disabling takes hold in a session that is already open', async () => {
  const { as, signIn } = await withClerk();
  const asClerk = as('clerk');
  await as('administrator')('operators.update', { ...clerk, roles: ['read-only'], enabled: true });
  await expect(asClerk('system.setRulebook', { rulebook: 'byx-2012' })).rejects.toThrow('This needs the');
  await as('administrator')('operators.update', { ...clerk, enabled: false });
  await expect(asClerk('operators.list')).rejects.toThrow('Sign in');
  await expect(signIn(passphrase)).rejects.toThrow('disabled');
});

test('a new passphrase needs the old one, and ends other sessions', async () => {
  const { as, signIn } = await withClerk();
  const [here, elsewhere] = [as('clerk'), as('clerk')];
  const change = { current: passphrase, passphrase: 'something else entirely' };
  await expect(here('operators.changePassphrase', { ...change, current: 'guess' })).rejects.toThrow('wrong');
  await here('operators.changePassphrase', change);
  await expect(elsewhere('operators.list')).rejects.toThrow('Sign in');
  await expect(signIn(change.passphrase)).resolves.toBeTypeOf('string');
});

test.each([
  ['operators.add', { ...clerk, username: 'Desk' }, 'already an operator'],
  ['operators.add', { ...clerk, username: 'system' }, 'kept for the console'],
  ['operators.add', { ...clerk, passphrase: 'short' }, 'at least 12 characters'],
  ['operators.add', { ...clerk, roles: ['read-only', 'cro'] }, 'no other role'],
  ['operators.update', { ...clerk, username: 'administrator', enabled: true }, 'leave no administrator'],
  ['operators.signInToDemo', { username: 'desk' }, 'Only the demo'],
])('%s refuses %j', async (method, input, message) => {
  const { as, context } = await startHost();
  const before = context.operators.list();
  await expect(as('administrator')(method, input)).rejects.toThrow(message);
  expect(context.operators.list()).toEqual(before);
});
