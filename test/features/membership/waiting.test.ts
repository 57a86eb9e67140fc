import { expect, test } from 'vitest';
import { startMembership } from './support.ts';

const EVERYONE = ['desk', 'reviewer', 'cro', 'coo', 'officer1', 'officer2', 'officer3', 'administrator', 'read-only'];

async function counting() {
  const host = await startMembership();
  async function whoHas(what: 'tasks' | 'appeals') {
    const counts = await Promise.all(EVERYONE.map(async (name) => [name, (await host.by(name)('waiting'))[what]]));
    return Object.fromEntries(counts.filter(([, count]) => count > 0));
  }
  return { ...host, whoHas };
}

test('an application waits for the reviewer alone', async () => {
  const { apply, whoHas } = await counting();
  expect(await whoHas('tasks')).toEqual({});
  await apply();
  expect(await whoHas('tasks')).toEqual({ reviewer: 1 });
});

test('an appeal waits for whoever must take its next step', async () => {
  const { appeal, disapproved, by, rule, whoHas } = await counting();
  const id = await appeal(await disapproved());
  expect(await whoHas('appeals')).toEqual({ cro: 1, coo: 1 });
  await by('cro')('nameChair', { id, chair: 'cro' });
  expect(await whoHas('appeals')).toEqual({ coo: 1 });
  await by('coo')('designateOfficers', { id, officers: ['officer1', 'officer2'] });
  expect(await whoHas('appeals')).toEqual({ cro: 1, officer1: 1, officer2: 1 });
  const vote = (name) => by(name)('vote', { id, ruling: 'upheld', reasons: 'So I find.' });
  for (const name of ['cro', 'officer1']) await vote(name);
  expect(await whoHas('appeals')).toEqual({ officer2: 1 });
  await vote('officer2');
  expect(await whoHas('appeals')).toEqual({ cro: 1 });
  await rule(id, 'upheld');
  expect(await whoHas('appeals')).toEqual({});
});
