import { spawnSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MAX_QUEUED } from '../../app/runtime/jobs/pool.ts';
import { Refusal } from '../../app/runtime/refusal.ts';
import { jobs } from './sample-jobs.ts';

test('a job reports its progress in order, then gives its result', async () => {
  const seen: unknown[] = [];
  expect(await jobs.run('countTo', 3, { onProgress: (count) => seen.push(count) })).toEqual(new Uint8Array(3));
  expect(seen).toEqual([1, 2, 3]);
});

test('a refusal crosses as one, from a subjob too, and any other error keeps its code', async () => {
  await expect(jobs.run('fail', 'refusal')).rejects.toStrictEqual(new Refusal('No.'));
  await expect(jobs.run('failInPart', undefined)).rejects.toStrictEqual(new Refusal('No.'));
  await expect(jobs.run('fail', 'bug')).rejects.toMatchObject({ name: 'Error', message: 'Broken.', code: 'ENOSPC' });
});

test('more jobs than there are threads can each fan out', async () => {
  for (const { own, parts, sameLane } of await Promise.all(
    Array.from({ length: 6 }, () => jobs.run('fanOut', undefined)),
  )) {
    expect(parts).not.toContain(own);
    expect(sameLane).toBe(own);
  }
});

test('a cancelled job has stopped, with its subjobs, by the time it rejects', async () => {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const stop = new AbortController();
  const job = jobs.run('spinInPart', counter, { signal: stop.signal, onProgress: () => stop.abort() });
  await expect(job).rejects.toThrow('cancelled');
  const count = Atomics.load(counter, 0);
  await setTimeout(30);
  expect(Atomics.load(counter, 0)).toBe(count);
});

test('a full lane refuses more, holds up no short job, and recovers', async () => {
  const stop = new AbortController();
  const hung = Promise.allSettled(Array.from({ length: 4 + MAX_QUEUED - 1 }, () => jobs.run('hang', undefined, stop)));
  const last = jobs.run('thread', undefined);
  await expect(jobs.run('thread', undefined)).rejects.toThrow('Too much work is waiting');
  expect(await jobs.run('thread', undefined, { lane: 'short' })).toBeGreaterThan(0);
  stop.abort();
  await hung;
  expect(await last).toBeGreaterThan(0);
});

test('a job out of memory says so, the next one runs, and idle threads let the process exit', () => {
  const script = `import(${JSON.stringify(new URL('./sample-jobs.ts', import.meta.url))}).then(async ({ jobs }) => {
    await jobs.run('hoard').catch((error) => console.log(error.name, error.message));
    console.log((await jobs.run('countTo', 2)).length);
    process.on('exit', () => console.log('threads', process.report.getReport().workers.length));
  })`;
  const env = { ...process.env, NODE_OPTIONS: '', RPI_JOB_MEMORY_MB: '48' };
  const { stdout, status } = spawnSync(process.execPath, ['-e', script], { env, encoding: 'utf8', timeout: 60_000 });
  expect(stdout).toMatch(/^Refusal The work ran out of memory at its limit of 48 MB.*\n2\nthreads 1\n$/);
  expect(status).toBe(0);
});

test('a thread is not ended while it loads SQLite, which would abort the process', () => {
  const script = `import(${JSON.stringify(new URL('./sample-jobs.ts', import.meta.url))}).then(async ({ jobs }) => {
    const [stop, loading] = [new AbortController(), new BroadcastChannel('loading')];
    loading.onmessage = () => stop.abort();
    await jobs.run('hangWithDatabase', undefined, stop).catch((error) => console.log(error.message));
    loading.close();
  })`;
  const env = { ...process.env, NODE_OPTIONS: `--import=${new URL('./slow-addon.js', import.meta.url)}` };
  const { stdout, status } = spawnSync(process.execPath, ['-e', script], { env, encoding: 'utf8', timeout: 60_000 });
  expect([stdout, status]).toEqual(['loaded\nThe work was cancelled.\n', 0]);
});
