// npm run bench -- [NAME...] [--quick]. Each benchmark gets a process of its own, so that none warms another.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import type { Finding } from './measure.ts';

const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith('--'));
const names = args.filter((arg) => !arg.startsWith('--'));

if (flags.includes('--child')) {
  const findings: Finding[] = await (await import(`./${names[0]}.bench.ts`)).default();
  for (const { work, measured, result, target, met } of findings) {
    console.log(`| ${work} | ${measured} | ${result}${met === false ? ' (missed)' : ''} | ${target} |`);
  }
} else {
  const all = readdirSync(import.meta.dirname).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
  const unknown = names.find((name) => !all.includes(name));
  if (unknown) {
    console.error(`There is no benchmark "${unknown}". Choose from: ${all.join(', ')}.`);
    process.exit(2);
  }
  console.log(`Node ${process.versions.node}, ${cpus().length} cores, ${cpus()[0].model}\n`);
  console.log('| Work | Medians | Result | Target |\n| --- | --- | --- | --- |');
  for (const name of names.length > 0 ? names : all) {
    const child = ['--expose-gc', import.meta.filename, name, '--child', ...flags];
    if (spawnSync(process.execPath, child, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}
