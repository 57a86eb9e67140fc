import { Refusal } from '../runtime/refusal.ts';
import { explainStoreError } from '../runtime/store-error.ts';

/** Maintenance that nobody waits for, one run at a time. A failure loses nothing, and a later run tries again. */
export class BackgroundTask {
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  /** Does nothing while an earlier run goes on. */
  start(work: (signal: AbortSignal) => Promise<void>): void {
    const { signal } = this.#stopping;
    if (this.#running || signal.aborted) return;
    this.#running = work(signal)
      .catch((error) => {
        // Commits report a failing disk. Anything else is a defect.
        if (!signal.aborted && !(explainStoreError(error, '') instanceof Refusal)) console.error(error);
      })
      .finally(() => {
        this.#running = undefined;
      });
  }

  /** Resolves when the run, if there is one, has let go of its files. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }
}
