import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

// Each test file, worker and child process would otherwise strip and compile the same source again.
process.env.NODE_COMPILE_CACHE ??= join(tmpdir(), 'node-compile-cache');

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,js}'],
    setupFiles: ['test/support/compile-cache.ts'],
    maxWorkers: '100%',
    // Generous, because no test measures time: the limit only ends a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node runs the TypeScript itself, as it does for users, so workers and child processes load the same code.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
