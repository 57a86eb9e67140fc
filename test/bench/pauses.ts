import { setTimeout as sleep } from 'node:timers/promises';
import { type Finding, percentile } from './measure.ts';

const TARGET_MS = 25;

function processorMs() {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1_000;
}

/** A pause is the gap between two ticks of a 1 ms timer. */
export async function pausesDuring(what: string, work: () => Promise<unknown>): Promise<Finding> {
  const pauses: number[] = [];
  let busiest = 0;
  let last = { at: performance.now(), used: processorMs() };
  const ticker = setInterval(() => {
    const now = { at: performance.now(), used: processorMs() };
    pauses.push(now.at - last.at);
    busiest = Math.max(busiest, now.used - last.used);
    last = now;
  }, 1);
  await work();
  await sleep(10);
  clearInterval(ticker);
  const longest = percentile(pauses, 1);
  const over = pauses.filter((pause) => pause > TARGET_MS).length;
  return {
    work: `The longest pause in live matching, ${what}`,
    measured:
      `p99 ${percentile(pauses, 0.99).toFixed(1)} ms; ${over} of ${pauses.length} over the target; ` +
      `at most ${busiest.toFixed(1)} ms on the processor`,
    result: `${longest.toFixed(1)} ms`,
    target: `${TARGET_MS} ms`,
    met: longest <= TARGET_MS,
  };
}
