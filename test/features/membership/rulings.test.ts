import { expect, test } from 'vitest';
import { startMembership } from './support.ts';

async function appealedDisqualification() {
  const office = await startMembership();
  await office.approved({ principal: true });
  return { ...office, id: await office.seat(await office.appeal(await office.disqualify())) };
}

test('upholding changes nothing, not even the 90 days, and is final', async () => {
  const { id, rule, appeal, seat, standing, setDay, noticeOf, reviewer, papers } = await appealedDisqualification();
  setDay('2026-12-10');
  const ruling = await rule(id, 'upheld');
  expect(await standing()).toMatchObject({ status: 'disqualified', since: '2026-11-20', reapplyFrom: '2027-02-18' });
  expect(await noticeOf(ruling)).toMatch(/has upheld the disqualification of 2026-11-20.*\(2027-02-18\).*final action/);
  await expect(rule(id, 'overturned')).rejects.toThrow('that is final');
  await expect(seat(id)).rejects.toThrow('that is final');
  await expect(reviewer('addSubmissions', { id, files: await papers() })).rejects.toThrow('that is final');
  await expect(appeal(ruling)).rejects.toThrow('final and cannot be appealed');
});

test('overturning a disqualification restores the status as it was', async () => {
  const { id, rule, retailOrder, history } = await appealedDisqualification();
  await rule(id, 'overturned');
  expect(await retailOrder({ capacity: 'principal' })).toBe('accepted');
  const { actor, detail } = history().find(({ action }) => action === 'appeal.overturned');
  expect([actor, JSON.parse(detail).panel]).toEqual(['cro', ['cro', 'officer1', 'officer2']]);
});

test('overturning a disapproval approves the application', async () => {
  const { disapproved, appeal, seat, rule, retailOrder, file } = await startMembership();
  await rule(await seat(await appeal(await disapproved())), 'overturned');
  expect([await retailOrder(), (await file()).applications[0].status]).toEqual(['accepted', 'approved']);
});

test('an incomplete application goes back to review instead', async () => {
  const { reviewer, apply, complete, appeal, seat, rule, retailOrder, noticeOf } = await startMembership();
  const id = await apply();
  const ruling = await rule(
    await seat(await appeal(await reviewer('disapprove', { id, reasons: 'Thin.' }))),
    'overturned',
  );
  expect(await noticeOf(ruling)).toMatch(/cannot be approved while it lacks: application form;.*It returns to review/);
  expect(await retailOrder()).toBe('not-rmo');
  await reviewer('approve', { id: await complete(id) });
  expect(await retailOrder()).toBe('accepted');
});

test('modifying may bring the reapplication date forward, and never put it back', async () => {
  const { id, rule, apply, setDay, retailOrder } = await appealedDisqualification();
  await expect(rule(id, 'modified', { reapplyFrom: '2027-02-19' })).rejects.toThrow(
    'between 2026-11-20 and 2027-02-18',
  );
  await expect(rule(id, 'upheld', { reapplyFrom: '2027-01-04' })).rejects.toThrow('Only a decision to modify');
  await rule(id, 'modified', { reapplyFrom: '2027-01-04' });
  setDay('2027-01-04');
  await expect(apply({ receivedOn: '2027-01-03' })).rejects.toThrow('from 2027-01-04');
  expect([await apply(), await retailOrder()]).toEqual([2, 'not-rmo']);
});

test('modifying may reinstate without principal orders', async () => {
  const { id, rule, retailOrder } = await appealedDisqualification();
  await rule(id, 'modified', { withoutPrincipal: true });
  expect(await retailOrder()).toBe('accepted');
  expect(await retailOrder({ capacity: 'principal' })).not.toBe('accepted');
});

test('modifying may change the reasons alone', async () => {
  const { disapproved, appeal, seat, rule, standing, noticeOf } = await startMembership();
  const id = await seat(await appeal(await disapproved()));
  const before = await standing();
  await expect(rule(id, 'modified', { withoutPrincipal: true })).rejects.toThrow('no clearance');
  expect(await noticeOf(await rule(id, 'modified'))).toContain('for the reasons given here');
  expect(await standing()).toEqual(before);
});

test('an overturn closes a reapplication that it makes needless', async () => {
  const { id, rule, apply, setDay, file, retailOrder } = await appealedDisqualification();
  setDay('2027-02-18');
  await apply();
  await rule(id, 'overturned');
  expect([await retailOrder(), (await file()).applications[1].status]).toEqual(['accepted', 'closed']);
});

test.each([
  ['withdrawal', 'withdraw', 'withdrawn'],
  ['disqualification', 'disqualify', 'disqualified'],
])('an overturn does not undo a later %s', async (kind, step, status) => {
  const office = await appealedDisqualification();
  office.setDay('2027-02-18');
  await office.approved();
  await office[step]();
  await expect(office.rule(office.id, 'modified', { withoutPrincipal: true })).rejects.toThrow('Only the reasons');
  expect(await office.noticeOf(await office.rule(office.id, 'overturned'))).toContain(
    `The ${kind} of 2027-02-18 has since taken its place`,
  );
  expect([await office.retailOrder(), (await office.standing()).status]).toEqual(['not-rmo', status]);
});

test('upholding does not undo a later approval', async () => {
  const { id, rule, approved, setDay, retailOrder } = await appealedDisqualification();
  setDay('2027-02-18');
  await approved();
  await rule(id, 'upheld');
  expect(await retailOrder()).toBe('accepted');
});
