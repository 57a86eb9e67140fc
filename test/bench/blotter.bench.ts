// How long the matching thread is held while the desk reads and exports the blotter of a member with 5,000 open orders
// in 500 symbols and 100,000 trades, on a real host and disk.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openHost } from '../../app/main/host/host.ts';
import type { Command } from '../../engine/commands.ts';
import { addOperators, drive, settableClock } from '../support/driver.ts';
import { type Finding, quick } from './measure.ts';
import { pausesDuring } from './pauses.ts';

const OPEN_ORDERS = 5_000;
const TRADES = quick ? 20_000 : 100_000;
const SYMBOLS = 500;
const member = 'ACME';

function* day(): Generator<Command> {
  for (let n = 0; n < OPEN_ORDERS + TRADES; n++) {
    const order = { type: 'order', symbol: `S${n % SYMBOLS}`, price: '10.00' } as const;
    yield n < OPEN_ORDERS
      ? { ...order, id: `o${n}`, member, side: 'buy', qty: 1_000 }
      : { ...order, id: `t${n}`, member: 'TAKE', side: 'sell', qty: 1 };
  }
}

export default async function (): Promise<Finding[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  const host = await openHost({ dataDir, mode: 'live', clock: settableClock('2026-11-20T10:00:00-05:00', true) });
  await addOperators(host);
  const commands = [...day()];
  while (commands.length > 0) await host.context.venue.submitAll(commands.splice(0, 1_000), 'bench');
  const desk = drive(host).as('desk');
  await desk('market.members');
  // The day's garbage takes a moment to collect.
  await sleep(2_000);

  const calls = [
    ['market.openCounts', { member, symbol: 'S1' }],
    ['market.openOrders', { member, offset: OPEN_ORDERS - 200 }],
    ['market.openOrders', { member, symbol: 'S1' }],
    ['market.fills', { member, offset: TRADES - 200 }],
    ['market.tape', { member, symbol: 'S1' }],
    ['market.exportBlotter', { member, list: 'orders' }],
    ['market.exportBlotter', { member, list: 'trades' }],
  ] as const;
  const what = `while a blotter of ${TRADES.toLocaleString('en-US')} trades is read and exported`;
  const finding = await pausesDuring(what, async () => {
    for (const [method, input] of calls) await Promise.all([desk(method, input), sleep(5)]);
  });
  await host.close();
  rmSync(dataDir, { recursive: true });
  return [finding];
}
