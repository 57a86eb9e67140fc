import { expect, test } from 'vitest';
import { ACME, startMembership } from './support.ts';

test("another MPID's waiting period is shown, and going on needs a reason at application and at approval", async () => {
  const { reviewer, disapproved, appeal, seat, rule, apply, complete, setDay } = await startMembership();
  await rule(await seat(await appeal(await disapproved())), 'upheld');
  await reviewer('addMember', { ...ACME, mpid: 'ACMR' });
  await reviewer('addMember', { mpid: 'OTHR', name: 'Another Firm', crd: '9' });
  setDay('2026-11-23');
  const matter = 'ACME is disapproved on BYX, and may not reapply until 2027-02-18.';
  expect(await reviewer('firmMatters', { mpid: 'OTHR', venue: 'BYX' })).toEqual([]);
  await expect(apply({ mpid: 'ACMR', firmReason: ' ' })).rejects.toThrow(`${matter} Give a reason`);
  const id = await complete(await apply({ mpid: 'ACMR', firmReason: 'A separate division.' }));
  await expect(reviewer('approve', { id, firmReason: '' })).rejects.toThrow(matter);
  await reviewer('approve', { id, firmReason: 'Its own systems.' });
  expect((await reviewer('file', { mpid: 'ACMR' })).applications[0].notes.map(({ text }) => text)).toEqual([
    `${matter}\nReason for going on: A separate division.`,
    `${matter}\nReason for going on: Its own systems.`,
  ]);
  setDay('2027-02-18');
  expect(await reviewer('firmMatters', { mpid: 'ACMR', venue: 'EDGX' })).toEqual([]);
});

test('withdrawing hides no draft, and a call with no reason is noted, or refused once the safeguard is on', async () => {
  const { reviewer, by, approved, withdraw, apply, complete, file } = await startMembership();
  await approved();
  await reviewer('saveDraft', { mpid: 'ACME', venue: 'BYX', grounds: 'Algorithmic.' });
  await withdraw();
  const id = await complete(await apply());
  const matter = 'ACME had a draft disqualification on BYX, opened 2026-11-20, which was dropped.';
  expect((await file()).applications[1]).toMatchObject({
    firmMatters: [{ text: matter }],
    notes: [{ text: `${matter}\nNo reason for going on was given.` }],
  });
  await by('cro')('setSafeguards', { firmReason: true });
  await expect(reviewer('approve', { id })).rejects.toThrow(matter);
});

test('an attestation cannot be older than its wording', async () => {
  const { reviewer, apply, papers } = await startMembership();
  const id = await apply();
  const attest = async (signedOn: string, wording: string) =>
    reviewer('attach', { id, kind: 'attestation', signer: 'A. Signer', signedOn, wording, files: await papers() });
  await expect(attest('2012-12-17', '2018')).rejects.toThrow('cannot be in the 2018 wording');
  await expect(attest('2011-12-16', '2012')).rejects.toThrow('cannot be in the 2012 wording');
  await attest('2012-12-17', '2012');
  await attest('2018-07-30', '2018');
});
