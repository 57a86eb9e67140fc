import { type Day, formatTime, millisOf, NANOS_PER_MS, type Nanos, nanosOf } from '../runtime/time/instant.ts';

/**
 * Gives commands their times. They strictly rise, even if the clock is set back, so that one day's exports merge
 * into its exact order. The clock gives the millisecond; the six digits below count the commands within it.
 */
export class Timestamper {
  #epochMs = 0;
  #count = 0;
  #text = '';

  constructor(last: Nanos) {
    this.#moveTo(millisOf(last));
    this.#count = Number(last % NANOS_PER_MS) + 1;
  }

  get epochMs(): number {
    return this.#epochMs;
  }

  get day(): Day {
    return this.#text.slice(0, 10);
  }

  isBehind(now: Nanos): boolean {
    return millisOf(now) > this.#epochMs;
  }

  advanceTo(now: Nanos): void {
    if (this.isBehind(now)) this.#moveTo(millisOf(now));
  }

  next(): string {
    if (this.#count >= 1_000_000) this.#moveTo(this.#epochMs + 1);
    return `${this.#text.slice(0, -6)}${String(this.#count++).padStart(6, '0')}${this.#text.slice(-6)}`;
  }

  #moveTo(epochMs: number): void {
    this.#epochMs = epochMs;
    this.#count = 0;
    this.#text = formatTime(nanosOf(epochMs));
  }
}
