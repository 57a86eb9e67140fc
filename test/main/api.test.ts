import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { safeFileName } from '../../app/runtime/files.ts';
import { startHost } from '../support/host.ts';

const methodsOf = ({ features }) =>
  Object.entries(features).flatMap(([topic, { methods }]) =>
    Object.entries(methods).map(([name, method]) => ({ name: `${topic}.${name}`, ...method })),
  );

test('before sign-in, only the way in answers', async () => {
  const { host } = await startHost();
  const guarded = methodsOf(host).filter(({ access }) => access !== 'anyone');
  expect(methodsOf(host).flatMap(({ name, access }) => (access === 'anyone' ? name : []))).toEqual([
    'system.status',
    'operators.setUp',
    'operators.signIn',
    'operators.demoAccounts',
    'operators.signInToDemo',
  ]);
  for (const { name } of guarded)
    await expect(host.call({ method: name, session: 'made-up' })).rejects.toThrow('Sign in');
});

test('a read-only operator is refused by every method that names roles', async () => {
  const { host, as } = await startHost();
  const restricted = methodsOf(host).filter(({ access }) => Array.isArray(access));
  expect(restricted.length).toBeGreaterThan(0);
  for (const { name } of restricted) await expect(as('read-only')(name)).rejects.toThrow(/This needs the .* role/);
});

test.each(['constructor.name', 'system.constructor', 'system', ''])('"%s" is no method', async (method) => {
  await expect((await startHost()).as('desk')(method)).rejects.toThrow('no method');
});

test('bad input is refused with the name of the field', async () => {
  await expect((await startHost()).as('desk')('system.setRulebook', { rulebook: 'x' })).rejects.toThrow('"rulebook"');
});

test.each([
  ['../../etc/passwd', '.._.._etc_passwd'],
  ['..', '_'],
  ['nul.txt', '_nul.txt'],
  ['Συμβόλαιο №1.pdf', 'Συμβόλαιο №1.pdf'],
  [`${'я'.repeat(300)}.csv`, `${'я'.repeat(98)}.csv`],
])('the file name %s is kept as %s', (name, safe) => expect(safeFileName(name)).toBe(safe));

test('a temporary file keeps its name, and is gone once released', async () => {
  const { upload, context } = await startHost();
  const file = await upload('quotes.csv', 'a,b');
  const path = context.files.pathOf(file);
  expect([basename(path), file.size]).toEqual(['quotes.csv', 3]);
  context.files.release(file);
  expect(existsSync(path)).toBe(false);
  expect(() => context.files.pathOf(file)).toThrow('Choose it again');
});
