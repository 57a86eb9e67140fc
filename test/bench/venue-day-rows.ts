// The command line on a venue's day, in passes: a pass is one thread running JSON.parse over every line of the same file.
// Each is a whole process of the same Node, start-up included, timed by the wall clock. They take turns, and the file is
// in the page cache for all. Nothing else is cached between them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN } from '../support/cli.ts';
import { type Finding, sideBySide } from './measure.ts';
import { symbolName, venueDay, writeVenueDay } from './venue-day.ts';

const SYMBOLS = 8_000;
const MAX_MEGABYTES = 1_000;
const [BUSIEST, TYPICAL] = [symbolName(0), symbolName(99)];

/** A Retail Order from the second half of the day. */
function retailOrderIn(symbol: string, count: number): string {
  let [seq, id] = [0, ''];
  for (const command of venueDay(count, SYMBOLS)) {
    if (command.type === 'order' && command.retail && command.symbol === symbol) id = command.id;
    if (++seq > count * 0.75 && id) break;
  }
  return id;
}

function runNode(args: readonly string[]): { megabytes: number; printed: string } {
  const probe = new URL('./peak-memory.js', import.meta.url).href;
  const { status, stdout, stderr, output } = spawnSync(process.execPath, ['--import', probe, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: 2 ** 30,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  return { megabytes: Math.round((Number(output[3]) * 1024) / 1e6), printed: stdout };
}

export async function venueDayRows(count: number, rounds: number): Promise<Finding[]> {
  const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  const file = join(folder, 'day.jsonl');
  const explain = (symbol: string) => ['explain', '--order', retailOrderIn(symbol, count)];
  const rows: Record<string, { target: number; args: string[] }> = {
    '`explain`, the busiest symbol': { target: 1.5, args: explain(BUSIEST) },
    '`explain`, the hundredth': { target: 1.5, args: explain(TYPICAL) },
    '`book --at`, the busiest symbol': { target: 1.5, args: ['book', '--symbol', BUSIEST, '--at', '15:59:59'] },
    '`summary`': { target: 2.5, args: ['summary'] },
    '`audit`': { target: 2.5, args: ['audit'] },
    '`report`': { target: 3, args: ['report'] },
  };
  const peaks: Record<string, number> = {};
  const contenders = Object.entries(rows).map(([work, { args }]) => {
    const run = () => {
      const { megabytes, printed } = runNode([BIN, ...args, file, '--format', 'json']);
      if (args[0] === 'summary' && JSON.parse(printed).records !== count) throw new Error('Commands were lost.');
      peaks[work] = Math.max(peaks[work] ?? 0, megabytes);
    };
    return [work, run];
  });
  try {
    writeVenueDay(file, count, SYMBOLS);
    const pass = () => runNode([join(import.meta.dirname, 'pass.js'), file]);
    const ms = await sideBySide<string>({ pass, ...Object.fromEntries(contenders) }, rounds);
    const seconds = (work: string) => `${(ms[work] / 1000).toFixed(2)} s`;
    return Object.entries(rows).map(([work, { target }]) => ({
      work: `${work}, ${count.toLocaleString('en-US')} commands`,
      measured: `${seconds(work)}; a pass ${seconds('pass')}`,
      result: `${(ms[work] / ms.pass).toFixed(2)} passes, ${peaks[work]} MB`,
      target: `${target} passes, under 1 GB`,
      met: ms[work] / ms.pass <= target && peaks[work] < MAX_MEGABYTES,
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
