/**
 * Questions about one order of a venue's day, with nothing cached.
 *
 * A pass is one thread running `JSON.parse` over every line of the same file. The first Why is timed through the host's
 * API as the screen uses it: from `openFiles`, through going to the order, to its explanation. It is for the last Retail
 * Order of the busiest symbol. Second questions follow in other symbols, while the whole day is still being indexed.
 * `explain`, `audit` and `compare` are each timed as a process, from start to exit.
 *
 * `--commands=N` sets another length.
 */
import { spawnSync } from 'node:child_process';
import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { openHost } from '../../app/main/host/host.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { addOperators, drive } from '../support/driver.ts';
import { type Finding, quick } from './measure.ts';
import { symbolName, venueDay, writeVenueDay } from './venue-day.ts';

const FULL_LENGTH = 3_000_000;
const SECOND_RANKS = [1, 9, 99];

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function parseEveryLine(path: string): Promise<void> {
  let rest = '';
  for await (const chunk of createReadStream(path, { encoding: 'utf8', highWaterMark: 2 ** 20 })) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop();
    for (const line of lines) JSON.parse(line);
  }
}

function runCli(...args: string[]): void {
  const cli = packagePath('bin', 'rpi-console.js');
  const { status, stderr } = spawnSync(process.execPath, [cli, ...args], { stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== 0 && status !== 1) throw new Error(String(stderr));
}

/** The time to each order's Why: the first from opening the file, and each later one from the answer before. */
async function askInTurn(dataDir: string, path: string, orders: string[]): Promise<number[]> {
  const host = await openHost({ dataDir, mode: 'live', demo: { still: true } });
  try {
    await addOperators(host);
    const call = drive(host).as('desk');
    let id: string;
    const isShown = (view) => view.summarySoFar ?? view.summary ?? view.failure;
    const open = async () => {
      id = await call('investigation.openFiles', { files: [host.context.files.admit(path)] });
      while (!isShown(await call('investigation.current'))) await setTimeout(10);
    };
    const ask = async (text: string) => {
      const { seq, order, symbol } = await call('investigation.seek', { id, target: { kind: 'text', text } });
      const why = await call('investigation.why', { id, seq, order, symbol });
      if (why.order !== text || why.readUpTo) throw new Error(`Order ${text} was not explained in full.`);
    };
    const times = [await timed(() => open().then(() => ask(orders[0])))];
    for (const order of orders.slice(1)) times.push(await timed(() => ask(order)));
    return times;
  } finally {
    await host.close();
  }
}

export default async function investigate(): Promise<Finding[]> {
  const asked = process.argv.find((arg) => arg.startsWith('--commands='))?.split('=')[1];
  const count = asked ? Number(asked) : quick ? 100_000 : FULL_LENGTH;
  const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  try {
    const path = join(folder, 'day.jsonl');
    writeVenueDay(path, count);
    const lastRetail = new Map<string, string>();
    for (const each of venueDay(count)) if (each.type === 'order' && each.retail) lastRetail.set(each.symbol, each.id);
    const orders = [0, ...SECOND_RANKS].map((rank) => lastRetail.get(symbolName(rank)));

    const passMs = await timed(() => parseEveryLine(path));
    const row = (work: string, ms: number, target?: number): Finding => ({
      work,
      measured: `${(ms / 1_000).toFixed(2)} s; a pass ${(passMs / 1_000).toFixed(2)} s`,
      result: `${(ms / passMs).toFixed(2)} passes`,
      target: target === undefined ? '' : `at most ${target}`,
      met: target !== undefined && count >= FULL_LENGTH ? ms <= target * passMs : undefined,
    });
    const [firstMs, ...secondMs] = await askInTurn(join(folder, 'data'), path, orders);
    return [
      row(`The first Why in ${count.toLocaleString('en-US')} commands, in the busiest symbol`, firstMs, 1.5),
      ...SECOND_RANKS.map((rank, index) => row(`Another, in symbol ${rank + 1} by activity`, secondMs[index], 0.25)),
      row('explain, in the busiest symbol', await timed(() => runCli('explain', path, '--order', orders[0])), 1.5),
      row('audit', await timed(() => runCli('audit', path)), 2.5),
      row('compare', await timed(() => runCli('compare', path, '--against', 'byx-2018'))),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
