// The longest time that the matching thread is held, on a real host and disk, with 200,000 orders resting. Orders
// arrive at 10,000 a second while two snapshots are made and an operator searches and exports the audit trail, and then
// during a backup. A pause is the gap between two ticks of a 1 ms timer. Its time on the processor is given too: the
// rest is spent waiting for the disk or for a core.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openHost } from '../../app/main/host/host.ts';
import { IN_FOLDER } from '../../app/store/layout.ts';
import type { Command } from '../../engine/commands.ts';
import { displayPrice } from '../../engine/price.ts';
import { addOperators, drive, settableClock } from '../support/driver.ts';
import { type Finding, quick } from './measure.ts';
import { pausesDuring } from './pauses.ts';

const RESTING = quick ? 20_000 : 200_000;
const AUDIT_RECORDS = quick ? 10_000 : 100_000;
const SYMBOLS = 8_000;
const SNAPSHOTS = 2;
const COMMANDS_A_CALL = 100;
const CALL_INTERVAL_MS = 10;

function restingOrder(n: number): Command {
  const side = Math.floor(n / SYMBOLS) % 2 ? 'buy' : 'sell';
  const price = displayPrice(100_000 + (side === 'buy' ? -100 : 100) * (1 + (n % 23)));
  return { type: 'order', id: `o${n}`, member: 'LIQD', symbol: `S${n % SYMBOLS}`, side, qty: 500, price };
}

/** Rounds of a new order, a cancel of the oldest, a quote and a trade, which keep the book at its size. */
function* trading(): Generator<Command> {
  for (let n = RESTING; ; n++) {
    const symbol = `S${n % SYMBOLS}`;
    yield restingOrder(n);
    yield { type: 'cancel', id: `o${n - RESTING}` };
    yield { type: 'quote', symbol, bid: '9.70', ask: n % 3 ? '10.30' : '10.31' };
    yield { type: 'order', id: `t${n}`, member: 'TAKE', symbol, side: 'buy', qty: 1, price: '10.25', tif: 'ioc' };
  }
}

async function fill({ venue, audit }) {
  for (let at = 0; at < AUDIT_RECORDS; at += 1_000) {
    await venue.transact(() => {
      for (let n = at; n < at + 1_000; n++) {
        audit.record({ actor: 'desk', action: 'order.entered', subject: `order:${n}`, detail: restingOrder(n) });
      }
    });
  }
  for (let at = 0; at < RESTING; at += 1_000) {
    const orders = Array.from({ length: 1_000 }, (_, n) => restingOrder(at + n));
    await venue.submitAll(orders, 'bench');
  }
}

const during = (what: string, work: () => Promise<unknown>) =>
  pausesDuring(`with ${RESTING.toLocaleString('en-US')} orders resting, during ${what}`, work);

export default async function (): Promise<Finding[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  const host = await openHost({ dataDir, mode: 'live', clock: settableClock('2026-11-20T10:00:00-05:00', true) });
  await addOperators(host);
  await fill(host.context);
  const administrator = drive(host).as('administrator');

  const snapshotTime = () => statSync(join(dataDir, IN_FOLDER.snapshot), { throwIfNoEntry: false })?.mtimeMs;
  async function awaitSnapshots() {
    for (let made = 0; made < SNAPSHOTS; made++) {
      for (const last = snapshotTime(); snapshotTime() === last; ) await sleep(100);
    }
  }
  async function useRecords() {
    await administrator('records.find', { search: 'in no record', offset: 0, limit: 100 });
    await administrator('records.exportCsv', { search: '' });
  }

  const commands = trading();
  const sender = setInterval(() => {
    const batch = Array.from({ length: COMMANDS_A_CALL }, () => commands.next().value);
    void host.context.venue.submitAll(batch, 'bench');
  }, CALL_INTERVAL_MS);
  // Filling the book is a burst far above the measured rate, and its garbage takes a moment to collect.
  await sleep(2_000);
  const findings = [
    await during('snapshots and an export', () => Promise.all([awaitSnapshots(), useRecords()])),
    await during('a backup', () => administrator('records.backUp')),
  ];
  clearInterval(sender);
  await host.close();
  rmSync(dataDir, { recursive: true });
  return findings;
}
