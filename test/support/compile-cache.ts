import { flushCompileCache } from 'node:module';
import { afterAll } from 'vitest';

// Node writes the cache at exit, and Vitest kills its workers before that.
afterAll(() => flushCompileCache());
