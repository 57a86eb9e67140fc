import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { Refusal } from './refusal.ts';

type Message<Result, Progress> =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'result'; readonly result: Result }
  | { readonly kind: 'refusal'; readonly message: string };

export interface JobOptions<Progress> {
  /** Ends the worker at once. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Runs one long job on a thread of its own, so that matching never waits. The module calls `serveJob`. */
export async function runJob<Result, Progress = never>(
  module: URL,
  input: unknown,
  { signal, onProgress }: JobOptions<Progress> = {},
): Promise<Result> {
  const worker = new Worker(module, { workerData: input });
  const cancel = (): void => void worker.terminate();
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  try {
    return await new Promise((resolve, reject) => {
      worker.on('message', (message: Message<Result, Progress>) => {
        if (message.kind === 'progress') onProgress?.(message.progress);
        else if (message.kind === 'result') resolve(message.result);
        else reject(new Refusal(message.message));
      });
      worker.on('error', reject);
      worker.on('exit', () => reject(new Refusal('The work was cancelled.')));
    });
  } finally {
    signal?.removeEventListener('abort', cancel);
    await worker.terminate();
  }
}

/** Lets matching and the screens go ahead of this worker when cores are short. Only Linux ranks a thread by itself. */
export function giveWay(): void {
  if (process.platform !== 'linux' || getPriority() >= constants.priority.PRIORITY_BELOW_NORMAL) return;
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
}

/** The worker's side of `runJob`. A `Refusal` crosses as one; any other error is a fault. */
export async function serveJob<Input, Result, Progress = never>(
  job: (input: Input, report: (progress: Progress) => void) => Result | Promise<Result>,
): Promise<void> {
  giveWay();
  const send = (message: Message<Result, Progress>): void => parentPort?.postMessage(message);
  try {
    send({ kind: 'result', result: await job(workerData, (progress) => send({ kind: 'progress', progress })) });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    send({ kind: 'refusal', message: error.message });
  }
}
