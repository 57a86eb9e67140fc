// Plain JavaScript for Node 20: this runs before the Node that the product needs.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

const NEEDED_MAJOR = 24;

export const nodeIsNewEnough = Number.parseInt(process.versions.node, 10) >= NEEDED_MAJOR;

/** This Node if it will do, or else the one that npm installed with the product. */
export function newerNode() {
  if (nodeIsNewEnough) return process.execPath;
  const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
  const path = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  if (existsSync(path)) return path;
  console.error(`rpi-console needs Node ${NEEDED_MAJOR}. Install it, or reinstall with npm's install scripts allowed.`);
  process.exit(2);
}

/** Runs the newer Node in this terminal, passes signals on, and resolves to its exit status. */
export function runNewerNode(args, env = {}) {
  const node = newerNode();
  const PATH = `${dirname(node)}${delimiter}${process.env.PATH}`;
  const child = spawn(node, args, { stdio: 'inherit', env: { ...process.env, PATH, ...env } });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (status, signal) => resolve(status ?? 128 + constants.signals[signal]));
  });
}
