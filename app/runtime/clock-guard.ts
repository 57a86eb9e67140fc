import { uptime } from 'node:os';
import { performance } from 'node:perf_hooks';
import { Signal } from './signal.ts';
import type { Clock } from './time/clock.ts';
import { millisOf, type Nanos, nanosOf } from './time/instant.ts';

/** A smaller step is a correction by the time service, and is followed. */
export const MAX_STEP_MS = 60_000;
/** Some systems count the time since boot in whole seconds. */
const SLEEP_CHECK_MS = 2_000;

/** Two counts of milliseconds that setting the clock does not move. */
export interface Stopwatch {
  /** Cheap to read, but it may stand still while the machine sleeps. */
  awakeMs(): number;
  sinceBootMs(): number;
}

export const systemStopwatch: Stopwatch = { awakeMs: () => performance.now(), sinceBootMs: () => uptime() * 1_000 };

/** The console's time: the machine's clock, unless that jumps. It then counts on from before the jump. */
export class ClockGuard {
  readonly machine: Clock;
  readonly #stopwatch: Stopwatch | undefined;
  readonly #jump = new Signal();
  /** The console's time less the stopwatch's. */
  #offsetMs = 0;
  #sleptMs = 0;
  #driftMs = 0;
  #jumpMs = 0;

  readonly onJump = this.#jump.on;

  /** With no stopwatch to check it against, the clock is always followed. */
  constructor(machine: Clock, stopwatch?: Stopwatch) {
    this.machine = machine;
    this.#stopwatch = stopwatch;
    if (stopwatch) this.#sleptMs = stopwatch.sinceBootMs() - stopwatch.awakeMs();
    this.countFrom(machine());
  }

  readonly now: Clock = () => {
    const time = this.machine();
    const stopwatch = this.#stopwatch;
    if (!stopwatch) return time;
    const awakeMs = stopwatch.awakeMs();
    let stepMs = millisOf(time) - awakeMs - this.#offsetMs;
    if (Math.abs(stepMs - this.#jumpMs) > SLEEP_CHECK_MS) stepMs -= this.#countSleep(stopwatch);
    if (Math.abs(stepMs) > MAX_STEP_MS) {
      const isNew = this.#jumpMs === 0;
      this.#jumpMs = stepMs;
      if (isNew) this.#jump.emit();
      return nanosOf(Math.floor(awakeMs + this.#offsetMs));
    }
    this.#jumpMs = 0;
    this.#offsetMs += stepMs;
    this.#driftMs += stepMs;
    return time;
  };

  get isWatching(): boolean {
    return this.#stopwatch !== undefined;
  }

  /** How far the machine's clock is ahead of the console's time. It is 0 while the clock is followed. */
  jumpMs(): number {
    this.now();
    return this.#jumpMs;
  }

  /** The sum of the small steps that have been followed since the start. */
  get driftMs(): number {
    return this.#driftMs;
  }

  countFrom(time: Nanos): void {
    this.#offsetMs = millisOf(time) - (this.#stopwatch?.awakeMs() ?? 0);
  }

  /** Time asleep really passed, so it is no jump. */
  #countSleep(stopwatch: Stopwatch): number {
    const sleptMs = stopwatch.sinceBootMs() - stopwatch.awakeMs() - this.#sleptMs;
    if (sleptMs < SLEEP_CHECK_MS) return 0;
    this.#sleptMs += sleptMs;
    this.#offsetMs += sleptMs;
    return sleptMs;
  }
}
