import { expect, test } from 'vitest';
import { overdueRepresentations } from '../../../app/features/membership/public.ts';
import { startMembership } from './support.ts';

const CUSTOMER = { mpid: 'ACME', name: 'Example Correspondent', crd: '777', since: '2025-06-02' };

test('a representation is due a year after the last, while the member is an RMO and the customer stays', async () => {
  const { reviewer, approved, setDay, context } = await startMembership();
  const state = async () => (await reviewer('representations')).map(({ state, dueOn }) => `${state} ${dueOn}`).join();
  const customerId = await reviewer('addCustomer', CUSTOMER);
  const record = (signedOn: string) => reviewer('recordRepresentation', { customerId, signer: 'A. Signer', signedOn });
  await expect(reviewer('addCustomer', CUSTOMER)).rejects.toThrow('already a customer');
  expect(await state()).toBe('not-required 2025-06-02');
  await approved();
  expect(await state()).toBe('overdue 2025-06-02');

  await expect(record('2026-11-21')).rejects.toThrow('today is 2026-11-20');
  await record('2025-12-21');
  await record('2025-06-02');
  await expect(record('2025-12-21')).rejects.toThrow('already on file');
  expect(await state()).toBe('current 2026-12-21');
  for (const day of ['2026-11-21', '2026-12-21']) {
    setDay(day);
    expect([await state(), overdueRepresentations(context.db, day)]).toEqual(['due 2026-12-21', []]);
  }
  expect(overdueRepresentations(context.db, '2026-12-22')).toEqual([
    { customerId, mpid: 'ACME', customer: CUSTOMER.name, dueOn: '2026-12-21', signedOn: '2025-12-21' },
  ]);

  await reviewer('endCustomer', { id: customerId, endedOn: '2026-12-21' });
  expect(overdueRepresentations(context.db, '2026-12-22')).toEqual([]);
  await expect(record('2026-12-21')).rejects.toThrow('stopped being a customer');
});

test('what needs attention is listed overdue first, and leaves the list when it is dealt with', async () => {
  const { reviewer, approved, disapproved, apply, setDay } = await startMembership();
  const listed = async () => (await reviewer('tasks')).map(({ urgency, text }) => `${urgency}: ${text}`);
  await approved();
  await disapproved('NYSE');
  await apply({ venue: 'EDGX' });
  await reviewer('addCustomer', CUSTOMER);
  const finding = {
    mpid: 'ACME',
    examinedOn: '2026-11-02',
    examiner: 'An SRO',
    result: 'deficient',
    summary: 'No checks.',
  };
  const id = await reviewer('recordFinding', finding);
  const all = [
    'overdue: Representation from Example Correspondent',
    'to-do: Examination finding is unresolved',
    'to-do: EDGX application lacks 5 of its items',
    'to-do: Deliver BYX-ACME-1 Notice of approval',
    'to-do: Deliver NYSE-ACME-1 Notice of disapproval',
    'waiting: NYSE disapproval may be appealed',
  ];
  expect(await listed()).toEqual(all);

  await reviewer('resolveFinding', { id, text: 'Checks added.' });
  await expect(reviewer('resolveFinding', { id, text: 'Again.' })).rejects.toThrow('nothing to resolve');
  setDay('2026-12-01');
  expect(await listed()).toEqual([all[0], ...all.slice(3, 5).map((task) => task.replace('to-do', 'overdue')), all[2]]);
});
