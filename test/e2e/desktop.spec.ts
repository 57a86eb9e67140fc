import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { hasDisplay } from '../../app/main/cli/desktop.ts';
import { installedElectron } from '../../app/main/cli/electron-binary.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { firstMatch } from '../support/process.ts';
import { goTo, rowsOf } from './console.ts';

const packaged = process.env.RPI_CONSOLE_DESKTOP;
const executable = packaged ? resolve(packaged) : installedElectron();

test.skip(!packaged && !(executable && hasDisplay()), "Electron's binary, or a display for it, is not on this machine");

test('the desktop window runs the demo in a sandbox, with its database and workers', async () => {
  // Through Chromium's own debugging port, since the package's fuses turn Node's off.
  const args = ['--demo', `--data-dir=${test.info().outputPath('data')}`, '--remote-debugging-port=0'];
  if (process.getuid?.() === 0) args.push('--no-sandbox');
  const child = spawn(executable, packaged ? args : [packagePath(), ...args]);
  try {
    const browser = await chromium.connectOverCDP(await firstMatch(child.stderr, /ws:\/\/\S+/));
    const [context] = browser.contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));

    await expect(page.getByRole('banner')).toContainText('DEMO');
    expect(await page.evaluate(() => [typeof require, typeof process, Object.keys(window.desktopBridge)])).toEqual([
      'undefined',
      'undefined',
      ['call', 'pickFiles', 'adoptFile', 'saveFile', 'serving', 'onChange', 'onMenu'],
    ]);
    await goTo(page, 'Audit trail');
    await expect(rowsOf(page, 'Audit records').first()).toBeVisible();
    await page.getByRole('button', { name: 'Verify' }).click();
    await expect(page.getByText('Intact:')).toBeVisible();

    await page.bringToFront();
    await page.evaluate(() => navigator.clipboard.writeText('copied'));
    if (process.platform !== 'win32') {
      const exited = once(child, 'exit');
      // As Ctrl+C does: once from the terminal, and once from the command line that started it.
      for (const _ of [1, 2]) child.kill('SIGINT');
      expect(await exited).toEqual([0, null]);
    }
  } finally {
    if (child.kill()) await once(child, 'exit');
  }
});
