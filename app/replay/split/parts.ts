import { CORES, jobsOf } from '../../runtime/jobs/jobs.ts';
import { foldPart, type Part } from './part.ts';
import type { SymbolIndex } from './symbol-index.ts';

const jobs = jobsOf<typeof import('./part.ts')>(import.meta.url, 'part');

/** Starts the threads, so that they are ready when the index is. A failure shows again when they are given work. */
export function startThreads(projection: Part['projection']): void {
  for (let part = 1; part < CORES; part++) jobs.run('prepare', projection, { lane: 'part' }).catch(() => {});
}

/** Folds one part on this thread and the others on the pool. Gives every group's checkpoint, as `foldPart` does. */
export async function foldParts(
  index: SymbolIndex,
  work: Omit<Part, 'layout' | 'selection'>,
): Promise<unknown[] | undefined> {
  const stop = new AbortController();
  const running = index.parts(CORES).map((selection, at) => {
    const part = { ...work, layout: index.layout, selection };
    return at === 0 ? foldPart(part) : jobs.run('foldPart', part, { lane: 'part', signal: stop.signal });
  });
  try {
    const parts = await Promise.all(running);
    return parts.includes(undefined) ? undefined : parts.flat();
  } finally {
    stop.abort();
    await Promise.allSettled(running);
  }
}
