import { once } from 'node:events';
import { MessageChannel, type MessagePort, type Transferable } from 'node:worker_threads';
import { siblingModule } from '../paths.ts';
import {
  type Assignment,
  cancelled,
  errorOf,
  failureOf,
  type JobMessage,
  type JobRequest,
  LANES,
  type Lane,
  type Subjob,
} from './messages.ts';
import { schedule } from './pool.ts';

export { CORES } from './pool.ts';

/** A job's second argument. */
export interface JobContext<Progress = never> {
  report(progress: Progress): void;
  /** Moves these buffers of the result to the caller instead of copying them. */
  transfer(...buffers: Transferable[]): void;
}

export interface JobOptions<Progress = never> {
  /** `long` unless given. */
  readonly lane?: Lane;
  /** Ends the job's thread at once, and those of its subjobs. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Buffers and ports of the input, to move instead of copying. */
  readonly transfer?: readonly Transferable[];
}

export type InputOf<Job> = Job extends (input: infer Input, context: never) => unknown ? Input : never;
export type ResultOf<Job> = Job extends (...args: never) => infer Result ? Awaited<Result> : never;
type ProgressOf<Job> = Job extends (input: never, context: JobContext<infer Progress>) => unknown ? Progress : never;

/** The exported functions of one module, run on the pool. Threads are reused, so a job closes what it opens. */
export interface Jobs<Module> {
  run<Name extends keyof Module & string>(
    name: Name,
    input: InputOf<Module[Name]>,
    options?: JobOptions<ProgressOf<Module[Name]>>,
  ): Promise<ResultOf<Module[Name]>>;
}

/** `jobsOf<typeof import('./print.ts')>(import.meta.url, 'print')`. Only the worker thread loads the module. */
export function jobsOf<Module>(callerUrl: string, moduleName: string): Jobs<Module> {
  const module = siblingModule(callerUrl, moduleName).href;
  return { run: (name, input, options = {}) => runJob({ module, name, input }, options) as Promise<never> };
}

/** The job that this thread is running, if it is one of the pool's. */
let current: Assignment | undefined;

async function runJob(request: JobRequest, options: JobOptions): Promise<unknown> {
  const { lane = 'long', signal, transfer = [] } = options;
  const report = (progress: unknown): void => options.onProgress?.(progress as never);
  if (signal?.aborted) throw cancelled();
  if (current && LANES.indexOf(lane) <= LANES.indexOf(current.lane)) return call(request, { report, transfer() {} });
  const { port1, port2 } = new MessageChannel();
  try {
    port1.postMessage(request, transfer);
    const last = new Promise<Exclude<JobMessage, { progress: unknown }>>((resolve, reject) => {
      port1.on('message', (message: JobMessage) =>
        'progress' in message ? report(message.progress) : resolve(message),
      );
      port1.on('messageerror', reject);
    });
    const ended = current ? scheduleSubjob(current.subjobs, lane, port2, signal) : schedule(lane, port2, signal);
    const [message] = await Promise.all([last, ended]);
    if ('failure' in message) throw errorOf(message.failure);
    return message.result;
  } finally {
    port1.close();
  }
}

async function scheduleSubjob(pool: MessagePort, lane: Lane, port: MessagePort, signal?: AbortSignal): Promise<void> {
  const { port1, port2: control } = new MessageChannel();
  const own = AbortSignal.any(signal ? [signal] : []);
  const cancel = (): void => port1.postMessage('cancel');
  own.addEventListener('abort', cancel);
  pool.postMessage({ lane, port, control } satisfies Subjob, [port, control]);
  const [failure] = await once(port1, 'message');
  own.removeEventListener('abort', cancel);
  if (failure) throw errorOf(failure);
}

async function call({ module, name, input }: JobRequest, context: JobContext<unknown>): Promise<unknown> {
  return (await import(module))[name](input, context);
}

/** A pool thread's side of `run`. */
export async function serve(assignment: Assignment): Promise<void> {
  const { port } = assignment;
  const send = (message: JobMessage, buffers: Transferable[] = []): void => port.postMessage(message, buffers);
  const moved: Transferable[] = [];
  current = assignment;
  try {
    const [request] = await once(port, 'message');
    const result = await call(request, {
      report: (progress) => send({ progress }),
      transfer: (...buffers) => void moved.push(...buffers),
    });
    send({ result }, moved);
  } catch (error) {
    send({ failure: failureOf(error) });
  }
}
