import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';

test('prints the two dates, for programs and for people', () => {
  expect(runCli('deadlines', '2026-11-20', '--format', 'json').stdout).toBe(
    '{"appealBy":"2026-11-30","reapplyFrom":"2027-02-18"}\n',
  );
  expect(runCli('deadlines', '2026-11-20', '--format', 'csv').stdout).toBe(
    'appealBy,reapplyFrom\n2026-11-30,2027-02-18\n',
  );
  expect(runCli('deadlines', '2026-11-20').stdout).toMatch(
    /Not counted +2026-11-26 +Thanksgiving Day\nAppeal by +2026-11-30/,
  );
});

test("counts a running console's added closings", async () => {
  const { as, dataDir } = await startHost();
  await as('desk')('membership.addClosing', { day: '2026-11-24', reason: 'Storm' });
  const { stdout } = runCli('deadlines', '2026-11-20', '--data-dir', dataDir, '--format', 'json');
  expect(JSON.parse(stdout)).toEqual({ appealBy: '2026-12-01', reapplyFrom: '2027-02-18' });
});

test('refuses a date that does not exist, and a folder with no records', () => {
  expect(runCli('deadlines', '2026-02-30')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('2026-02-30'),
  });
  expect(runCli('deadlines', '2026-11-20', '--data-dir', scratchFolder())).toMatchObject({ status: 2, stdout: '' });
});
