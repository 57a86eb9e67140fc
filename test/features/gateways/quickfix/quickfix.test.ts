import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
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

/** The standard dictionary with Cboe's Trade Cancel/Correct, as a member of Cboe has it. */
function writeDictionary() {
  const required = 'ExecTransType ExecID ExecRefID OrderID ClOrdID Symbol Side LastShares LastPx OrigTime TransactTime';
  const fields = required.split(' ').map((name) => `<field name='${name}' required='Y'/>`);
  const path = join(scratchFolder(), 'FIX42.xml');
  const dictionary = readFileSync(sharedData('quickfix', 'FIX42.xml'), 'utf8')
    .replace('<messages>', `$&<message name='TradeCancel' msgtype='UCC' msgcat='app'>${fields.join('')}</message>`)
    .replace(/<field number='35'[^>]*>/, "$&<value enum='UCC' description='TRADE_CANCEL'/>");
  writeFileSync(path, dictionary);
  return path;
}

test('an initiator built on QuickFIX trades, is purged, and receives a break and a drop copy', async ({ skip }) => {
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
  const ports = [
    await venue.addPort('ACME', {}, { password: 'opensesame' }),
    await venue.addPort('RETL'),
    await venue.addPort('ACME', { kind: 'purge', senderId: 'PURGE' }),
    await venue.addPort('ACME', { kind: 'drop-fills', senderId: 'DROP' }),
  ];
  venue.context.venue.onCommit((entries) => {
    const trade = entries.flatMap(({ events }) => events).find(({ type }) => type === 'trade');
    if (trade) void venue.submit({ type: 'break', symbol: 'XYZ', tradeId: trade.tradeId });
  });
  // With a dictionary, QuickFIX also validates every message that the venue sends.
  const dictionary = hasSharedData ? [writeDictionary()] : [];
  for (const { ask, price } of FACT_SHEET) {
    venue.setTime(new Date().toISOString());
    await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask });
    const { stdout } = await run(program, [
      ...ports.map(({ settings }) => String(settings.tcpPort)),
      'opensesame',
      ...dictionary,
    ]);
    expect(stdout.trim().split('\n').sort()).toEqual(
      [
        'ACME cancel U: Cancelled at your request',
        'ACME hidden U: Cancelled by your purge',
        'PURGE cancelled 1',
        ...[
          ['ACME', 'enhanced'],
          ['DROP', 'enhanced'],
          ['RETL', 'retail'],
        ].flatMap(([session, id]) => [`${session} ${id} 100 at ${price}`, `${session} break of ${id} 100 at ${price}`]),
      ].sort(),
    );
  }
  expect(await venue.admin('gateways.messages', { search: 'logged out' })).toHaveLength(8);
});
