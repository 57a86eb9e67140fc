#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { nodeIsNewEnough, runNewerNode } from './runtime.js';

if (nodeIsNewEnough) {
  module.enableCompileCache();
  const source = new URL('../app/main/cli/main.ts', import.meta.url);
  await import(existsSync(source) ? source.href : '../dist/app/main/cli/main.js');
} else {
  process.exit(await runNewerNode([fileURLToPath(import.meta.url), ...process.argv.slice(2)]));
}
