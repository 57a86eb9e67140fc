import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { groupFiles } from '../../../app/replay/projection-store/file-groups.ts';
import { scratchFile } from '../../features/reports/support.ts';
import { APPROVALS, CONSOLIDATED_CSV, DAYS, journalize, SESSION } from '../../features/reports/worked-session.ts';
import { runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';

const TOTALS = { retailOrders: 5, sharesEntered: 16_001, sharesExecuted: 1_800, improvement: '20.1000' };

const json = (...args: string[]) => JSON.parse(runCli('report', ...args, '--format', 'json').stdout);
const isQuote = ({ type }) => type === 'quote';

test('a session with no times gives the same totals', () => {
  const untimed = SESSION.map(({ time: _, ...command }) => command);
  expect(json(scratchFile('untimed.jsonl', untimed))).toMatchObject({ ...TOTALS, days: [{ period: 'undated' }] });
});

test('each file of orders is a session of its own', () => {
  const [rmo, quote, rpi, , retail] = [APPROVALS[0], ...DAYS[0]];
  const files = [scratchFile('a.jsonl', [rmo, quote, rpi]), scratchFile('b.jsonl', [rmo, quote, retail])];
  expect(json(...files)).toMatchObject({ retailOrders: 1, sharesExecuted: 0 });
  expect(json(...files, '--merge')).toMatchObject({ retailOrders: 1, sharesExecuted: 100 });
});

test('quotes join the orders of their own days, and approvals join them all', async () => {
  const approvals = scratchFile('rmo.jsonl', APPROVALS);
  const pairs = DAYS.map((day) => [
    scratchFile('quotes.jsonl', day.filter(isQuote)),
    scratchFile(
      'orders.jsonl',
      day.filter((command) => !isQuote(command)),
    ),
  ]);
  const files = [approvals, ...pairs.flat()];
  expect(await groupFiles(files, {})).toEqual(pairs.map((pair) => [approvals, ...pair]));
  expect(json(...files)).toMatchObject({ ...TOTALS, tradingDays: 3 });
});

test('tables for people, and rows for scripts', () => {
  const args = ['report', scratchFile('s.jsonl', SESSION), '--by', 'month'];
  const { stdout } = runCli(...args, '--consolidated', scratchFile('market.csv', CONSOLIDATED_CSV));
  expect(stdout).toMatch(/^Price improvement +\$20\.1000$/m);
  expect(stdout).toMatch(/^Nov 2026 +750 +2 +274\.67/m);
  expect(stdout).toContain('0.9934');
  const [header, , november] = runCli(...args, '--member', 'MOCK', '--format', 'csv').stdout.split('\n');
  expect(header).toMatch(/^period,retailOrders,sharesEntered,sharesExecuted,improvement,/);
  expect(november).toMatch(/^2026-11,2,500,500,13\.0000,/);
});

test("a data folder's journal is reported while its console runs", async () => {
  const host = await startHost({ time: '2026-10-30T09:30:00-04:00' });
  await journalize(host, SESSION.slice(0, -5));
  expect(json('--data-dir', host.dataDir)).toMatchObject({ retailOrders: 4 });
  // Now it starts from what the console has summarised, and reads the rest.
  await host.as('desk')('reports.report', {});
  await journalize(host, SESSION.slice(-5));
  expect(json('--data-dir', host.dataDir)).toMatchObject({ ...TOTALS, dayInProgress: '2026-11-03' });
});

test('--output writes a PDF, and never over another file', () => {
  const path = join(scratchFolder(), 'report.pdf');
  const args = ['report', scratchFile('s.jsonl', SESSION), '--output', path];
  expect(runCli(...args).status).toBe(0);
  expect(readFileSync(path, 'latin1')).toMatch(/^%PDF/);
  expect(runCli(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('already exists') });
});

test.each([
  [[], 'Name the files'],
  [['absent.jsonl'], 'absent.jsonl'],
  [['absent.jsonl', '--output', 'report.doc'], '.pdf, .xlsx or .csv'],
  [['absent.jsonl', '--from', '2026-11-03', '--to', '2026-11-02'], 'is after'],
])('%j is refused', (args, cause) => {
  expect(runCli('report', ...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
});
