import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,js}'],
    maxWorkers: '100%',
    // Generous, because no test measures time: the limit only ends a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node runs the TypeScript itself, as it does for users, so workers and child processes load the same code.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
