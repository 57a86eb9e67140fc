/** Counts events in windows of one second. */
export class Rate {
  #windowStartMs = Number.NEGATIVE_INFINITY;
  #count = 0;

  /** Counts one more, and says whether the window now holds more than `limit`. */
  exceeds(limit: number): boolean {
    const nowMs = performance.now();
    if (nowMs - this.#windowStartMs >= 1000) {
      this.#windowStartMs = nowMs;
      this.#count = 0;
    }
    return ++this.#count > limit;
  }
}
