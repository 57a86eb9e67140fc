import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { packagePath } from '../../runtime/paths.ts';
import { type Launch, launchArguments } from '../host/launch.ts';
import { EXIT_BAD_INPUT, warn } from './output.ts';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** An Electron that dies this soon never showed a window: its sandbox or a system library is missing. */
const START_UP_MS = 10_000;

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Electron's executable, if it is already on this machine. */
export function installedElectron(): string | undefined {
  const folder = electronFolder();
  if (!folder || !existsSync(join(folder, 'path.txt'))) return undefined;
  const executable = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(executable) ? executable : undefined;
}

/** Runs the desktop console until it is closed. If it cannot run, the result says why. */
export async function runDesktop(launch: Launch): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display for Electron';
  const electron = installedElectron() ?? fetchElectron();
  if (!electron) return "Electron's binary could not be had";

  // Editors built on Electron leave this set in their terminals, and it would make ours a plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const startedMs = performance.now();
  const child = spawn(electron, [packagePath(), ...launchArguments(launch)], { stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit').catch(() => [null]);
  const crashed = status !== 0 && status !== EXIT_BAD_INPUT && !child.killed;
  if (crashed && performance.now() - startedMs < START_UP_MS) return 'Electron could not start';
  process.exitCode = status ?? EXIT_BAD_INPUT;
  return undefined;
}

function fetchElectron(): string | undefined {
  const folder = electronFolder();
  if (!folder) return undefined;
  warn('Fetching Electron. This happens once; --browser skips it.');
  spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS });
  return installedElectron();
}

// Only resolved: loading the package would start its download.
function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron'));
  } catch {
    return undefined;
  }
}
