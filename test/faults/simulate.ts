import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { serve } from '../../app/runtime/jobs/jobs.ts';
import { sha256 } from '../../app/store/sha256.ts';
import { ACTIVITIES, type Activity, excuse } from './activities.ts';
import { Chance } from './chance.ts';
import { check } from './checks.ts';
import { DISK_FAULTS, type DiskFault, type Plan } from './disk.ts';
import { Site } from './site.ts';
import { unintercepted } from './writes.ts';

const STEPS = 20;
const HANG_MS = 60_000;
const WEIGHTS = Object.fromEntries(Object.entries(ACTIVITIES).map(([name, { weight }]) => [name, weight]));

export interface Step {
  activity: string;
  /** Absent if none was planned, or if the activity ended before the write that it was planned for. */
  fault?: DiskFault;
  at?: string;
}

export interface Outcome {
  /** Each was followed by every check. After a failure, the last is the one that failed. */
  steps: Step[];
  commands: number;
  /** Of the journal at the end, to tell whether two runs of a seed went alike. */
  digest: string;
  failure?: unknown;
}

// As a thread of the pool's last lane, this one runs every job in place, so that faults reach the jobs' writes too.
const { port1 } = new MessageChannel();
void serve({ lane: 'short', port: port1, subjobs: port1 });
port1.unref();

let running: Site | undefined;
const noteDefect = (error: unknown) => void (running?.disk.isDead || running?.defects.push(error));
process.on('unhandledRejection', noteDefect).on('uncaughtException', noteDefect);
console.error = noteDefect;

/** Plays one seed in a folder of its own, and stops at the first check that fails. */
export async function simulate(seed: number): Promise<Outcome> {
  const root = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'rpi-faults-'));
  const chance = new Chance(seed);
  const site = new Site(root, chance);
  const steps: Step[] = [];
  running = site;
  const hang = Promise.withResolvers<never>();
  const timer = setTimeout(() => hang.reject(new Error('The seed hangs')), HANG_MS);
  const failure = await Promise.race([play(site, chance, steps), hang.promise]).catch((error) => error);
  clearTimeout(timer);
  await site.endFault();
  await site.stop().catch(() => undefined);
  unintercepted(() => rmSync(root, { recursive: true }));
  const lines = [...site.journal.values()].flat();
  return { steps, commands: lines.length, digest: sha256(lines.join()).slice(0, 12), failure };
}

async function play(site: Site, chance: Chance, steps: Step[]) {
  for (let at = 0; at < STEPS; at++) {
    const step: Step = { activity: at === 0 ? chance.pick(['upgrade', 'first start']) : chance.weighted(WEIGHTS) };
    const activity = ACTIVITIES[step.activity];
    const isFaultInItself = ['dropped connection', 'clock jump'].includes(step.activity);
    const plan = isFaultInItself && !chance.oneIn(4) ? undefined : planFor(activity, chance);
    steps.push(step);
    site.disk.arm(undefined);
    site.time.pass(1 + chance.below(90_000));
    try {
      await activity.run(site, chance.fork(), () => site.disk.arm(plan)).catch((error) => excuse(site, error));
    } finally {
      if (site.disk.struckAt) Object.assign(step, { fault: plan.fault, at: site.disk.struckAt });
    }
    if (at === 0) {
      await site.endFault();
      if (!site.isRunning) await site.start();
      await site.setUp();
    }
    await site.recover();
    check(site);
    // The minute's anchor, which the console's own timer would not make in so short a run.
    if (chance.oneIn(4)) await site.context.prover.anchor('interval', (work) => site.context.venue.transact(work));
  }
}

function planFor({ writes }: Activity, chance: Chance): Plan {
  const fault = chance.pick(DISK_FAULTS);
  // Only a commit can be torn.
  const kind = chance.weighted({
    statement: fault === 'power cut' ? 0 : 2,
    commit: fault === 'kill' ? 2 : 1,
    file: writes.file ? 3 : 0,
    rename: writes.rename ? 3 : 0,
  });
  return { fault, kinds: kind === 'file' ? ['file', 'removal'] : [kind], skip: chance.below(writes[kind]) };
}
