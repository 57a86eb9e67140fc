import { expect, test } from 'vitest';
import { textOf } from '../../formats/pdf/read.ts';
import { startMembership } from './support.ts';

const PARTY = { mpid: 'ACME', venue: 'BYX' };
const WANTED = { ...PARTY, orders: ['P1', 'P2'], dueOn: '2026-12-04' };

test('a clearance without its policies is recorded as such, and refused once the safeguard is on', async () => {
  const { reviewer, by, approved, papers, history } = await startMembership();
  await approved({ venue: 'EDGX', principal: true });
  expect(
    JSON.parse(history().find(({ action }) => action === 'application.approved').detail).clearedWithout,
  ).toHaveLength(2);
  await by('cro')('setSafeguards', { principalChecklist: true });
  await approved();
  const attach = async (topic: string) =>
    reviewer('attachPrincipalPolicies', { ...PARTY, topics: [topic], files: await papers() });
  await attach('conditions');
  await expect(reviewer('amendApproval', { ...PARTY, principal: true })).rejects.toThrow(
    'missing: policies on producing records',
  );
  await attach('records');
  await reviewer('amendApproval', { ...PARTY, principal: true });
});

test('a request for records makes a letter, and its reply ends in a finding', async () => {
  const { reviewer, approved, file, papers, download } = await startMembership();
  await expect(reviewer('requestRecords', WANTED)).rejects.toThrow('never been cleared');
  await approved({ principal: true });
  const id = await reviewer('requestRecords', WANTED);
  expect(await textOf(download(await reviewer('document', (await file()).documents.at(-1))))).toMatch(
    /December 4, 2026.*P1 P2/,
  );
  await expect(reviewer('concludeRequest', { id })).rejects.toThrow('has until 2026-12-04');
  await reviewer('recordReply', { id, repliedOn: '2026-11-20', text: 'Enclosed.', files: await papers() });
  await expect(reviewer('concludeRequest', { id, failed: [[]] })).rejects.toThrow('a result for each order');
  await reviewer('concludeRequest', { id, failed: [[], ['timely']] });
  const [{ result, summary }] = (await file()).findings;
  expect([result, summary]).toEqual([
    'deficient',
    expect.stringContaining('1 of 2 sampled orders failed.\nP2: allocated after 60 seconds.'),
  ]);
});

test('records that never come are overdue, and then a deficient finding', async () => {
  const { reviewer, approved, file, setDay } = await startMembership();
  await approved({ principal: true });
  const id = await reviewer('requestRecords', WANTED);
  setDay('2026-12-07');
  expect(await reviewer('tasks')).toContainEqual(
    expect.objectContaining({ about: 'records-request', urgency: 'overdue' }),
  );
  await reviewer('concludeRequest', { id });
  expect((await file()).findings).toMatchObject([{ result: 'deficient' }]);
});
