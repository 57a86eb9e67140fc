import { Signal } from './signal.ts';

/** However fast the market runs, screens hear of it at this pace. */
const INTERVAL_MS = 100;

/** Tells screens which topics have changed, so that they query again. It carries no data, and so needs no role. */
export class Changes {
  readonly #signal = new Signal<[topics: readonly string[]]>();
  readonly #topics = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  readonly on = this.#signal.on;

  /** A feature's name is the topic that its own queries follow. */
  announce(topic: string): void {
    this.#topics.add(topic);
    this.#timer ??= setTimeout(() => {
      const topics = [...this.#topics];
      this.#topics.clear();
      this.#timer = undefined;
      this.#signal.emit(topics);
    }, INTERVAL_MS).unref();
  }
}
