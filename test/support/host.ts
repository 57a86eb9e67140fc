import { onTestFinished } from 'vitest';
import { openHost } from '../../app/main/host/host.ts';
import type { Stopwatch } from '../../app/runtime/clock-guard.ts';
import type { DemoOptions, Mode } from '../../app/venue/feature.ts';
import type { RulebookName } from '../../engine/rulebooks.ts';
import { addOperators, drive, settableClock } from './driver.ts';
import { scratchFolder } from './scratch.ts';

export interface TestHostOptions {
  /** Give an earlier host's folder to restart it. */
  dataDir?: string;
  mode?: Mode;
  demo?: DemoOptions;
  rulebook?: RulebookName;
  time?: string;
  /** With one, setting the time is a jump of the machine's clock. */
  stopwatch?: Stopwatch;
}

/** A real host on a real database, with an operator for each role and a clock that moves only when it is set. */
export async function startHost(options: TestHostOptions = {}) {
  const { dataDir = scratchFolder(), mode = 'live', demo = { still: true }, rulebook } = options;
  const clock = settableClock(options.time ?? '2026-11-20T10:00:00-05:00');
  const host = await openHost({ dataDir, mode, demo, clock, stopwatch: options.stopwatch });
  onTestFinished(host.close);
  await addOperators(host);
  if (rulebook && rulebook !== host.context.venue.day.rulebook) {
    await host.context.venue.transact((transaction) => transaction.changeRulebook(rulebook, 'test'));
  }
  return { ...drive(host), dataDir, setTime: clock.set, close: host.close };
}
