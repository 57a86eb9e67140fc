import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bid, quote, RMO, recordedText, retail, sessionText } from '../../features/investigation/support.ts';
import { BIN, runCli } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';

const FLOW = [
  ...[RMO, quote('10.00', '10.05', { time: '2026-11-20T10:30:00-05:00' })],
  ...[bid('a', '10.02', { rpi: true }), bid('b', '10.01', { rpi: true, stepUp: '0.02' })],
  retail('r', { time: '2026-11-20T10:31:07.250-05:00' }),
];

function fileOf(text: string) {
  const path = join(scratchFolder(), 'session.jsonl');
  writeFileSync(path, text);
  return path;
}

test('explain tells an order’s whole story, or one moment of it', () => {
  const path = fileOf(sessionText(FLOW));
  const { status, stdout } = runCli('explain', path, '--order', 'a');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /rested with 100 shares.*10:31:07\.250.*did not get the fill.*11\.24\(g\)\(1\)\(A\).*Stepped over.*The life of order a/s,
  );
  const json = JSON.parse(runCli('explain', path, '--at', '10:31:07', '--member', 'A', '--format', 'json').stdout);
  expect(json).toMatchObject({
    order: 'a',
    life: { state: 'open' },
    moments: [{ seq: 5, market: { nbbo: { bid: '10.0000' } } }],
  });
  expect(runCli('explain', path, '--order', 'zz')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('no order "zz"'),
  });
});

test('compare exits 1 only when the rulebooks differ', () => {
  const path = fileOf(sessionText(FLOW));
  const { status, stdout } = runCli('compare', path, '--rulebook', 'byx-2025', '--against', 'byx-2018');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Price improvement \(\$\) +2\.5000 +2\.0000 +-0\.5000/)]);
  const same = runCli('compare', path, '--rulebook', 'byx-2012', '--against', 'byx-2018', '--format', 'json');
  expect([same.status, JSON.parse(same.stdout).differing]).toEqual([0, 0]);
});

test('audit exits 1 only for a divergence, in every format', () => {
  const clean = runCli('audit', fileOf(recordedText(FLOW)), '--format', 'json');
  expect([clean.status, JSON.parse(clean.stdout)]).toMatchObject([
    0,
    { tradesCompared: 1, divergences: 0, findings: [] },
  ]);
  const wrong = fileOf(recordedText(FLOW).replace('"price":"10.0250"', '"price":"10.0300"'));
  expect(runCli('audit', wrong)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1. Wrong price (first divergence)'),
  });
  expect(JSON.parse(runCli('audit', wrong, '--format', 'jsonl').stdout)).toMatchObject({ seq: 5, kind: 'wrong-price' });
  expect(runCli('audit', wrong, '--format', 'csv').stdout).toMatch(/no,seq,time,kind.*\r?\n1,5,.*wrong-price/);
});

test('a reader that stops early does not change the exit status', async () => {
  const path = fileOf(recordedText(FLOW).replace('"price":"10.0250"', '"price":"10.0300"'));
  const statusUnread = async (...args: string[]) => {
    const child = spawn(process.execPath, [BIN, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
    child.stdout.destroy();
    return (await once(child, 'exit'))[0];
  };
  expect(await statusUnread('audit', path)).toBe(1);
  expect(await statusUnread('compare', path, '--against', 'byx-2018')).toBe(1);
  expect(await statusUnread('replay', path)).toBe(0);
});
