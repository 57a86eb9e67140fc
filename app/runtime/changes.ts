import { Signal } from './signal.ts';

/** However fast the market runs, screens hear of it at this pace. */
const INTERVAL_MS = 100;
/** Many screens hear less often, so that together they ask no more of the matching thread than a few do. */
const INTERVAL_MS_A_SCREEN = 25;
const LONGEST_INTERVAL_MS = 1_000;

/** Tells screens which topics have changed, so that they query again. It carries no data. */
export class Changes {
  readonly #signal = new Signal<[topics: readonly string[]]>();
  readonly #topics = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  /** How many signed-in screens listen. */
  screens = 0;

  readonly on = this.#signal.on;

  /** A feature's name is the topic that its own queries follow. */
  announce(topic: string): void {
    this.#topics.add(topic);
    this.#timer ??= setTimeout(() => {
      const topics = [...this.#topics];
      this.#topics.clear();
      this.#timer = undefined;
      this.#signal.emit(topics);
    }, this.intervalMs).unref();
  }

  get intervalMs(): number {
    return Math.min(LONGEST_INTERVAL_MS, Math.max(INTERVAL_MS, this.screens * INTERVAL_MS_A_SCREEN));
  }
}
