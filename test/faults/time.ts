import { nanosOf } from '../../app/runtime/time/instant.ts';

/** A machine's clock and stopwatch, which move only when the simulator moves them. */
export class Time {
  /** After the last record of the format-8 fixture. */
  #clockMs = Date.parse('2026-11-20T11:00:00-05:00');
  #elapsedMs = 0;
  #lastJumpMs = 0;

  readonly clock = () => nanosOf(this.#clockMs);
  readonly stopwatch = { awakeMs: () => this.#elapsedMs, sinceBootMs: () => this.#elapsedMs };

  pass(ms: number) {
    this.#clockMs += ms;
    this.#elapsedMs += ms;
  }

  jump(ms: number) {
    this.#clockMs += ms;
    this.#lastJumpMs = ms;
  }

  /** Takes back the last jump. */
  correct() {
    this.#clockMs -= this.#lastJumpMs;
    this.#lastJumpMs = 0;
  }
}
