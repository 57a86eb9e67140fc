import { describe, expect, test } from 'vitest';
import { verifyDatabase } from '../../../app/main/records/verify-folder.ts';
import { pagesOf, textOf } from '../../formats/pdf/read.ts';
import { ACME, startMembership } from './support.ts';

const LETTERHEAD = {
  venue: 'BYX',
  department: 'Membership',
  address: '2 Example Plaza\nNowhere',
  email: 'members@exchange.example',
  appealEmail: 'appeals@exchange.example',
  appealHour: '17:00',
};

test('a notice has the letterhead, where, how and by what hour to appeal, and a signature block', async () => {
  const { reviewer, disapproved, noticeOf } = await startMembership();
  await reviewer('setLetterhead', LETTERHEAD);
  await reviewer('setTitle', { username: 'reviewer', title: 'Director' });
  const notice = await noticeOf(await disapproved());
  expect(notice).toMatch(/^Cboe BYX Exchange, Inc\. Membership · 2 Example Plaza · Nowhere/);
  expect(notice).toContain('by 5:00 p.m. Eastern time on Monday, November 30, 2026');
  expect(notice).toMatch(/quote BYX-ACME-1.*email to appeals@exchange\.example.*mail to .*2 Example Plaza, Nowhere\./);
  expect(notice).toContain('Decided by /s/ Demo Reviewer Demo Reviewer Director');
  expect(await noticeOf(await disapproved('EDGX'))).toMatch(/11:59 p\.m\..*at its principal office/);
});

test('an approval states the duty to supervise broker-dealer customers', async () => {
  const { approved, noticeOf } = await startMembership();
  expect(await noticeOf(await approved())).toMatch(
    /\(b\)\(6\).*must supervise that customer.*monitor whether its orders/,
  );
});

test('a preview reads as the notice will, unsigned, and records nothing', async () => {
  const { reviewer, apply, noticeOf, context } = await startMembership();
  const input = { id: await apply(), reasons: 'Thin.' };
  const head = context.audit.head();
  const { pdf } = await reviewer('previewNotice', { step: 'disapprove', input });
  await expect(reviewer('previewNotice', { step: 'approve', input })).rejects.toThrow('incomplete');
  expect(context.audit.head()).toEqual(head);
  const draft = await textOf(Buffer.from(pdf, 'base64'));
  const body = (text: string) => /Issued .* Decided by/.exec(text)[0];
  expect([draft.includes('DRAFT'), draft.includes('/s/')]).toEqual([true, false]);
  expect(body(draft)).toBe(body(await noticeOf(await reviewer('disapprove', input))));
});

test('a notice or a letter is a task until its delivery is recorded', async () => {
  const { reviewer, apply, file, setDay, download } = await startMembership();
  const id = await apply();
  expect(await reviewer('requestMore', { id, text: 'Screenshots, please.' })).toBeUndefined();
  await reviewer('disapprove', { id, reasons: 'No answer.' });
  const [letter, notice] = (await file()).documents;
  expect(await textOf(download(await reviewer('document', letter)))).toMatch(
    /more information.*Screenshots, please\..*How to reply/,
  );
  const waiting = async () =>
    (await reviewer('tasks')).filter(({ text }) => text.startsWith('Deliver')).map(({ urgency, id }) => [urgency, id]);
  const deliver = (documentId: number, deliveredOn: string, deliveredAt?: string) =>
    reviewer('recordDelivery', { documentId, deliveredOn, deliveredAt, method: 'courier', recipient: 'The CCO' });
  await expect(deliver(letter.id, '2026-11-19')).rejects.toThrow('it was issued on 2026-11-20');
  await expect(deliver(letter.id, '2026-11-20', '23:00')).rejects.toThrow('it is now 2026-11-20');
  await deliver(letter.id, '2026-11-20');
  expect(await waiting()).toEqual([['to-do', notice.id]]);
  setDay('2026-11-23');
  expect(await waiting()).toEqual([['overdue', notice.id]]);
  await deliver(notice.id, '2026-11-21', '09:30');
  expect(await waiting()).toEqual([]);
  expect((await file()).deliveries[1]).toMatchObject({ deliveredAt: '09:30', method: 'courier', author: 'reviewer' });
});

test('a notice is saved as an email with its PDF attached, byte for byte', async () => {
  const { reviewer, disapproved, file, download } = await startMembership();
  const contacts = [
    { name: 'No Address' },
    { name: 'One, Esq.', email: 'one@acme.example' },
    { name: 'Two', email: 'two@acme.example' },
  ];
  await reviewer('updateMember', { ...ACME, contacts });
  await disapproved();
  const { documents } = await file();
  await expect(reviewer('noticeEmail', documents[0])).rejects.toThrow('is no notice or letter');
  const email = download(await reviewer('noticeEmail', documents.at(-1))).toString();
  for (const header of [
    'To: "One, Esq." <one@acme.example>',
    'Cc: Two <two@acme.example>',
    'Subject: BYX-ACME-1 Notice of disapproval',
    'X-Unsent: 1',
  ])
    expect(email).toContain(`${header}\r\n`);
  const attached = /Content-Type: application\/pdf.*?\r\n\r\n(.*?)\r\n--/s.exec(email)[1];
  expect(Buffer.from(attached, 'base64').equals(download(await reviewer('document', documents.at(-1))))).toBe(true);
});

test('the prescribed form is filled in for a member, with the attestation on its own page', async () => {
  const { reviewer, download } = await startMembership();
  const [form, attestation] = await pagesOf(
    download(await reviewer('applicationForm', { venue: 'EDGX', mpid: 'ACME' })),
  );
  expect(form).toMatch(/Rule 11\.21\(b\)\(2\).*ACME, CRD 12345.*☐ Routes retail orders/);
  expect(attestation).toMatch(/^Attestation.*substantially all orders.*Signature/);
});

test('a document is read in pieces, is recorded as handed out, and then closes', async () => {
  const { reviewer, apply, upload, file, context } = await startMembership();
  const bytes = Buffer.alloc(300_000, 'page ');
  await reviewer('attach', { id: await apply(), kind: 'form', files: [await upload('scan.pdf', bytes)] });
  const { token } = await reviewer('openDocument', (await file()).documents[0]);
  const read = async (offset: number) => Buffer.from(await reviewer('readDocument', { token, offset }), 'base64');
  const first = await read(0);
  expect(Buffer.concat([first, await read(first.length)]).equals(bytes)).toBe(true);
  expect(context.audit.about('file:scan.pdf')).toHaveLength(1);
  await expect(read(0)).rejects.toThrow('no longer open');
});

describe('a second approval', () => {
  test('once required, is the only way to a notice, and comes from someone else', async () => {
    const { reviewer, by, apply, complete, retailOrder, noticeOf, file, setDay, context } = await startMembership();
    await by('cro')('setSafeguards', { secondApproval: true });
    const input = { id: await complete(await apply()) };
    await expect(reviewer('approve', input)).rejects.toThrow("requires a second person's approval");
    const id = await reviewer('refer', { step: 'approve', input });
    await expect(reviewer('refer', { step: 'approve', input })).rejects.toThrow('already awaits');
    await expect(reviewer('approveReferral', { id })).rejects.toThrow('someone else must approve');
    expect([await retailOrder(), await reviewer('tasks')]).toMatchObject([
      'not-rmo',
      [{ text: 'BYX approval needs a second approval' }],
    ]);
    setDay('2026-11-23');
    const decision = await by('cro')('approveReferral', { id });
    expect(await noticeOf(decision)).toMatch(
      /November 23, 2026.*Decided by \/s\/ Demo Reviewer.*Approved by \/s\/ Demo CRO/,
    );
    expect([await retailOrder(), (await file()).decisions[0].decidedBy]).toEqual(['accepted', 'reviewer']);
    await expect(by('cro')('approveReferral', { id })).rejects.toThrow('already approved');
    expect(verifyDatabase(context.db.name).faults).toEqual([]);
  });

  test('of a disqualification files its evidence first, and bars the approver from the Panel', async () => {
    const { reviewer, by, approved, papers, file, appeal, retailOrder } = await startMembership();
    await approved();
    const input = { mpid: 'ACME', venue: 'BYX', grounds: 'Algorithmic.', files: await papers('orders.txt') };
    await reviewer('previewNotice', { step: 'disqualify', input });
    const id = await reviewer('refer', { step: 'disqualify', input });
    expect([await retailOrder(), (await file()).documents.at(-1).name]).toEqual(['accepted', 'orders.txt']);
    const heard = await appeal(await by('cro')('approveReferral', { id }));
    expect(await retailOrder()).toBe('not-rmo');
    await expect(by('cro')('nameChair', { id: heard, chair: 'cro' })).rejects.toThrow(
      'approved the decision under appeal',
    );
  });

  test('can be declined, and lapses when the matter ends first', async () => {
    const { reviewer, by, apply, file } = await startMembership();
    const input = { id: await apply(), reasons: 'Thin.' };
    await by('cro')('returnReferral', {
      id: await reviewer('refer', { step: 'disapprove', input }),
      text: 'Say more.',
    });
    await reviewer('refer', { step: 'disapprove', input });
    await reviewer('closeApplication', { id: input.id, text: 'Taken back.' });
    expect(await file()).toMatchObject({ referrals: [{ status: 'returned' }, { status: 'lapsed' }], decisions: [] });
  });
});

test('a new name, role or title leaves the past as it was', async () => {
  const { reviewer, disapproved, changeOperator, setDay, file } = await startMembership();
  await disapproved();
  setDay('2026-11-23');
  await changeOperator('reviewer', { name: 'New Name', roles: ['reviewer', 'officer'] });
  setDay('2026-11-24');
  await reviewer('setTitle', { username: 'reviewer', title: 'Director' });
  setDay('2026-11-25');
  await disapproved('EDGX');
  expect((await file()).decisions.map(({ actors }) => actors)).toEqual([
    [{ capacity: 'Decided by', name: 'Demo Reviewer', title: 'Reviewer' }],
    [{ capacity: 'Decided by', name: 'New Name', title: 'Director' }],
  ]);
});
