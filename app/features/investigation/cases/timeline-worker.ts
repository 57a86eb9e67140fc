import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';
import { giveWay } from '../../../runtime/worker.ts';
import { explainStoreFault } from '../../../store/faults.ts';
import { Timeline } from '../timeline/timeline.ts';
import { type Desk, deskOf } from './desk.ts';
import { openSubject, type Subject } from './subject.ts';

export interface TimelineJob {
  readonly subject: Subject;
  readonly spoolPath: string;
}

export interface Request {
  readonly method: keyof Desk;
  readonly input: unknown;
}

/** Requests are answered in the order in which they came. */
export type Response =
  | { readonly kind: 'progress'; readonly share: number }
  | { readonly kind: 'result'; readonly result: unknown }
  | { readonly kind: 'refusal' | 'fault'; readonly message: string };

const port = parentPort as MessagePort;
const send = (response: Response): void => port.postMessage(response);
const { subject, spoolPath }: TimelineJob = workerData;

async function openDesk(): Promise<Desk> {
  const opened = await openSubject(subject, (share) => send({ kind: 'progress', share }));
  return deskOf(await Timeline.open(opened.source, spoolPath), opened);
}

giveWay();
let desk: Promise<Desk> | undefined;
for await (const [{ method, input }] of on(port, 'message') as AsyncIterable<[Request]>) {
  try {
    desk ??= openDesk();
    send({ kind: 'result', result: await (await desk)[method](input as never) });
  } catch (thrown) {
    const error = explainStoreFault(thrown, spoolPath);
    if (!(error instanceof Refusal)) console.error(error);
    send({ kind: error instanceof Refusal ? 'refusal' : 'fault', message: messageOf(error) });
  }
}
