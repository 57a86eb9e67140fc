// The process that the time-travel benchmark measures: it opens one session file, seeks in it, and prints its figures.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { RemoteTimeline } from '../../app/features/investigation/host/remote.ts';
import type { Target } from '../../app/features/investigation/timeline/target.ts';
import { DEFAULT_RULEBOOK } from '../../engine/rulebooks.ts';
import { median } from './measure.ts';
import { seeded } from './workload.ts';

const OF_EACH_KIND = 20;
const ROUNDS = 3;

const path = process.argv[2];
const folder = join(dirname(path), 'scratch');
mkdirSync(folder);

const started = performance.now();
const timeline = new RemoteTimeline({ kind: 'files', paths: [path], hints: {}, rulebook: DEFAULT_RULEBOOK }, folder);
const summary = timeline.ask('summary');
while ((await timeline.ask('summarySoFar')).steps === 0) await setTimeout(20);
await timeline.ask('seek', { target: { kind: 'seq', seq: 1 }, symbol: 'ABC' });
const usableMs = performance.now() - started;
const { steps, firstTime } = await summary;
const openMs = performance.now() - started;

const scratch = new Database(join(folder, 'timeline.db'), { readonly: true });
// The step that a checkpoint is taken after is still reached from the one before.
const furthest = scratch.prepare<[], number>('SELECT seq FROM checkpoints ORDER BY seq DESC').pluck().all();
scratch.close();

const random = seeded(1);
const some = (make: (seq: number) => Target) =>
  Array.from({ length: OF_EACH_KIND }, () => make(Math.floor(random() * steps)));
const targets = [
  ...some((seq) => ({ kind: 'seq', seq })),
  ...some((seq) => ({ kind: 'clock', epochMs: Date.parse(firstTime ?? '') + seq })),
  ...[steps, ...furthest.slice(0, OF_EACH_KIND - 1)].map((seq): Target => ({ kind: 'seq', seq })),
].map((target) => ({ target, times: [] as number[] }));

for (let round = 0; round < ROUNDS; round++) {
  const shuffled = targets.map((each) => ({ ...each, turn: random() })).sort((a, b) => a.turn - b.turn);
  for (const { target, times } of shuffled) {
    const start = performance.now();
    await timeline.ask('seek', { target, symbol: 'ABC' });
    times.push(performance.now() - start);
  }
}
await timeline.close();

const seekMs = targets.map(({ times }) => median(times));
console.log(JSON.stringify({ usableMs, openMs, seekMs, peakMb: process.resourceUsage().maxRSS / 1_024 }));
