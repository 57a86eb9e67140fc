import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { safeFileName } from '../../app/runtime/files.ts';
import { startHost } from '../support/host.ts';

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
