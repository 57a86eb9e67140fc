import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, runCli } from '../../support/cli.ts';
import { firstMatch } from '../../support/process.ts';
import { connect } from '../../support/remote.ts';
import { scratchFolder } from '../../support/scratch.ts';

test.runIf(process.platform === 'linux')('with no display the console says so and serves browser mode', async () => {
  const dataDir = scratchFolder();
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const child = spawn(process.execPath, [BIN, '--data-dir', dataDir], { env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [notice, url] = await Promise.all([firstMatch(child.stderr, /.+/), firstMatch(child.stdout, /http:\S+/)]);
  expect(notice).toBe('There is no display for Electron. The console runs in browser mode.');
  expect(await (await connect(url)).call('system.status')).toMatchObject({ isFirstStart: true, dataDir });

  expect(runCli('--browser', '--no-open', '--data-dir', dataDir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Another RPI Console is using ${dataDir}`),
  });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test.each([
  [['--quotes', 'book.csv'], 'Add --demo'],
  [['--demo', '--quotes', 'absent.csv'], 'no file at absent.csv'],
  [['open', 'absent.log'], 'no file at absent.log'],
  [['--port', '70000'], 'A port is from 0 to 65535'],
  [['sumary'], 'Did you mean summary?'],
  [['verify', '--data-dir', 'absent'], 'holds no records'],
])('%j is bad usage', (args, message) => {
  expect(runCli(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
