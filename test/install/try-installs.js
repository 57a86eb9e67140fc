// Runs each install command of the manual as it is written, under npm 10 and 11, and works what it installed.
import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, relative } from 'node:path';
import { packagePath } from '../../app/runtime/paths.ts';
import { firstMatch } from '../support/process.ts';
import { connect } from '../support/remote.ts';
import { codeBlocks, installCommands, readPage } from './manual.js';

const NPM_MAJORS = [10, 11];
const NOT_CHECKED_OUT = ['.git', 'node_modules', 'dist', 'release', 'test-results'];

const scratch = mkdtempSync(join(tmpdir(), 'rpi-install-'));
const checkout = join(scratch, 'rpi-console');

// Without this checkout's Node and npm's settings for scripts, which a user's shell would not have.
const USER_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_loglevel: 'error',
};

const order = { type: 'order', symbol: 'ABC', qty: 100 };
const SESSION = [
  { type: 'rmo', member: 'RETL', status: 'approved' },
  { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' },
  { ...order, id: '1', member: 'USR1', side: 'buy', price: '10.001', rpi: true },
  { ...order, id: '2', member: 'RETL', side: 'sell', price: '10.00', retail: 1 },
];

const shell = (command, { cwd, env }) => execSync(command, { cwd, env, encoding: 'utf8' }).trim();
const ownMajor = Number.parseInt(shell('npm --version', { env: USER_ENV }), 10);

/** A user with that npm, an empty project, and a global prefix of their own. */
function userOf(major) {
  const [tools, prefix, cwd] = ['npm', 'prefix', 'project'].map((name) => join(scratch, `${name}-${major}`));
  if (major !== ownMajor) execFileSync('npm', ['install', '--prefix', tools, `npm@${major}`], { env: USER_ENV });
  const PATH = [join(prefix, 'bin'), join(tools, 'node_modules', '.bin'), USER_ENV.PATH].join(delimiter);
  const env = { ...USER_ENV, PATH, npm_config_prefix: prefix, RPI_CONSOLE_DATA_DIR: join(cwd, 'data') };
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{"private": true, "type": "module"}');
  assert.equal(Number.parseInt(shell('npm --version', { cwd, env }), 10), major);
  return { cwd, env, prefix };
}

function install(user) {
  for (const command of installCommands()) {
    const startedMs = performance.now();
    // A command that reaches over to the checkout is meant for a project beside it.
    shell(command, { ...user, cwd: command.includes('../rpi-console/') ? user.cwd : checkout });
    console.log(`  ${command} (${Math.round((performance.now() - startedMs) / 1_000)} s)`);
  }
  assert.ok(existsSync(join(user.prefix, 'bin', 'rpi-console')), 'The command is missing, or is a dead link.');
}

function tryLibrary(user) {
  const [program] = codeBlocks(readPage('docs/command-line.md'), 'ts');
  writeFileSync(join(user.cwd, 'program.ts'), program);
  execFileSync(packagePath('node_modules', '.bin', 'tsc'), ['--strict', '--module', 'nodenext', 'program.ts'], user);
  assert.equal(shell('node program.js', user), '100 10.0010');
}

function tryCommands(user) {
  writeFileSync(join(user.cwd, 'session.jsonl'), SESSION.map((command) => JSON.stringify(command)).join('\n'));
  // This loads every command.
  assert.match(shell('rpi-console --help', user), /restore/);
  shell('rpi-console export session.jsonl --output parquet', user);
  assert.equal(JSON.parse(shell('rpi-console report parquet --format json', user)).improvement, '0.1000');
  shell('rpi-console report session.jsonl --output report.pdf', user);
  assert.equal(readFileSync(join(user.cwd, 'report.pdf'), 'latin1').slice(0, 5), '%PDF-');
}

async function tryConsole(user) {
  const child = spawn('rpi-console', ['--demo', '--browser', '--no-open'], user);
  const exited = once(child, 'exit');
  child.stderr.pipe(process.stderr);
  try {
    const url = await firstMatch(child.stdout, /http:\S+/);
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
    assert.equal((await fetch(new URL(script, url))).status, 200);
    const remote = await connect(url);
    remote.session = await remote.call('operators.signInToDemo', { username: 'administrator' });
    // This one runs in a worker thread.
    assert.deepEqual((await remote.call('records.verify', {})).faults, []);
    remote.socket.close();
  } finally {
    child.kill();
  }
  assert.deepEqual(await exited, [0, null]);
  assert.match(shell('rpi-console verify --demo', user), /^Intact/);
}

try {
  const filter = (path) => !NOT_CHECKED_OUT.includes(relative(packagePath(), path));
  cpSync(packagePath(), checkout, { recursive: true, filter });
  // The machine's own npm has just installed and built this checkout from nothing, so the other meets the clean copy.
  for (const major of NPM_MAJORS.toSorted((a, b) => (a === ownMajor) - (b === ownMajor))) {
    const user = userOf(major);
    console.log(`npm ${shell('npm --version', user)}, Node ${shell('node --version', user)}`);
    install(user);
    tryLibrary(user);
    tryCommands(user);
    await tryConsole(user);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
