// The simulator takes over its process's writes, so it runs in a process of its own.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const simulate = (...options: string[]) =>
  spawnSync(process.execPath, [join(import.meta.dirname, 'run.ts'), ...options], { encoding: 'utf8' });

test('a quick set of seeds passes every check after every fault', () => {
  const { stdout, status } = simulate('--seeds', '3');
  expect(stdout).toMatch(/\n[4-6]\d faults .* 0 of the seeds failed/);
  expect(status).toBe(0);
});

test.each([
  ['early-reply', /was sent two messages numbered|out of turn|login was refused with Q/],
  ['stale-sequence', /was never sent|answer each|out of turn/],
])('the planted defect %s is found', (defect, finding) => {
  const { stdout, status } = simulate('--plant', defect);
  expect(stdout).toMatch(finding);
  expect(status).toBe(1);
});
