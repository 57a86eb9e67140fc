import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { siblingModule } from '../../../runtime/paths.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { SourceSpec } from '../input/source-spec.ts';
import type { TimelineQueries } from './timeline-queries.ts';
import type { Request, Response, TimelineJob } from './timeline-worker.ts';

/** Left alone on a large machine, V8 lets garbage pile up to several times what is in use. */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 768, maxYoungGenerationSizeMb: 96 };

/** A timeline on a thread of its own, so that matching never waits for it. The first question opens it. */
export class RemoteTimeline {
  readonly #worker: Worker;
  readonly #folder: string;
  readonly #waiting = new Map<number, PromiseWithResolvers<unknown>>();
  #lastId = 0;
  #ended: Error | undefined;

  /** `folder` is scratch space, and goes when the timeline is closed. */
  constructor(spec: SourceSpec, folder: string, onProgress?: (share: number) => void) {
    const job: TimelineJob = { spec, scratchPath: join(folder, 'timeline.db') };
    this.#folder = folder;
    this.#worker = new Worker(siblingModule(import.meta.url, 'timeline-worker'), {
      workerData: job,
      resourceLimits: HEAP_LIMITS,
    });
    this.#worker.on('message', (response: Response) => {
      if (response.kind === 'progress') return onProgress?.(response.share);
      const answer = this.#waiting.get(response.id);
      this.#waiting.delete(response.id);
      if (response.kind === 'result') answer?.resolve(response.result);
      else answer?.reject(new (response.kind === 'refusal' ? Refusal : Error)(response.message));
    });
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      const isTooLarge = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.#end(
        isTooLarge ? new Refusal('The books in these records do not fit in memory. Split them by symbol.') : error,
      );
    });
  }

  get hasEnded(): boolean {
    return this.#ended !== undefined;
  }

  ask<Method extends keyof TimelineQueries>(
    method: Method,
    ...[input]: Parameters<TimelineQueries[Method]>
  ): Promise<Awaited<ReturnType<TimelineQueries[Method]>>> {
    if (this.#ended) return Promise.reject(this.#ended);
    const answer = Promise.withResolvers<unknown>();
    const id = ++this.#lastId;
    this.#waiting.set(id, answer);
    this.#worker.postMessage({ id, method, input } satisfies Request);
    return answer.promise as Promise<Awaited<ReturnType<TimelineQueries[Method]>>>;
  }

  async close(): Promise<void> {
    this.#end(new Refusal('That replay has been closed.'));
    await this.#worker.terminate();
    await rm(this.#folder, { recursive: true, force: true });
  }

  #end(error: Error): void {
    this.#ended ??= error;
    for (const { reject } of this.#waiting.values()) reject(error);
    this.#waiting.clear();
  }
}
