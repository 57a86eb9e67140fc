import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { jobsOf } from '../../../runtime/jobs/jobs.ts';
import { errorOf } from '../../../runtime/jobs/messages.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { SourceSpec } from '../input/source-spec.ts';
import type { Request, Response } from './timeline-job.ts';
import type { TimelineQueries } from './timeline-queries.ts';

const jobs = jobsOf<typeof import('./timeline-job.ts')>(import.meta.url, 'timeline-job');

/** A timeline on a thread of its own, so that matching never waits for it. The first question opens it. */
export class RemoteTimeline {
  readonly #port: MessagePort;
  readonly #folder: string;
  readonly #stop = new AbortController();
  readonly #job: Promise<void>;
  readonly #waiting = new Map<number, PromiseWithResolvers<unknown>>();
  #lastId = 0;
  #ended: Error | undefined;

  /** `folder` is scratch space, and goes when the timeline is closed. */
  constructor(spec: SourceSpec, folder: string, onProgress?: (share: number) => void) {
    const { port1, port2: port } = new MessageChannel();
    const input = { spec, scratchPath: join(folder, 'timeline.db'), port };
    this.#folder = folder;
    this.#job = jobs
      .run('serveTimeline', input, { lane: 'resident', signal: this.#stop.signal, onProgress, transfer: [port] })
      .catch((error) => this.#end(error));
    this.#port = port1.on('message', (response: Response) => {
      const answer = this.#waiting.get(response.id);
      this.#waiting.delete(response.id);
      if ('failure' in response) answer?.reject(errorOf(response.failure));
      else answer?.resolve(response.result);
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
    this.#port.postMessage({ id, method, input } satisfies Request);
    return answer.promise as Promise<Awaited<ReturnType<TimelineQueries[Method]>>>;
  }

  async close(): Promise<void> {
    this.#end(new Refusal('That replay has been closed.'));
    this.#stop.abort();
    await this.#job;
    this.#port.close();
    await rm(this.#folder, { recursive: true, force: true });
  }

  #end(error: Error): void {
    this.#ended ??= error;
    for (const { reject } of this.#waiting.values()) reject(error);
    this.#waiting.clear();
  }
}
