/**
 * Time travel in a long session.
 *
 * Ten million commands of the shared workload (one symbol, whose book grows to some hundreds of thousands of orders) are
 * written to a session file, a millisecond apart. The file is opened as the Investigate screen opens it, in its worker,
 * inside a process of its own; that process's peak resident size is the memory figure.
 *
 * A seek is timed from the request to the arrival of the book and tape. The seeks are to seeded random steps and times,
 * and to the step before a checkpoint, which is the furthest that one can be from the last. Each is made three times,
 * in a shuffled order so that none starts near the one before, and its median is taken; the slowest is reported.
 * A full replay reads the same file through the engine, keeping and printing nothing.
 *
 * `--commands=N` sets another length.
 */
import { execFile } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { openFiles } from '../../app/formats/open.ts';
import { commandLine } from '../../app/formats/session/write.ts';
import { Player } from '../../app/replay/core/player.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { formatTime, nanosOf } from '../../app/runtime/time/instant.ts';
import { DEFAULT_RULEBOOK, RULEBOOKS } from '../../engine/index.ts';
import { type Finding, median, quick, sideBySide } from './measure.ts';
import { toCommand, workload } from './workload.ts';

const OPEN_MS = Date.parse('2026-11-20T09:30:00-05:00');
const FULL_LENGTH = 10_000_000;

function* sessionChunks(count: number): Generator<string> {
  let [chunk, seq] = ['', 0];
  for (const step of workload(count)) {
    chunk += `${commandLine({ ...toCommand(step), time: formatTime(nanosOf(OPEN_MS + ++seq)) })}\n`;
    if (seq % 5_000 !== 0 && seq < count) continue;
    yield chunk;
    chunk = '';
  }
}

async function replay(path: string): Promise<void> {
  const player = new Player('orders', RULEBOOKS[DEFAULT_RULEBOOK]);
  for await (const batch of (await openFiles([path])).batches()) for (const record of batch) player.apply(record);
}

export default async function timeTravel(): Promise<Finding[]> {
  const asked = process.argv.find((arg) => arg.startsWith('--commands='))?.split('=')[1];
  const count = asked ? Number(asked) : quick ? 100_000 : FULL_LENGTH;
  const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
  try {
    const path = join(folder, 'session.jsonl');
    await pipeline(sessionChunks(count), createWriteStream(path));
    const traveller = packagePath('test', 'bench', 'time-traveller.ts');
    const { stdout } = await promisify(execFile)(process.execPath, [traveller, path]);
    const { usableMs, openMs, seekMs, peakMb } = JSON.parse(stdout);
    const { replayMs } = await sideBySide({ replayMs: () => replay(path) }, 1);

    const commands = `${count.toLocaleString('en-US')} commands`;
    const slowest = Math.max(...seekMs);
    const seconds = (ms: number) => `${(ms / 1_000).toFixed(1)} s`;
    const judged = (met: boolean) => (count >= FULL_LENGTH ? met : undefined);
    return [
      {
        work: `Opening ${commands}`,
        measured: `${seconds(openMs)} to open, ${seconds(replayMs)} to replay; first seek answered after ${seconds(usableMs)}`,
        result: `${(openMs / replayMs).toFixed(1)} replays, ${Math.round(peakMb)} MB at peak`,
        target: 'at most 2.5 replays, under 1 GB',
        met: judged(openMs <= 2.5 * replayMs && peakMb < 1_000),
      },
      {
        work: `Slowest of ${seekMs.length} seeks in ${commands}`,
        measured: `${slowest.toFixed(0)} ms (median ${median(seekMs).toFixed(0)} ms), ${seconds(replayMs)} to replay`,
        result: `1/${Math.floor(replayMs / slowest)} of a full replay`,
        target: 'under 1/100',
        met: judged(slowest < replayMs / 100),
      },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
