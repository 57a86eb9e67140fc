import { expect, test } from 'vitest';
import { attachEvidence } from '../../../app/features/membership/public.ts';
import { startMembership } from './support.ts';

const BYX = { mpid: 'ACME', venue: 'BYX' } as const;

test('it needs an RMO, grounds and evidence, and the next Retail Order is rejected', async () => {
  const { approved, disqualify, retailOrder, noticeOf, apply, setDay, context } = await startMembership();
  await expect(disqualify()).rejects.toThrow('ACME is not an RMO on BYX.');
  await approved();
  await expect(disqualify({ grounds: '' })).rejects.toThrow('Give the grounds.');
  await expect(disqualify({ summary: '' })).rejects.toThrow('needs evidence');

  const notice = await noticeOf(await disqualify());
  expect(await retailOrder()).toBe('not-rmo');
  expect(notice).toMatch(
    /Notice of disqualification.*Grounds Algorithmic\..*\(2026-11-30\).*11\.24\(c\)\(3\).*\(2027-02-18\)/,
  );
  const journalled = [...context.journal.entries(context.venue.day.id)].filter(({ command }) => command.type === 'rmo');
  expect(journalled.map(({ source, command }) => `${source} ${command.status}`)).toEqual([
    'reviewer approved',
    'reviewer disqualified',
  ]);

  setDay('2027-02-17');
  await expect(apply()).rejects.toThrow('from 2027-02-18');
  setDay('2027-02-18');
  await approved();
  expect(await retailOrder()).toBe('accepted');
});

test("on EDGX the member's resting Retail Orders are cancelled, and its others stay", async () => {
  const { approved, disqualify, retailOrder, context } = await startMembership({ rulebook: 'edgx-2026' });
  await approved({ venue: 'EDGX' });
  await retailOrder({ id: 'retail', retail: 2, tif: 'day' });
  await retailOrder({ id: 'plain', retail: undefined });
  const resting = () => ['retail', 'plain'].filter((id) => context.venue.engine.order(id));
  expect(resting()).toEqual(['retail', 'plain']);
  await disqualify({ venue: 'EDGX' });
  expect(resting()).toEqual(['plain']);
});

test('status survives a restart', async () => {
  const first = await startMembership();
  await first.approved();
  await first.disqualify();
  await first.close();
  const { retailOrder, standing } = await startMembership({
    dataDir: first.dataDir,
    time: '2026-11-23T10:00:00-05:00',
  });
  expect([await retailOrder(), (await standing()).status]).toEqual(['not-rmo', 'disqualified']);
});

test('alerts and findings gather in a draft, which changes nothing until it is issued', async () => {
  const { reviewer, context, approved, disqualify, retailOrder, file } = await startMembership();
  const addAlert = (source: string, username = 'reviewer') =>
    context.venue.transact(() =>
      attachEvidence(context, context.operators.find(username), { ...BYX, source, summary: 'A burst.' }),
    );
  await expect(addAlert('alert:1')).rejects.toThrow('not an RMO');
  await approved();
  await expect(addAlert('alert:1', 'desk')).rejects.toThrow('Only a reviewer');
  await addAlert('alert:1');
  await expect(addAlert('alert:1')).rejects.toThrow('already part of the evidence');
  const finding = {
    mpid: 'ACME',
    examinedOn: '2026-11-02',
    examiner: 'An SRO',
    result: 'deficient',
    summary: 'No checks.',
  };
  await reviewer('citeFinding', { id: await reviewer('recordFinding', finding), venue: 'BYX' });
  expect(await retailOrder()).toBe('accepted');

  await disqualify({ summary: '' });
  await addAlert('alert:2');
  const sources = ['alert:1', 'finding:1', 'alert:2'].map((source) => ({ source }));
  expect((await file()).disqualifications).toMatchObject([
    { status: 'issued', grounds: 'Algorithmic.', evidence: sources },
  ]);
  await expect(reviewer('dropDraft', { id: 1, text: 'Undo.' })).rejects.toThrow('already issued');
});

test("a dropped draft's evidence does not carry over", async () => {
  const { reviewer, approved, disqualify, papers } = await startMembership();
  await approved();
  await expect(reviewer('addEvidence', BYX)).rejects.toThrow('Describe the evidence or attach it.');
  const id = await reviewer('addEvidence', { ...BYX, files: await papers() });
  await reviewer('dropDraft', { id, text: 'Explained.' });
  await expect(disqualify({ summary: '' })).rejects.toThrow('needs evidence');
});

test('a withdrawal takes written notice, ends a draft, and starts no waiting period', async () => {
  const { reviewer, approved, withdraw, retailOrder, file, apply, appeal, setDay } = await startMembership();
  await expect(withdraw()).rejects.toThrow('not an RMO');
  await approved();
  await reviewer('saveDraft', { ...BYX, grounds: 'Suspected.' });
  setDay('2026-11-25');
  await expect(withdraw({ files: [] })).rejects.toThrow("Attach the member's written notice.");
  await expect(withdraw({ files: undefined })).rejects.toThrow("Attach the member's written notice.");
  await expect(withdraw({ receivedOn: '2026-11-19' })).rejects.toThrow('only since 2026-11-20');
  await expect(withdraw({ receivedOn: '2026-11-26' })).rejects.toThrow('today is 2026-11-25');
  await withdraw({ receivedOn: '2026-11-24' });

  const { decisions, disqualifications } = await file();
  expect([await retailOrder(), disqualifications[0].status]).toEqual(['not-rmo', 'dropped']);
  await expect(appeal(decisions[1].id)).rejects.toThrow('Only a disapproval or a disqualification');
  await expect(apply({ receivedOn: '2026-11-23' })).rejects.toThrow('from 2026-11-24');
  expect(await apply()).toBe(2);
});
