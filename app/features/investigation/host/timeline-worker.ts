import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';
import { giveWay } from '../../../runtime/worker.ts';
import { explainStoreFault } from '../../../store/faults.ts';
import { openSource, type SourceSpec } from '../input/source-spec.ts';
import { Timeline } from '../timeline/timeline.ts';
import { type TimelineQueries, timelineQueries } from './timeline-queries.ts';

export interface TimelineJob {
  readonly spec: SourceSpec;
  readonly scratchPath: string;
}

export interface Request {
  readonly method: keyof TimelineQueries;
  readonly input: unknown;
}

/** Requests are answered in the order in which they came. */
export type Response =
  | { readonly kind: 'progress'; readonly share: number }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'refusal' | 'fault'; readonly message: string };

const port = parentPort as MessagePort;
const send = (response: Response): void => port.postMessage(response);
const { spec, scratchPath }: TimelineJob = workerData;

async function openQueries(): Promise<TimelineQueries> {
  const opened = await openSource(spec, (share) => send({ kind: 'progress', share }));
  return timelineQueries(await Timeline.open(opened.source, scratchPath), opened);
}

giveWay();
let queries: Promise<TimelineQueries> | undefined;
for await (const [{ method, input }] of on(port, 'message') as AsyncIterable<[Request]>) {
  try {
    queries ??= openQueries();
    send({ kind: 'result', result: await (await queries)[method](input as never) });
  } catch (thrown) {
    const error = explainStoreFault(thrown, scratchPath);
    if (!(error instanceof Refusal)) console.error(error);
    send({ kind: error instanceof Refusal ? 'refusal' : 'fault', message: messageOf(error) });
  }
}
