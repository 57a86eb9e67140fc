import { once } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import type { JobContext } from '../../../runtime/jobs/jobs.ts';
import { type Failure, failureOf } from '../../../runtime/jobs/messages.ts';
import { explainStoreError } from '../../../runtime/store-error.ts';
import { openSource, type SourceSpec } from '../input/source-spec.ts';
import { type TimelineQueries, timelineQueries } from './timeline-queries.ts';

interface TimelineJob {
  readonly spec: SourceSpec;
  readonly scratchPath: string;
  readonly port: MessagePort;
}

export interface Request {
  readonly id: number;
  readonly method: keyof TimelineQueries;
  readonly input: unknown;
}

/** A quick request may be answered before a slow one that came earlier. */
export type Response = { readonly id: number } & ({ readonly result: unknown } | { readonly failure: Failure });

/** Answers requests until the job is cancelled, which ends its thread and so closes its files. */
export async function serveTimeline(
  { spec, scratchPath, port }: TimelineJob,
  { report }: JobContext<number>,
): Promise<void> {
  let queries: Promise<TimelineQueries> | undefined;
  port.on('message', async ({ id, method, input }: Request) => {
    try {
      queries ??= openSource(spec, report).then((opened) => timelineQueries(opened, scratchPath));
      port.postMessage({ id, result: await (await queries)[method](input as never) } satisfies Response);
    } catch (error) {
      port.postMessage({ id, failure: failureOf(explainStoreError(error, scratchPath)) } satisfies Response);
    }
  });
  await once(port, 'close');
}
