import { messageOf } from '../../runtime/refusal.ts';
import { runJob, serveJob } from '../../runtime/worker.ts';
import type { HostContext } from '../../venue/feature.ts';

type Job = (input: never) => Promise<unknown>;
type InputOf<Run extends Job> = Parameters<Run>[0];
type ResultOf<Run extends Job> = Awaited<ReturnType<Run>>;

/** The worker's side of a workshop. */
export function serveJobs<Name extends string>(jobs: Readonly<Record<Name, Job>>): Promise<void> {
  return serveJob(({ name, input }: { name: Name; input: never }) => jobs[name](input));
}

/** A feature's work off the main thread. Its worker `module` calls `serveJobs`. */
export class Workshop<Jobs extends Readonly<Record<keyof Jobs, Job>>> {
  readonly #context: HostContext;
  readonly #module: URL;
  readonly #stopping = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  readonly #lastTurns = new Map<string, Promise<unknown>>();
  #timer: NodeJS.Timeout | undefined;

  constructor(context: HostContext, module: URL) {
    this.#context = context;
    this.#module = module;
  }

  run<Name extends keyof Jobs>(name: Name, input: InputOf<Jobs[Name]>): Promise<ResultOf<Jobs[Name]>> {
    const job = runJob<ResultOf<Jobs[Name]>>(this.#module, { name, input }, this.#stopping);
    this.#running.add(job);
    return job.finally(() => this.#running.delete(job));
  }

  /** For jobs that write to a digest, which has one writer. They run one at a time, in the order asked. */
  inTurn<Name extends keyof Jobs>(
    name: Name,
    input: InputOf<Jobs[Name]> & { readonly digest: string },
  ): Promise<ResultOf<Jobs[Name]>> {
    const { digest }: { readonly digest: string } = input;
    const result = Promise.allSettled([this.#lastTurns.get(digest)]).then(() => this.run(name, input));
    this.#lastTurns.set(digest, result);
    return result;
  }

  /** Does a chore after each rest, unasked. A failure stands as a banner, under `name`, until the chore next works. */
  repeat(name: string, restMs: number, chore: () => Promise<unknown>): void {
    const { banners, mode, demo } = this.#context;
    const { signal } = this.#stopping;
    const round = async (): Promise<void> => {
      try {
        await chore();
        banners.clear(name);
      } catch (error) {
        const text = `${name} has stopped, and will be tried again. ${messageOf(error)}`;
        if (!signal.aborted) banners.raise({ key: name, tone: 'warning', text });
      }
      if (!signal.aborted) this.#timer = setTimeout(round, restMs).unref();
    };
    // The demo has something to show at once. A real market's start has better uses for the processor.
    this.#timer = setTimeout(round, mode === 'demo' && !demo.still ? 0 : restMs).unref();
  }

  /** Ends every job, and waits until none has a file open. */
  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#stopping.abort();
    await Promise.allSettled([...this.#lastTurns.values(), ...this.#running]);
  }
}
