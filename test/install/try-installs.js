// Installs the product as users do, from a tarball and from a git URL, and works it under this machine's own Node.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../app/runtime/paths.ts';
import { firstMatch } from '../support/process.ts';
import { connect } from '../support/remote.ts';

const scratch = mkdtempSync(join(tmpdir(), 'rpi-install-'));

// Without this checkout's Node and npm's settings for scripts, which a user's shell would not have.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8' });

const order = { type: 'order', symbol: 'ABC', qty: 100 };
const COMMANDS = [
  { type: 'rmo', member: 'RETL', status: 'approved' },
  { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' },
  { ...order, id: '1', member: 'USR1', side: 'buy', price: '10.001', rpi: true },
  { ...order, id: '2', member: 'RETL', side: 'sell', price: '10.00', retail: 1 },
];

const PROGRAM = `
import { type Command, Engine, RULEBOOKS } from 'rpi-console/engine';
const engine = new Engine(RULEBOOKS['byx-2025']);
const commands: Command[] = ${JSON.stringify(COMMANDS)};
for (const event of commands.flatMap((command) => engine.apply(command))) if (event.type === 'trade') console.log(event.price);
`;

async function tryInstall(name, spec) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true, "type": "module"}');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', spec);
  const bin = join(folder, 'node_modules', '.bin', 'rpi-console');

  writeFileSync(join(folder, 'session.jsonl'), COMMANDS.map((command) => JSON.stringify(command)).join('\n'));
  assert.equal(JSON.parse(run(folder, bin, 'report', 'session.jsonl', '--format', 'json')).improvement, '0.1000');

  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  run(folder, packagePath('node_modules', '.bin', 'tsc'), '--strict', '--module', 'nodenext', 'program.ts');
  assert.equal(run(folder, 'node', 'program.js').trim(), '100010');

  const child = spawn(bin, ['--demo', '--browser', '--no-open', '--data-dir', 'data'], { cwd: folder, env });
  child.stderr.pipe(process.stderr);
  try {
    await tryConsole(await firstMatch(child.stdout, /http:\S+/));
  } finally {
    child.kill();
  }
  assert.deepEqual(await once(child, 'exit'), [0, null]);
  assert.match(run(folder, bin, 'verify', '--demo', '--data-dir', 'data'), /^Intact/);
  console.log(`Installed from a ${name}: works under Node ${run(folder, 'node', '--version').trim()}`);
}

async function tryConsole(url) {
  const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
  assert.equal((await fetch(new URL(script, url))).status, 200);
  const remote = await connect(url);
  remote.session = await remote.call('operators.signInToDemo', { username: 'administrator' });
  // This one runs in a worker thread.
  assert.deepEqual((await remote.call('records.verify', {})).faults, []);
  remote.socket.close();
}

try {
  const tarball = run(packagePath(), 'npm', 'pack', '--silent', '--pack-destination', scratch).trim();
  await tryInstall('tarball', join(scratch, tarball));
  await tryInstall('git URL', `git+${pathToFileURL(packagePath())}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
