import { spawnSync } from 'node:child_process';
import { packagePath } from '../../app/runtime/paths.ts';

export const BIN = packagePath('bin', 'rpi-console.js');

/** Runs the real command line to its end. */
export function runCli(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}
