// npm run test:faults -- [--seed FIRST] [--seeds COUNT | --faults COUNT] [--trace] [--plant DEFECT]
import { inspect, parseArgs } from 'node:util';
import { DISK_FAULTS } from './disk.ts';
import { PLANTS } from './plants.ts';
import { type Step, simulate } from './simulate.ts';

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: { seed: text, seeds: text, faults: text, plant: text, trace: { type: 'boolean' } },
});

function refuse(why: string): never {
  process.stderr.write(`${why}\n`);
  process.exit(2);
}

function countOf(name: 'seed' | 'seeds' | 'faults', usual: number) {
  if (values[name] === undefined) return usual;
  return /^[1-9]\d{0,8}$/.test(values[name]) ? Number(values[name]) : refuse(`--${name} is a whole number from 1.`);
}

const first = countOf('seed', 1);
const mostFaults = countOf('faults', Number.POSITIVE_INFINITY);
const mostSeeds = countOf('seeds', values.faults ? Number.POSITIVE_INFINITY : values.seed ? 1 : 10);
if (values.plant) (PLANTS[values.plant] ?? refuse(`--plant is one of ${Object.keys(PLANTS).join(', ')}.`))();

const worded = ({ activity, fault, at }: Step) => (fault ? `${activity}, with a ${fault} at ${at}` : activity);
/** Ordinary work that no fault struck is checked, but not counted. */
const isFault = ({ activity, fault }: Step) => fault || !['trading', 'approval', 'first start'].includes(activity);

const tally: Record<string, Record<string, number>> = {};
const total = { seeds: 0, faults: 0, commands: 0, failed: 0 };
// The seed in hand is finished, so that its folder is removed and the figures are whole.
let isInterrupted = false;
process.once('SIGINT', () => {
  isInterrupted = true;
});
for (let seed = first; !isInterrupted && total.seeds < mostSeeds && total.faults < mostFaults; seed++) {
  const { steps, commands, digest, failure } = await simulate(seed);
  total.seeds++;
  total.commands += commands;
  for (const { activity, fault = 'alone' } of steps.filter(isFault)) {
    tally[activity] ??= Object.fromEntries([...DISK_FAULTS, 'alone'].map((name) => [name, 0]));
    tally[activity][fault]++;
    total.faults++;
  }
  if (values.trace) console.log(`${steps.map(worded).join('\n')}\nSeed ${seed} ends with the journal ${digest}.`);
  if (!failure) continue;
  total.failed++;
  console.log(
    `Seed ${seed} fails at step ${steps.length} (${worded(steps.at(-1))}): ${(failure.stack ?? inspect(failure)).slice(0, 1_500)}`,
  );
  if (values.plant) break;
}

const { user, system } = process.cpuUsage();
console.table(Object.fromEntries(Object.entries(tally).sort()));
console.log(
  `${total.faults} faults and ${total.commands} commands in seeds ${first} to ${first + total.seeds - 1}, ` +
    `in ${((user + system) / 1e6).toFixed(1)} s of processor time. ${total.failed} of the seeds failed.`,
);
process.exit(total.failed > 0 ? 1 : 0);
