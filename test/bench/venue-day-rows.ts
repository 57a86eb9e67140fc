// The command line on a venue's day, in passes: a pass is one thread running JSON.parse over every line of the same file.
// Each is a whole process of the same Node, start-up included, timed by the wall clock. They take turns, and the file is
// in the page cache for all. Nothing else is cached between them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openFiles } from '../../app/formats/open.ts';
import { filesSource } from '../../app/replay/files-source.ts';
import { onlySymbol, project } from '../../app/replay/runner.ts';
import { SUMMARY } from '../../app/replay/summary.ts';
import { DEFAULT_RULEBOOK } from '../../engine/index.ts';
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

/** With the files open and indexed: reads and plays another symbol, in this process. */
async function secondQuestion(file: string, symbol: string): Promise<() => Promise<void>> {
  const source = filesSource(await openFiles([file]), DEFAULT_RULEBOOK);
  await source.index?.();
  return async () => void (await project(await onlySymbol(source, symbol), SUMMARY, undefined));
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
    const second = await secondQuestion(file, TYPICAL);
    const ms = await sideBySide<string>({ pass, second, ...Object.fromEntries(contenders) }, rounds);
    const row = (work: string, name: string, target: number): Finding => ({
      work: `${work}, ${count.toLocaleString('en-US')} commands`,
      measured: `${(ms[name] / 1000).toFixed(2)} s; a pass ${(ms.pass / 1000).toFixed(2)} s`,
      result: `${(ms[name] / ms.pass).toFixed(2)} passes${name in peaks ? `, ${peaks[name]} MB` : ''}`,
      target: `${target} passes${name in peaks ? ', under 1 GB' : ''}`,
      met: ms[name] / ms.pass <= target && (peaks[name] ?? 0) < MAX_MEGABYTES,
    });
    return [
      ...Object.entries(rows).map(([work, { target }]) => row(work, work, target)),
      row('Playing the hundredth symbol of files that are already open', 'second', 0.25),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
