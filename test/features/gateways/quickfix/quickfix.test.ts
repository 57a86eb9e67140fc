import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../support/scratch.ts';
import { hasSharedData, sharedData } from '../../../support/shared-data.ts';
import { FACT_SHEET, startVenue } from '../venue.ts';

const run = promisify(execFile);
const hasQuickFix =
  spawnSync('g++', ['-E', '-std=c++14', '-x', 'c++', '-'], {
    input: '#include <quickfix/FixValues.h>',
    stdio: ['pipe', 'ignore', 'ignore'],
  }).status === 0;

test('an initiator built on QuickFIX trades the fact sheet’s two examples', async ({ skip }) => {
  skip(!hasQuickFix, 'QuickFIX is not installed: it needs g++ and Debian’s libquickfix-dev.');
  const program = join(scratchFolder(), 'initiator');
  // QuickFIX's headers use exception specifications, which C++17 removed.
  await run('g++', [
    '-std=c++14',
    '-w',
    join(import.meta.dirname, 'initiator.cpp'),
    '-o',
    program,
    '-lquickfix',
    '-pthread',
  ]);

  const venue = await startVenue({ time: new Date().toISOString() });
  const ports = [await venue.addPort('ACME', {}, { password: 'opensesame' }), await venue.addPort('RETL')];
  // With the standard dictionary, QuickFIX also validates every message that the venue sends.
  const dictionary = hasSharedData ? [sharedData('quickfix', 'FIX42.xml')] : [];
  for (const { ask, price } of FACT_SHEET) {
    venue.setTime(new Date().toISOString());
    await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask });
    const { stdout } = await run(program, [
      ...ports.map(({ settings }) => String(settings.tcpPort)),
      'opensesame',
      ...dictionary,
    ]);
    expect(stdout.trim().split('\n').sort()).toEqual([`enhanced 100 at ${price}`, `retail 100 at ${price}`]);
  }
  expect(await venue.admin('gateways.messages', { search: 'logged out' })).toHaveLength(4);
});
