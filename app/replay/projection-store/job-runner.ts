import type { InputOf, Jobs, ResultOf } from '../../runtime/jobs/jobs.ts';
import { messageOf } from '../../runtime/refusal.ts';
import type { HostContext } from '../../venue/feature.ts';

/** Runs a feature's jobs on the worker pool, and ends them when the feature stops. */
export class JobRunner<Module> {
  readonly #context: HostContext;
  readonly #jobs: Jobs<Module>;
  readonly #stopping = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  /** By the path of the store that they write. */
  readonly #lastWriters = new Map<string, Promise<unknown>>();
  #timer: NodeJS.Timeout | undefined;

  constructor(context: HostContext, jobs: Jobs<Module>) {
    this.#context = context;
    this.#jobs = jobs;
  }

  run<Name extends keyof Module & string>(name: Name, input: InputOf<Module[Name]>): Promise<ResultOf<Module[Name]>> {
    const job = this.#jobs.run(name, input, { signal: this.#stopping.signal });
    this.#running.add(job);
    return job.finally(() => this.#running.delete(job));
  }

  /** A store has one writer, so the jobs that write to it run one at a time, in the order asked. */
  write<Name extends keyof Module & string>(
    name: Name,
    input: InputOf<Module[Name]> & { readonly store: string },
  ): Promise<ResultOf<Module[Name]>> {
    const { store }: { readonly store: string } = input;
    const result = Promise.allSettled([this.#lastWriters.get(store)]).then(() => this.run(name, input));
    this.#lastWriters.set(store, result);
    return result;
  }

  /** Runs `task` again and again, `pauseMs` apart. A failure shows as a banner, under `name`, until it next succeeds. */
  repeat(name: string, pauseMs: number, task: () => Promise<unknown>): void {
    const { banners, mode, demo } = this.#context;
    const { signal } = this.#stopping;
    const round = async (): Promise<void> => {
      try {
        await task();
        banners.clear(name);
      } catch (error) {
        const text = `${name} has stopped, and will be tried again. ${messageOf(error)}`;
        if (!signal.aborted) banners.raise({ key: name, tone: 'warning', text });
      }
      if (!signal.aborted) this.#timer = setTimeout(round, pauseMs).unref();
    };
    // The demo should show results at once. A live market needs the processor for its own start.
    this.#timer = setTimeout(round, mode === 'demo' && !demo.still ? 0 : pauseMs).unref();
  }

  /** Ends every job, and waits until none has a file open. */
  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#stopping.abort();
    await Promise.allSettled([...this.#lastWriters.values(), ...this.#running]);
  }
}
