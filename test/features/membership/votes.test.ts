import { expect, test } from 'vitest';
import { startMembership } from './support.ts';

async function startHearing() {
  const office = await startMembership();
  const id = await office.seat(await office.appeal(await office.disapproved()));
  return {
    ...office,
    id,
    vote: (voter: string, ruling: string, more = {}) => office.by(voter)('vote', { id, ruling, ...more }),
  };
}

test('the majority decides, and the notice says who voted and prints the dissent', async () => {
  const { id, vote, rule, noticeOf, retailOrder } = await startHearing();
  await expect(vote('officer3', 'upheld')).rejects.toThrow('does not sit on the Panel');
  await vote('cro', 'upheld', { reasons: 'The sample is too small.' });
  await vote('officer1', 'overturned', { reasons: 'Not printed.' });
  await expect(rule(id, 'upheld')).rejects.toThrow('Still to vote: Demo Officer Two.');
  await vote('officer2', 'overturned');
  await expect(rule(id, 'upheld')).rejects.toThrow('The majority voted to overturn');
  const notice = await noticeOf(await rule(id, 'overturned'));
  expect(notice).toContain(
    'by two votes to one. Demo CRO, Chief Regulatory Officer (chair): to uphold. Demo Officer One, Officer: to overturn. ' +
      'Demo Officer Two, Officer: to overturn. Dissent of Demo CRO The sample is too small.',
  );
  expect([notice.includes('Not printed'), await retailOrder()]).toEqual([false, 'accepted']);
  await expect(vote('cro', 'overturned')).rejects.toThrow('that is final');
});

test('two votes to modify are a majority only on the same terms', async () => {
  const { id, vote, rule, standing } = await startHearing();
  await expect(vote('cro', 'modified', { reapplyFrom: '2027-03-01' })).rejects.toThrow('between');
  await vote('cro', 'modified', { reapplyFrom: '2027-01-04' });
  await vote('officer1', 'modified', { reapplyFrom: '2027-01-11' });
  await vote('officer2', 'upheld');
  await expect(rule(id, 'modified', { reapplyFrom: '2027-01-04' })).rejects.toThrow('no majority');
  await vote('officer1', 'modified', { reapplyFrom: '2027-01-04' });
  await expect(rule(id, 'modified')).rejects.toThrow('allow reapplication from 2027-01-04');
  await rule(id, 'modified', { reapplyFrom: '2027-01-04' });
  expect((await standing()).reapplyFrom).toBe('2027-01-04');
});

test("a replaced member's vote does not count", async () => {
  const { id, vote, rule, by, noticeOf } = await startHearing();
  for (const voter of ['cro', 'officer1', 'officer2']) await vote(voter, 'upheld');
  await by('coo')('designateOfficers', { id, officers: ['officer1', 'officer3'] });
  await expect(rule(id, 'upheld')).rejects.toThrow('Still to vote: Demo Officer Three.');
  await vote('officer3', 'upheld');
  expect(await noticeOf(await rule(id, 'upheld'))).toMatch(/unanimously(?!.*Officer Two)/);
});

test('a chair who decides alone names no officer, and the record says that no votes were taken', async () => {
  const { id, rule, by, noticeOf, file, history } = await startHearing();
  await by('cro')('setSafeguards', { panelVotes: true });
  await expect(rule(id, 'upheld')).rejects.toThrow('Still to vote');
  await by('cro')('setSafeguards', { panelVotes: false });
  const notice = await noticeOf(await rule(id, 'upheld'));
  expect([notice.includes('No votes were taken'), notice.includes('Demo Officer')]).toEqual([true, false]);
  expect((await file()).decisions[1].actors).toMatchObject([
    { capacity: 'Recorded with no votes taken, by', name: 'Demo CRO' },
  ]);
  expect(JSON.parse(history().find(({ action }) => action === 'appeal.upheld').detail).votes).toBe('none taken');
});
