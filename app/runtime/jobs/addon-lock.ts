// SQLite's addon aborts the whole process if its thread is ended while it loads. So a thread loads it under a lock
// before any job, and the pool takes that lock before it ends the thread.

const FREE = 0;
const LOADING = 1;
const ENDING = 2;

export type AddonLock = Int32Array<SharedArrayBuffer>;

export function newAddonLock(): AddonLock {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** For the thread. False if it is about to be ended, and so has loaded nothing. */
export function loadUnderLock(lock: AddonLock, load: () => void): boolean {
  if (Atomics.compareExchange(lock, 0, FREE, LOADING) !== FREE) return false;
  try {
    load();
  } finally {
    Atomics.store(lock, 0, FREE);
    Atomics.notify(lock, 0);
  }
  return true;
}

/** For the pool. Calls `end` at once, or else as soon as the thread has loaded. */
export function endUnderLock(lock: AddonLock, end: () => void): void {
  if (Atomics.compareExchange(lock, 0, FREE, ENDING) !== LOADING) end();
  else void Promise.resolve(Atomics.waitAsync(lock, 0, LOADING).value).then(() => endUnderLock(lock, end));
}
