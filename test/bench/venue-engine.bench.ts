// The venue's day through `Engine.apply` in arrival order, beside the engine of version 1.0, which git unpacks into a
// temporary folder. The two take turns to go first at each slice of the day, and are timed by the thread's processor
// time. Each slice is parsed from JSON outside the clock, as a file's commands are. Both must trade the same volume.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../app/runtime/paths.ts';
import { type Finding, quick } from './measure.ts';
import { newEngine, rate } from './streams.ts';
import { venueDay } from './venue-day.ts';

const RELEASE = '1a750c5';
const TARGET = 1.5;
const COUNT = quick ? 200_000 : 3_000_000;
const SLICE = 100_000;

async function releasedEngine() {
  const folder = mkdtempSync(join(tmpdir(), 'rpi-released-'));
  const git = (...args: string[]) => execFileSync('git', args, { cwd: packagePath(), encoding: 'utf8' });
  try {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    for (const name of git('ls-tree', '--name-only', `${RELEASE}:engine`).trim().split('\n')) {
      writeFileSync(join(folder, name), git('show', `${RELEASE}:engine/${name}`));
    }
    const { Engine, RULEBOOKS, DEFAULT_RULEBOOK } = await import(pathToFileURL(join(folder, 'index.ts')).href);
    return new Engine(RULEBOOKS[DEFAULT_RULEBOOK]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default async function venueEngine(): Promise<Finding[]> {
  const [today, released] = [newEngine(), await releasedEngine()].map((engine) => ({ engine, ms: 0, volume: 0 }));
  const day = venueDay(COUNT);
  for (let done = 0; done < COUNT; done += SLICE) {
    const lines = Array.from({ length: SLICE }, () => JSON.stringify(day.next().value));
    for (const contender of done % (2 * SLICE) === 0 ? [today, released] : [released, today]) {
      const commands = lines.map((line) => JSON.parse(line));
      // Twice, to move the commands to the old generation, so that the engine is not charged for copying them.
      for (const _ of [1, 2]) globalThis.gc?.({ type: 'minor' });
      const start = process.threadCpuUsage();
      for (const command of commands) {
        for (const event of contender.engine.apply(command)) if (event.type === 'trade') contender.volume += event.qty;
      }
      const { user, system } = process.threadCpuUsage(start);
      contender.ms += (user + system) / 1000;
    }
  }
  if (today.volume !== released.volume) throw new Error(`The volumes differ: ${today.volume}, ${released.volume}`);
  const ratio = released.ms / today.ms;
  return [
    {
      work: "The venue's day through the engine, in arrival order",
      measured: `engine ${rate(COUNT, today.ms)}, version 1.0 ${rate(COUNT, released.ms)}`,
      result: `${ratio.toFixed(2)} times`,
      target: `${TARGET} times`,
      met: ratio >= TARGET,
    },
  ];
}
