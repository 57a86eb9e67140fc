import { availableParallelism, totalmem } from 'node:os';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { siblingModule } from '../paths.ts';
import { Refusal } from '../refusal.ts';
import { endUnderLock, newAddonLock } from './addon-lock.ts';
import { type Assignment, cancelled, type Failure, failureOf, type Lane, type Subjob, type Task } from './messages.ts';

/** How many parts to split work into, to use every core. */
export const CORES: number = availableParallelism();

/** Each lane has its own share of the threads, so that one kind of job cannot crowd out another. */
const THREADS: Readonly<Record<Lane, number>> = { resident: 16, long: 4, part: CORES, short: 2 };
export const MAX_QUEUED = 1_000;
const IDLE_MS = 10_000;

/** V8 lets garbage pile up in proportion to the limit, and a resident job may hold it all day, so its limit is lower. */
function heapLimitMb(lane: Lane): number {
  const chosen = Number(process.env.RPI_JOB_MEMORY_MB);
  return chosen >= 32 ? chosen : Math.min(lane === 'resident' ? 768 : 4_096, Math.floor(totalmem() / 2 ** 21));
}

/** Admits a lane's jobs in the order they came. */
class LaneQueue {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(threads: number) {
    this.#free = threads;
  }

  async enter(signal: AbortSignal): Promise<void> {
    if (this.#free > 0) return void this.#free--;
    if (this.#waiting.size >= MAX_QUEUED) throw new Refusal('Too much work is waiting. Try again in a moment.');
    await new Promise<void>((resolve, reject) => {
      this.#waiting.add(resolve);
      signal.addEventListener('abort', () => this.#waiting.delete(resolve) && reject(cancelled()));
    });
  }

  leave(): void {
    const [next] = this.#waiting;
    if (!next) return void this.#free++;
    this.#waiting.delete(next);
    next();
  }
}

const queues: Partial<Record<Lane, LaneQueue>> = {};
/** By memory limit, which Piscina sets once for all of its threads. */
const pools: Record<number, Promise<Piscina<Task, void>>> = {};

async function startPool(limitMb: number): Promise<Piscina<Task, void>> {
  const { Piscina } = await import('piscina');
  return new Piscina<Task, void>({
    filename: siblingModule(import.meta.url, 'thread').href,
    name: 'serve',
    minThreads: 0,
    maxThreads: Object.values(THREADS).reduce((sum, threads) => sum + threads),
    idleTimeout: IDLE_MS,
    // Node gives a thread at its limit 16 MB more in which to stop. A larger young generation can overrun that in one
    // collection, which ends the whole process.
    resourceLimits: { maxOldGenerationSizeMb: limitMb, maxYoungGenerationSizeMb: 48 },
    // An idle thread must keep its event loop turning, to finish closing what its last job opened.
    atomics: 'disabled',
    recordTiming: false,
  }).on('error', (error) => console.error('An idle worker thread failed.', error));
}

/** Gives the job waiting on `port` a thread. Settles once it and its subjobs have stopped, even when cancelled. */
export async function schedule(lane: Lane, port: MessagePort, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) throw cancelled();
  // A signal of its own, since many jobs may share the caller's.
  const own = AbortSignal.any(signal ? [signal] : []);
  queues[lane] ??= new LaneQueue(THREADS[lane]);
  const queue = queues[lane];
  await queue.enter(own);
  const subjobs = new Subjobs();
  try {
    await runOnThread({ lane, port, subjobs: subjobs.port }, own);
  } finally {
    await subjobs.close();
    queue.leave();
  }
}

async function runOnThread(assignment: Assignment, signal: AbortSignal): Promise<void> {
  const limitMb = heapLimitMb(assignment.lane);
  pools[limitMb] ??= startPool(limitMb);
  const piscina = await pools[limitMb];
  if (signal.aborted) throw cancelled();
  const stop = new AbortController();
  let exited: Promise<unknown> | undefined;
  // Piscina does not wait for the thread it ends, which may still have files open.
  const end = (): void => {
    const before = piscina.threads;
    stop.abort();
    exited = before.find((thread) => !piscina.threads.includes(thread))?.terminate();
  };
  const addonLock = newAddonLock();
  const cancel = (): void => endUnderLock(addonLock, end);
  signal.addEventListener('abort', cancel);
  try {
    await piscina.run(
      { ...assignment, addonLock },
      { signal: stop.signal, transferList: [assignment.port, assignment.subjobs] },
    );
  } catch (error) {
    await exited;
    if (signal.aborted) throw cancelled();
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Refusal(
      `The work ran out of memory at its limit of ${limitMb} MB. ` +
        'Ask about less at once, or start the console with a higher RPI_JOB_MEMORY_MB.',
    );
  } finally {
    signal.removeEventListener('abort', cancel);
  }
}

/** Schedules the jobs that one job starts, and cancels those that outlive it. */
class Subjobs {
  readonly #channel = new MessageChannel();
  readonly port = this.#channel.port2;
  readonly #running = new Map<AbortController, Promise<void>>();

  constructor() {
    this.#channel.port1.on('message', ({ lane, port, control }: Subjob) => {
      const stop = new AbortController();
      const end = (failure?: Failure): void => {
        this.#running.delete(stop);
        control.postMessage(failure);
        control.close();
      };
      control.once('message', () => stop.abort());
      const ended = schedule(lane, port, stop.signal).then(
        () => end(),
        (error) => end(failureOf(error)),
      );
      this.#running.set(stop, ended);
    });
  }

  async close(): Promise<void> {
    this.#channel.port1.removeAllListeners('message').close();
    for (const stop of this.#running.keys()) stop.abort();
    await Promise.all(this.#running.values());
  }
}
