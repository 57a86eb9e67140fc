import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { packagePath } from '../../runtime/paths.ts';
import { windowFolder } from '../host/data-folder.ts';
import { type Launch, launchArguments } from '../host/launch.ts';
import { fetchElectron, installedElectron } from './electron-binary.ts';
import { EXIT_BAD_INPUT } from './output.ts';

/** An Electron that dies this soon never showed a window: its sandbox or a system library is missing. */
const START_UP_MS = 10_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Runs the desktop console until it quits. If it cannot run, the result says why, in whole sentences. */
export async function runDesktop(launch: Launch, fetchAgain = false): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display for Electron.';
  const obstacle = installedElectron() ? undefined : fetchElectron(windowFolder(launch.dataDir, false), fetchAgain);
  const electron = installedElectron();
  return electron ? runElectron(electron, [packagePath(), ...launchArguments(launch)]) : obstacle;
}

export async function runElectron(electron: string, args: readonly string[]): Promise<string | undefined> {
  // Editors built on Electron leave this set in their terminals, and it would make ours a plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const startedMs = performance.now();
  const child = spawn(electron, args, { stdio: 'inherit', env });
  let wasStopped = false;
  function passOn(signal: NodeJS.Signals): void {
    wasStopped = true;
    // On Windows the child hears Ctrl+C itself, and any signal from here would end it at once.
    if (process.platform !== 'win32') child.kill(signal);
  }
  for (const signal of SIGNALS) process.on(signal, passOn);
  const [status] = await once(child, 'exit').catch(() => [null]);
  for (const signal of SIGNALS) process.off(signal, passOn);

  const crashed = status !== 0 && status !== EXIT_BAD_INPUT && !wasStopped;
  if (crashed && performance.now() - startedMs < START_UP_MS) {
    return whyNotStarted(electron, { isRoot: process.getuid?.() === 0, restrictsNamespaces: restrictsNamespaces() });
  }
  process.exitCode = status ?? EXIT_BAD_INPUT;
  return undefined;
}

export function whyNotStarted(electron: string, system: { isRoot: boolean; restrictsNamespaces: boolean }): string {
  if (system.isRoot) return 'Electron could not start. On Linux its sandbox does not run as root.';
  if (!system.restrictsNamespaces) return 'Electron could not start.';
  const manual = packagePath('docs', 'desktop.md');
  return `Electron could not start. On this system its sandbox needs an AppArmor profile for ${electron}, which ${manual} gives.`;
}

/** As Ubuntu does from 24.04. */
function restrictsNamespaces(): boolean {
  try {
    return readFileSync('/proc/sys/kernel/apparmor_restrict_unprivileged_userns', 'utf8').trim() === '1';
  } catch {
    return false;
  }
}
