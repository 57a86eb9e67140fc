import type { HostContext } from '../../../host/feature.ts';
import { runJob } from '../../../host/worker.ts';
import { messageOf } from '../../../refusal.ts';
import type { TradingDay } from '../../../store/journal.ts';
import type { JournalSource } from './sources.ts';

type JobTable = Readonly<Record<string, (input: never) => Promise<unknown>>>;

export interface Following {
  /** What has stopped if it fails, to begin a banner's sentence. */
  readonly name: string;
  readonly everyMs: number;
  covers(day: TradingDay): boolean;
  read(source: JournalSource): Promise<unknown>;
}

/** A worker takes many small days at once, but not so much that a person waits long behind it. */
const COMMANDS_PER_TURN = 100_000;

/** Runs a feature's jobs on worker threads. `module` serves them by name. */
export class Workshop<Jobs extends JobTable> {
  readonly #context: HostContext;
  readonly #module: URL;
  readonly #stopping = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  #lastTurn: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(context: HostContext, module: URL) {
    this.#context = context;
    this.#module = module;
  }

  async run<Name extends keyof Jobs>(name: Name, input: Parameters<Jobs[Name]>[0]): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const job = runJob<Awaited<ReturnType<Jobs[Name]>>>(this.#module, { name, input }, this.#stopping);
    this.#running.add(job);
    return await job.finally(() => this.#running.delete(job));
  }

  /** For jobs that write to a digest, which has one writer. They run one at a time, in the order asked. */
  inTurn<Name extends keyof Jobs>(name: Name, input: Parameters<Jobs[Name]>[0]): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const result = this.#lastTurn.then(() => this.run(name, input));
    this.#lastTurn = result.catch(() => undefined);
    return result;
  }

  /** Hands over the journal's days as they grow, from now on. A failure stands as a banner until a round succeeds. */
  follow({ name, everyMs, covers, read }: Following): void {
    const { db, journal, banners } = this.#context;
    const { signal } = this.#stopping;
    const handed = new Map<number, number>();
    const catchUp = async (): Promise<void> => {
      const days = journal.days().filter(covers);
      const turn = new Map<number, number>();
      let commands = 0;
      for (const day of days) {
        const [seq, known = 0] = [journal.lastSeq(day.id), handed.get(day.id)];
        if (seq > known) turn.set(day.id, seq);
        commands += seq - known;
        if (commands === 0 || (commands < COMMANDS_PER_TURN && day !== days.at(-1))) continue;
        await read({ database: db.name, dayIds: [...turn.keys()] });
        for (const [id, reached] of turn) handed.set(id, reached);
        turn.clear();
        commands = 0;
      }
    };
    const round = async (): Promise<void> => {
      try {
        await catchUp();
        banners.clear(name);
      } catch (error) {
        if (!signal.aborted) banners.raise({ key: name, tone: 'warning', text: `${name} has stopped. ${messageOf(error)}` });
      }
      if (!signal.aborted) this.#timer = setTimeout(round, everyMs).unref();
    };
    this.#timer = setTimeout(round).unref();
  }

  /** Ends every job, and waits until none has a file open. */
  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#stopping.abort();
    await Promise.allSettled([this.#lastTurn, ...this.#running]);
  }
}
