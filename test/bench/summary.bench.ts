// `summary` of the plain workload as a session file of a million lines, against a script that parses the same file and
// feeds nodejs-order-book. Each is a whole process of the same Node, start-up included, timed by the wall clock. They
// take turns, the file is in the page cache for both, and both must find the same volume.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandLine } from '../../app/formats/session/write.ts';
import { BIN } from '../support/cli.ts';
import { type Finding, quick, sideBySide } from './measure.ts';
import { toCommand, VOLUME_OF_A_MILLION, workload } from './workload.ts';

const TARGET = 6;

export default async function (): Promise<Finding[]> {
  const count = quick ? 50_000 : 1_000_000;
  const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  const file = join(folder, 'plain.jsonl');
  const volumes = new Set<number>(quick ? [] : [VOLUME_OF_A_MILLION]);
  const run = (...args: string[]) => volumes.add(JSON.parse(execFileSync(process.execPath, args).toString()).volume);
  try {
    writeFileSync(file, Array.from(workload(count), (step) => `${commandLine(toCommand(step))}\n`).join(''));
    const { ours, theirs } = await sideBySide({
      ours: () => run(BIN, 'summary', file, '--format', 'json'),
      theirs: () => run(join(import.meta.dirname, 'summary-baseline.js'), file),
    });
    if (volumes.size !== 1) throw new Error(`The volumes differ: ${[...volumes].join(', ')}.`);
    return [
      {
        work: `\`summary\` of ${count.toLocaleString('en-US')} commands, whole process`,
        measured: `${(ours / 1000).toFixed(2)} s; nodejs-order-book script ${(theirs / 1000).toFixed(2)} s`,
        result: `${(theirs / ours).toFixed(1)} times`,
        target: `${TARGET} times`,
        met: theirs / ours >= TARGET,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
