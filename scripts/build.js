// Builds dist/: the renderer, and the compiled mirror of the source that Electron and the package run.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const stampFile = join(root, 'dist', '.stamp');
const INPUTS = ['{engine,app,renderer}/**/*.*', '{package-lock.json,tsconfig.json,vite.config.js}'];

function fingerprint() {
  const hash = createHash('sha256');
  for (const file of globSync(INPUTS, { cwd: root }).sort()) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

/** Does nothing when dist/ already matches the source. */
export default async function build() {
  const stamp = fingerprint();
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  console.error('Building the console.');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  // `npm run typecheck` does the checking.
  const tsc = [join(root, 'node_modules/typescript/bin/tsc'), '--project', root, '--noCheck', '--declaration'];
  if (spawnSync(process.execPath, tsc, { stdio: ['ignore', 2, 2] }).status !== 0) process.exit(1);
  const vite = await import('vite');
  await vite.build({ configFile: join(root, 'vite.config.js'), configLoader: 'native' });
  writeFileSync(stampFile, stamp);
}

if (process.argv[1] === import.meta.filename) await build();
