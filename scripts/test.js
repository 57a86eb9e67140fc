// Everything that `npm test` runs: Vitest, then Playwright on the built renderer.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import build from './build.js';
import { ensureChromium } from './chromium.js';

const root = join(import.meta.dirname, '..');

function passes(module, ...args) {
  const command = [join(root, 'node_modules', module), ...args];
  return spawnSync(process.execPath, command, { cwd: root, stdio: 'inherit' }).status === 0;
}

await build();
const unit = passes('vitest/vitest.mjs', 'run');
ensureChromium();
const browser = passes('@playwright/test/cli.js', 'test');
process.exit(unit && browser ? 0 : 1);
