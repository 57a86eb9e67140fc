import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';
import { giveWay } from '../../../runtime/worker.ts';
import { explainStoreFault } from '../../../store/faults.ts';
import { openSource, type SourceSpec } from '../input/source-spec.ts';
import { type TimelineQueries, timelineQueries } from './timeline-queries.ts';

export interface TimelineJob {
  readonly spec: SourceSpec;
  readonly scratchPath: string;
}

export interface Request {
  readonly id: number;
  readonly method: keyof TimelineQueries;
  readonly input: unknown;
}

/** A quick request may be answered before a slow one that came earlier. */
export type Response =
  | { readonly kind: 'progress'; readonly share: number }
  | { readonly kind: 'result'; readonly id: number; readonly result: unknown }
  | { readonly kind: 'refusal' | 'fault'; readonly id: number; readonly message: string };

const port = parentPort as MessagePort;
const send = (response: Response): void => port.postMessage(response);
const { spec, scratchPath }: TimelineJob = workerData;

async function openQueries(): Promise<TimelineQueries> {
  const opened = await openSource(spec, (share) => send({ kind: 'progress', share }));
  return timelineQueries(opened, scratchPath);
}

giveWay();
let queries: Promise<TimelineQueries> | undefined;
port.on('message', async ({ id, method, input }: Request) => {
  try {
    queries ??= openQueries();
    send({ kind: 'result', id, result: await (await queries)[method](input as never) });
  } catch (thrown) {
    const error = explainStoreFault(thrown, scratchPath);
    if (!(error instanceof Refusal)) console.error(error);
    send({ kind: error instanceof Refusal ? 'refusal' : 'fault', id, message: messageOf(error) });
  }
});
