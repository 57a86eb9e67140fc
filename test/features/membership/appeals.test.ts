import { describe, expect, test } from 'vitest';
import { startMembership } from './support.ts';

describe('the request', () => {
  test('is judged by the day it was received, and a decision has one', async () => {
    const { disapproved, appeal, setDay } = await startMembership();
    const decision = await disapproved();
    setDay('2026-12-04');
    await expect(appeal(decision, { receivedOn: '2026-12-01' })).rejects.toThrow(
      'Too late: the last day to appeal was 2026-11-30',
    );
    await expect(appeal(decision, { receivedOn: '2026-11-19' })).rejects.toThrow('the notice was issued on 2026-11-20');
    await expect(appeal(decision, { receivedOn: '2026-12-05' })).rejects.toThrow('today is 2026-12-04');
    await expect(appeal(99)).rejects.toThrow('There is no decision 99.');
    await appeal(decision, { receivedOn: '2026-11-30' });
    await expect(appeal(decision, { receivedOn: '2026-11-30' })).rejects.toThrow('only one appeal');
  });

  test('a closing added after the notice extends the deadline, and the notice stays as issued', async () => {
    const { reviewer, disapproved, appeal, setDay, noticeOf, file } = await startMembership();
    const decision = await disapproved();
    const notice = await noticeOf(decision);
    await expect(reviewer('addClosing', { day: '2026-11-26', reason: 'Storm' })).rejects.toThrow('(Thanksgiving Day)');
    await expect(reviewer('addClosing', { day: '2026-11-28', reason: 'Storm' })).rejects.toThrow('(a weekend)');
    await reviewer('addClosing', { day: '2026-11-24', reason: 'Storm' });
    setDay('2026-12-01');
    await appeal(decision);
    expect((await file()).decisions[0]).toMatchObject({ appealBy: '2026-11-30', appealDeadline: '2026-12-01' });
    expect(await noticeOf(decision)).toBe(notice);
  });

  test('removing a closing never takes back a day that a notice gave', async () => {
    const { reviewer, disapproved, appeal, setDay } = await startMembership();
    await reviewer('addClosing', { day: '2026-11-24', reason: 'Storm' });
    const decision = await disapproved();
    await reviewer('removeClosing', { day: '2026-11-24' });
    await expect(reviewer('removeClosing', { day: '2026-11-26' })).rejects.toThrow('No operator added');
    setDay('2026-12-01');
    expect(await appeal(decision)).toBe(1);
  });

  test('lifts nothing while it waits, and once withdrawn is spent', async () => {
    const { reviewer, approved, disqualify, appeal, seat, rule, retailOrder, papers, withdraw } =
      await startMembership();
    await approved();
    const decision = await disqualify();
    const id = await seat(await appeal(decision));
    expect(await retailOrder()).toBe('not-rmo');
    await expect(withdraw()).rejects.toThrow('not an RMO');
    await reviewer('withdrawAppeal', { id, files: await papers() });
    await expect(rule(id, 'overturned')).rejects.toThrow('was withdrawn');
    await expect(appeal(decision)).rejects.toThrow('only one appeal');
  });

  test('the queue is most urgent first, each by the time frame that held when it came', async () => {
    const { reviewer, by, approved, disapproved, disqualify, appeal, setDay } = await startMembership();
    await appeal(await disapproved('NYSE'));
    await by('cro')('setTimeFrame', { businessDays: 3 });
    await appeal(await disapproved('EDGX'));
    await approved();
    await appeal(await disqualify());
    setDay('2026-11-27');
    expect((await reviewer('appeals')).map(({ venue, dueOn, isOverdue }) => [venue, dueOn, isOverdue])).toEqual([
      ['BYX', '2026-11-25', true],
      ['EDGX', '2026-11-25', true],
      ['NYSE', '2026-12-21', false],
    ]);
  });
});

describe('the Panel', () => {
  test('is three different people, none of whom made the decision', async () => {
    const { by, disapproved, appeal, rule, changeOperator } = await startMembership();
    const id = await appeal(await disapproved());
    await changeOperator('reviewer', { roles: ['reviewer', 'officer'] });
    const chair = (username: string) => by('cro')('nameChair', { id, chair: username });
    const designate = (...officers: string[]) => by('coo')('designateOfficers', { id, officers });

    await expect(rule(id, 'upheld')).rejects.toThrow('The Panel is not complete. The CRO has not');
    await expect(chair('reviewer')).rejects.toThrow('made the decision under appeal');
    await expect(chair('read-only')).rejects.toThrow('may only read');
    await expect(designate('officer1', 'reviewer')).rejects.toThrow('made the decision under appeal');
    await expect(designate('officer1', 'desk')).rejects.toThrow('Demo Desk is not an officer');
    await expect(designate('officer1', 'officer1')).rejects.toThrow('two different officers');
    await chair('officer3');
    await expect(designate('officer1', 'officer3')).rejects.toThrow('another seat');
    await designate('officer1', 'officer2');
    await expect(chair('officer2')).rejects.toThrow('another seat');

    const decision = { id, ruling: 'upheld', reasons: 'Right.' };
    for (const other of ['cro', 'officer1', 'reviewer']) {
      await expect(by(other)('decideAppeal', decision)).rejects.toThrow("Only the Panel's chair, Demo Officer Three,");
    }
    await by('officer3')('decideAppeal', decision);
  });

  test.each([
    [{ enabled: false }, 'The account of Demo Officer Two is disabled.'],
    [{ roles: ['desk'] }, 'Demo Officer Two is not an officer.'],
  ])('cannot decide until a member changed to %j is replaced', async (change, fault) => {
    const { by, disapproved, appeal, seat, rule, changeOperator, noticeOf } = await startMembership();
    const id = await seat(await appeal(await disapproved()));
    await changeOperator('officer2', change);
    await expect(rule(id, 'upheld')).rejects.toThrow(fault);
    await by('coo')('designateOfficers', { id, officers: ['officer1', 'officer3'] });
    expect(await noticeOf(await rule(id, 'upheld'))).toContain('has upheld the disapproval');
  });
});
