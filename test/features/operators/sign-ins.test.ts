import { TOTP } from 'otpauth';
import { expect, test } from 'vitest';
import { stepOfCode } from '../../../app/features/operators/codes.ts';
import { isCommon } from '../../../app/features/operators/common-passphrases.ts';
import { millisOf } from '../../../app/runtime/time/instant.ts';
import { startHost } from '../../support/host.ts';

const passphrase = 'crème brûlée for two';
const clerk = { username: 'clerk', name: 'Example Clerk', roles: ['desk'], passphrase };

async function withClerk(rules = {}) {
  const started = await startHost();
  const admin = (method: string, input?: unknown) => started.as('administrator')(`operators.${method}`, input);
  await admin('add', clerk);
  await admin('setRules', rules);
  const using = (session) => (method: string, input?: unknown) => started.host.call({ method, input, session });
  const signIn = async (more = {}) => using(await using(undefined)('operators.signIn', { ...clerk, ...more }));
  const at = (time: string) => started.setTime(`2026-11-20T${time}-05:00`);
  const trail = () => started.context.audit.about('operator:clerk').map(({ action }) => action.slice(9));
  return { ...started, admin, using, signIn, at, trail };
}

test('until the rules are turned on, nothing locks, expires, or is asked of a reset or common passphrase', async () => {
  const { as, host, setTime } = await startHost();
  const admin = as('administrator');
  await admin('operators.add', clerk);
  await admin('operators.resetPassphrase', { username: 'clerk', passphrase: 'password1234' });
  const session = await host.call({ method: 'operators.signIn', input: { ...clerk, passphrase: 'password1234' } });
  setTime('2026-11-29T10:00:00-05:00');
  expect(await host.call({ method: 'operators.list', session })).not.toEqual([]);
});

test('a sign-in locks when only its screens are asking, still gets alarms, and expires in the end', async () => {
  const { signIn, at, context, trail } = await withClerk({ idleMinutes: 15, lifetimeHours: 2 });
  const me = await signIn();
  at('10:14:00');
  await me('operators.touch');
  at('10:28:59');
  await me('market.status');
  at('10:29:00');
  await expect(me('market.status')).rejects.toThrow('is locked');
  at('10:28:59');
  await expect(me('operators.touch')).rejects.toThrow('is locked');
  context.banners.alarm('drill', 'A drill.');
  await expect.poll(() => me('health.alarms')).toContainEqual(expect.objectContaining({ text: 'A drill.' }));

  await expect(me('operators.unlock', { passphrase: 'wrong' })).rejects.toThrow('wrong');
  at('11:59:00');
  await me('operators.unlock', { passphrase });
  await me('market.status');
  at('12:00:00');
  await expect(me('operators.unlock', { passphrase })).rejects.toThrow('Sign in');
  await expect.poll(trail).toEqual(['added', 'signed-in', 'locked', 'sign-in-refused', 'unlocked', 'sign-in-expired']);
});

test("operators list and end their own sign-ins, and an administrator anyone's", async () => {
  const { as } = await startHost();
  const [here, there, reviewer, admin] = ['desk', 'desk', 'reviewer', 'administrator'].map(as);
  const [own, other] = await here('operators.signIns');
  expect([own.isThisOne, other.isThisOne, (await admin('operators.signIns')).length]).toEqual([true, false, 4]);
  await expect(reviewer('operators.endSignIn', own)).rejects.toThrow('Administrator role');
  await here('operators.endSignIn', other);
  await expect(there('operators.list')).rejects.toThrow('Sign in');
  await as('desk')('operators.signOut', { everywhere: false });
  expect(await here('operators.signIns')).toEqual([own]);
  await admin('operators.endSignIn', own);
  await expect(here('operators.list')).rejects.toThrow('Sign in');
});

test('a reset passphrase must be changed, to one that is neither the same nor common', async () => {
  const { admin, signIn, using } = await withClerk({ changesGivenPassphrase: true, refusesCommon: true });
  const current = 'given by someone else';
  await admin('resetPassphrase', { username: 'clerk', passphrase: current });
  const me = await signIn({ passphrase: current });
  await expect(me('market.status')).rejects.toThrow('of your own');
  const change = (passphrase: string) => me('operators.changePassphrase', { current, passphrase });
  await expect(change(current)).rejects.toThrow('other than');
  await expect(change('Password1234!')).rejects.toThrow('anyone would guess');
  expect(await using(await change(passphrase))('system.status')).toMatchObject({ hold: null });
});

test.each([
  ['password1234', true],
  ['qwerty qwerty', true],
  ['1q2w3e4r5t6y', true],
  ['Basketball2026!', true],
  ['aaaaaaaaaaaaa', true],
  ['p.example.2026', true],
  ['a long enough passphrase', false],
  ['840173659202741', false],
  ['τρεις άσχετες λέξεις', false],
])('"%s" is common: %s', (passphrase, expected) => {
  expect(isCommon({ passphrase, username: 'p.example' })).toBe(expected);
});

test("a code is that of RFC 6238's example", () => {
  expect(stepOfCode('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', '081 804', 1_111_111_109_000)).toBe(0x23523ec);
});

test('required codes are set up at the next sign-in, work once each, and can be removed', async () => {
  const { signIn, admin, at, context } = await withClerk({ requiresCodes: true });
  const me = await signIn();
  await expect(me('market.status')).rejects.toThrow('Set up one-time codes');
  const { secret } = await me('operators.offerCodes');
  const code = () => new TOTP({ secret }).generate({ timestamp: millisOf(context.clock()) });
  await expect(me('operators.setCodes', { secret, passphrase, code: '12345é' })).rejects.toThrow('code is wrong');
  await me('operators.setCodes', { secret, passphrase, code: code() });
  await me('market.status');

  await expect(signIn()).rejects.toThrow('Give the one-time code');
  await expect(signIn({ code: code() })).rejects.toThrow('has been used');
  at('10:00:30');
  await signIn({ code: code() });
  expect(JSON.stringify(context.audit.about('operator:clerk'))).not.toContain(secret);
  await admin('removeCodes', { username: 'clerk' });
  expect(await (await signIn())('system.status')).toMatchObject({ hold: 'new-code' });
});

test("a change to one's own roles waits for a second administrator, if there is one", async () => {
  const { as, context } = await startHost();
  const [me, second] = [as('administrator'), as('cro')];
  const myRoles = () => context.operators.find('administrator').roles;
  const update = (username: string, roles: string[]) =>
    me('operators.update', { username, name: 'A', roles, enabled: true });
  expect(await me('operators.requestRoles', { roles: ['desk', 'administrator'] })).toEqual({ isWaiting: false });
  await update('cro', ['administrator']);
  await update('administrator', ['administrator']);
  await me('operators.setRules', { approvesOwnRoles: true });
  const asked = { username: 'administrator', roles: ['reviewer', 'administrator'], approves: true };
  await expect(update('administrator', asked.roles)).rejects.toThrow('Another administrator must');

  expect(await me('operators.requestRoles', asked)).toEqual({ isWaiting: true });
  await expect(me('operators.answerRoles', asked)).rejects.toThrow('Another administrator must');
  await expect(second('operators.answerRoles', { ...asked, roles: ['coo'] })).rejects.toThrow('answered or changed');
  expect(myRoles()).toEqual(['administrator']);
  await second('operators.answerRoles', asked);
  expect([myRoles(), await me('operators.roleRequests')]).toEqual([asked.roles, []]);
});
