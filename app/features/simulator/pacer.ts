import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from './random.ts';
import { CROWD_SPEEDS, type Speed } from './vocabulary.ts';

/** Like a real market, the demo opens busy and settles, which keeps the journal small if it is left on all day. */
const OPENING_MOVES_PER_SECOND = 20;
const SETTLED_MOVES_PER_SECOND = 3;
const SETTLING_MS = 600_000;
/** Uneven, so that no simulated person keeps time with a timer. */
const WAIT_MS = [60, 340] as const;
/** After the machine has slept, the market goes on and does not catch up. */
const LONGEST_STEP_MS = 1_000;

export type Advance = (moves: number, fileMs: number) => Promise<void>;

/** Turns real time into steps of the simulation, one at a time. */
export class Pacer {
  speed: Speed = 1;
  readonly #step: Advance;
  readonly #random = new Random(1);
  #running: { readonly stop: AbortController; readonly done: Promise<void> } | undefined;

  /** `step` handles its own failures. */
  constructor(step: Advance) {
    this.#step = step;
  }

  get isPaused(): boolean {
    return this.#running?.stop.signal.aborted ?? true;
  }

  resume(): void {
    if (!this.isPaused) return;
    const stop = new AbortController();
    const previous = this.#running?.done ?? Promise.resolve();
    this.#running = { stop, done: previous.then(() => this.#run(stop.signal)) };
  }

  /** Resolves once the step under way is done. */
  async pause(): Promise<void> {
    this.#running?.stop.abort();
    await this.#running?.done;
  }

  async #run(signal: AbortSignal): Promise<void> {
    const startMs = performance.now();
    let lastMs = startMs;
    let owed = 0;
    while (await sleep(this.#random.between(...WAIT_MS), true, { signal, ref: false }).catch(() => false)) {
      const nowMs = performance.now();
      const elapsedMs = Math.min(nowMs - lastMs, LONGEST_STEP_MS);
      lastMs = nowMs;
      owed += (movesPerSecond(nowMs - startMs) * Math.min(this.speed, Math.max(...CROWD_SPEEDS)) * elapsedMs) / 1_000;
      await this.#step(Math.floor(owed), elapsedMs * this.speed);
      owed %= 1;
    }
  }
}

export function movesPerSecond(runningMs: number): number {
  const rush = OPENING_MOVES_PER_SECOND - SETTLED_MOVES_PER_SECOND;
  return SETTLED_MOVES_PER_SECOND + rush * Math.exp(-runningMs / SETTLING_MS);
}
