import { threadId } from 'node:worker_threads';
import { CORES, jobsOf } from '../../app/runtime/jobs/jobs.ts';
import { Refusal } from '../../app/runtime/refusal.ts';

export const jobs = jobsOf<typeof import('./sample-jobs.ts')>(import.meta.url, 'sample-jobs');

export const thread = () => threadId;

export function countTo(last: number, { report, transfer }) {
  for (let count = 1; count <= last; count++) report(count);
  const bytes = new Uint8Array(last);
  transfer(bytes.buffer);
  return bytes;
}

export function fail(kind: string) {
  throw kind === 'refusal' ? new Refusal('No.') : Object.assign(new Error('Broken.'), { code: 'ENOSPC' });
}

export function spin(counter: Int32Array, { report }) {
  report('started');
  for (;;) Atomics.add(counter, 0, 1);
}

export function hang(_: undefined, { report }) {
  report('started');
  return new Promise(() => {});
}

export function hoard() {
  const kept: object[] = [];
  const text = JSON.stringify(Array.from({ length: 1_000 }, (_, index) => ({ index })));
  while (kept.length < 20_000) kept.push(JSON.parse(text));
}

export const spinInPart = (counter: Int32Array, { report }) =>
  jobs.run('spin', counter, { lane: 'part', onProgress: report });

export const failInPart = () => jobs.run('fail', 'refusal', { lane: 'part' });

export async function fanOut() {
  const parts = Array.from({ length: CORES * 2 }, () => jobs.run('thread', undefined, { lane: 'part' }));
  return { own: threadId, parts: await Promise.all(parts), sameLane: await jobs.run('thread', undefined) };
}

export async function hangWithDatabase() {
  const { default: Database } = await import('better-sqlite3');
  new Database(':memory:').close();
  return new Promise(() => {});
}
