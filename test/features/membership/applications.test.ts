import { expect, test } from 'vitest';
import { ACME, startMembership } from './support.ts';

test('an application is approved only once the checklist is met, and then the engine knows', async () => {
  const { reviewer, apply, complete, papers, retailOrder, noticeOf } = await startMembership();
  const id = await apply({ basis: 'routing' });
  await expect(reviewer('approve', { id })).rejects.toThrow(
    'Still missing: application form; supporting documents; signed attestation; policies on due diligence before entry;',
  );
  await complete(id);
  await expect(reviewer('approve', { id })).rejects.toThrow(
    'missing: policies on supervision of broker-dealer customers.',
  );
  await reviewer('attach', { id, kind: 'policies', topics: ['supervision'], files: await papers() });
  expect(await retailOrder()).toBe('not-rmo');

  const decision = await reviewer('approve', { id });
  expect(await retailOrder()).toBe('accepted');
  expect(await retailOrder({ capacity: 'principal' })).not.toBe('accepted');
  expect(await noticeOf(decision)).toMatch(
    /Notice of approval.*Rule 11\.24\(b\)\(3\).*not cleared to enter them as principal/,
  );
  await expect(reviewer('approve', { id })).rejects.toThrow('already approved');
  await expect(reviewer('disapprove', { id, reasons: 'No.' })).rejects.toThrow('already approved');
  await expect(apply()).rejects.toThrow('ACME is already an RMO on BYX.');
});

test('a request for more, or a document set aside, makes it incomplete again', async () => {
  const { reviewer, apply, complete, papers, file, history } = await startMembership();
  const id = await complete(await apply());
  await expect(reviewer('recordAnswer', { id, text: 'Here.' })).rejects.toThrow('not waiting');
  await reviewer('requestMore', { id, text: 'Screenshots, please.' });
  await expect(reviewer('approve', { id })).rejects.toThrow("missing: answer to the exchange's request.");
  await reviewer('recordAnswer', { id, text: 'Here.', files: await papers() });
  await reviewer('setAside', { id: (await file()).documents[0].id, text: "Another firm's form." });
  await expect(reviewer('approve', { id })).rejects.toThrow('missing: application form.');
  await reviewer('comment', { id, text: 'Chased.' });
  await reviewer('amendApplication', { id, basis: 'both' });

  const [application] = (await file()).applications;
  expect(application).toMatchObject({ status: 'in-review', basis: 'both' });
  expect(application.notes.map(({ kind }) => kind)).toEqual(['request', 'answer', 'comment']);
  expect(
    history()
      .map(({ action }) => action)
      .filter((action) => action !== 'document.filed'),
  ).toEqual([
    'member.added',
    'application.received',
    'application.more-requested',
    'application.answered',
    'document.set-aside',
    'application.commented',
    'application.amended',
  ]);
});

test('it is assigned only to an enabled reviewer', async () => {
  const { reviewer, apply, file } = await startMembership();
  const id = await apply();
  for (const assignee of ['desk', 'nobody'])
    await expect(reviewer('assign', { id, assignee })).rejects.toThrow('not an enabled reviewer');
  await reviewer('assign', { id, assignee: 'reviewer' });
  expect((await file()).applications[0].assignee).toBe('reviewer');
});

test('one is open at a time on a venue, and closing it starts no waiting period', async () => {
  const { reviewer, apply, standing } = await startMembership();
  await expect(apply({ receivedOn: '2026-11-21' })).rejects.toThrow('today is 2026-11-20');
  await expect(apply({ mpid: 'NONE' })).rejects.toThrow('No member has the MPID NONE');
  const id = await apply();
  await expect(apply()).rejects.toThrow('already has an open application on BYX');
  await reviewer('closeApplication', { id, text: 'Taken back.' });
  await expect(reviewer('comment', { id, text: 'Late.' })).rejects.toThrow('already closed');
  expect([await apply(), await standing()]).toEqual([id + 1, null]);
});

test('a disapproval gives reasons and both dates, and a reapplication is judged by the day it was received', async () => {
  const { reviewer, apply, noticeOf, setDay } = await startMembership();
  const id = await apply();
  await expect(reviewer('disapprove', { id, reasons: '  ' })).rejects.toThrow('Give the reasons.');
  await expect(reviewer('disapprove', { id })).rejects.toThrow('Give the reasons.');
  const notice = await noticeOf(await reviewer('disapprove', { id, reasons: 'Not retail.' }));
  expect(notice).toMatch(
    /Appeal by Monday, November 30, 2026 Reapply from Thursday, February 18, 2027.*Reasons Not retail\./,
  );

  setDay('2027-02-25');
  await expect(apply({ receivedOn: '2027-02-17' })).rejects.toThrow(
    'Too early: ACME may reapply on BYX from 2027-02-18',
  );
  expect(await apply({ receivedOn: '2027-02-18' })).toBe(id + 1);
});

test('the day of a notice is the Eastern day', async () => {
  const { disapproved, file } = await startMembership({ time: '2026-11-21T04:59:00Z' });
  await disapproved();
  expect((await file()).decisions[0]).toMatchObject({ issuedOn: '2026-11-20', appealBy: '2026-11-30' });
});

test('status is held per venue, and reaches a venue that opens later', async () => {
  const { approved, disapproved, retailOrder, context, noticeOf } = await startMembership();
  await disapproved('BYX');
  const decision = await approved({ venue: 'EDGX', principal: true });
  expect(await retailOrder()).toBe('not-rmo');
  await context.venue.transact((transaction) => transaction.changeRulebook('edgx-2026', 'test'));
  expect(await retailOrder({ capacity: 'principal' })).toBe('accepted');
  expect(await noticeOf(decision)).toMatch(/Cboe EDGX Exchange.*Rule 11\.21\(b\)\(3\)/);
});

test('clearance for principal orders is granted and ended by an amended approval', async () => {
  const { reviewer, approved, retailOrder } = await startMembership();
  const amend = (principal: boolean) => reviewer('amendApproval', { mpid: 'ACME', venue: 'BYX', principal });
  await expect(amend(true)).rejects.toThrow('not an RMO');
  await approved();
  await amend(true);
  expect(await retailOrder({ capacity: 'principal' })).toBe('accepted');
  await expect(amend(true)).rejects.toThrow('already cleared');
  await amend(false);
  expect(await retailOrder({ capacity: 'principal' })).not.toBe('accepted');
});

test('of two decisions made at once, one is issued and the other leaves nothing behind', async () => {
  const { reviewer, apply, complete, file, context } = await startMembership();
  const id = await complete(await apply());
  const outcomes = await Promise.allSettled([
    reviewer('approve', { id }),
    reviewer('disapprove', { id, reasons: 'No.' }),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  const { decisions, documents } = await file();
  expect([decisions.length, documents.length]).toEqual([1, 5]);
  expect(context.db.prepare('SELECT count(DISTINCT content) FROM document_chunks').pluck().get()).toBe(5);
});

test('a notice printed before midnight is not issued after it', async () => {
  const { reviewer, apply, setDay, file } = await startMembership();
  const decided = reviewer('disapprove', { id: await apply(), reasons: 'No.' });
  setDay('2026-11-21');
  await expect(decided).rejects.toThrow('Nothing was issued');
  expect((await file()).decisions).toEqual([]);
});

test('the decision, its audit record and the engine change together or not at all', async () => {
  const { reviewer, apply, complete, context, retailOrder, standing, history } = await startMembership();
  const id = await complete(await apply());
  const before = history();
  context.db.exec("CREATE TEMP TRIGGER fail BEFORE INSERT ON documents BEGIN SELECT RAISE(ABORT, 'no room'); END");
  await expect(reviewer('approve', { id })).rejects.toThrow('no room');
  expect([await retailOrder(), await standing(), history()]).toEqual(['not-rmo', null, before]);
});

test('a division has its own MPID and its own status, and only an empty file can be removed', async () => {
  const { reviewer, approved, retailOrder, file } = await startMembership();
  await expect(reviewer('addMember', { ...ACME, mpid: 'acme', division: 'Retail' })).rejects.toThrow(
    'A division needs an MPID of its own',
  );
  await reviewer('addMember', { ...ACME, mpid: 'ACMR', division: 'Retail' });
  await approved();
  expect(await retailOrder({ member: 'ACMR' })).toBe('not-rmo');
  expect((await file()).related).toMatchObject([{ mpid: 'ACMR' }]);
  await expect(reviewer('removeMember', { mpid: 'ACME' })).rejects.toThrow('must be kept');
  await reviewer('removeMember', { mpid: 'ACMR' });
  expect(await reviewer('members')).toMatchObject([{ mpid: 'ACME', standings: { BYX: { status: 'approved' } } }]);
});
