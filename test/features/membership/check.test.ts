import { expect, test } from 'vitest';
import { verifyDatabase } from '../../../app/main/records/verify-folder.ts';
import { startMembership } from './support.ts';

test('verify names a decision that was altered or removed', async () => {
  const { approved, disqualify, appeal, seat, rule, withdraw, context } = await startMembership();
  const { db } = context;
  await approved();
  await rule(await seat(await appeal(await disqualify())), 'overturned');
  await withdraw();
  expect(verifyDatabase(db.name).faults).toEqual([]);

  db.exec('DROP TRIGGER decisions_no_update; DROP TRIGGER decisions_no_delete');
  db.exec(
    "UPDATE decisions SET decided_by = 'desk' WHERE id = 1; UPDATE decisions SET reapply_from = '2026-12-01' WHERE id = 2",
  );
  db.exec('DELETE FROM decisions WHERE id = 4');
  expect(verifyDatabase(db.name).faults).toEqual([
    'Decision 1 on ACME does not match the audit trail.',
    'Decision 2 on ACME does not match the audit trail.',
    'Decision 4 has been removed.',
  ]);
});
