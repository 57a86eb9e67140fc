import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { siblingModule } from '../../../runtime/paths.ts';
import type { Notice } from './wording.ts';

export interface PrintJob {
  readonly notice: Notice;
  readonly time: string;
  readonly isDemo: boolean;
}

const IDLE_MS = 30_000;

// Starting the worker costs several notices, so it stays a while for the next. It holds no state between them.
let worker: Worker | undefined;
let idle: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Lays a notice out as a PDF, on another thread so that matching does not wait. */
export function printNotice(job: PrintJob): Promise<Uint8Array> {
  const printed = queue.then(() => printNow(job));
  queue = printed.catch(dismiss);
  return printed;
}

async function printNow(job: PrintJob): Promise<Uint8Array> {
  clearTimeout(idle);
  worker ??= new Worker(siblingModule(import.meta.url, 'print-worker'));
  worker.ref();
  worker.postMessage(job);
  const [pdf] = await once(worker, 'message');
  worker.unref();
  idle = setTimeout(dismiss, IDLE_MS).unref();
  return pdf;
}

function dismiss(): void {
  void worker?.terminate();
  worker = undefined;
}
