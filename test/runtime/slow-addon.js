// Preloaded in every thread: holds a worker inside the loading of an addon, and says when it enters and leaves.
import { writeSync } from 'node:fs';
import { BroadcastChannel, isMainThread } from 'node:worker_threads';

const { dlopen } = process;
if (!isMainThread) {
  process.dlopen = (module, path, ...rest) => {
    if (!path.includes('better-sqlite3')) return dlopen(module, path, ...rest);
    new BroadcastChannel('loading').postMessage(path);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    dlopen(module, path, ...rest);
    writeSync(1, 'loaded\n');
  };
}
