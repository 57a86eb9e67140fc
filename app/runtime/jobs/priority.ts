import { constants, getPriority, setPriority } from 'node:os';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const FULL_PRIORITY = 'rpi-console:full-priority';

/** For a process with no matching or screens to put first. On a busy machine it would only wait for its own threads. */
export function keepThreadsAtFullPriority(): void {
  setEnvironmentData(FULL_PRIORITY, true);
}

/** Matching and the screens go first when cores are short. Only Linux gives a thread a priority of its own. */
export function lowerThreadPriority(): void {
  const { PRIORITY_BELOW_NORMAL } = constants.priority;
  if (process.platform !== 'linux' || getEnvironmentData(FULL_PRIORITY)) return;
  if (getPriority() < PRIORITY_BELOW_NORMAL) setPriority(PRIORITY_BELOW_NORMAL);
}
