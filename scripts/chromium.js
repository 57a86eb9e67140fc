// Finds a Chromium for the browser tests, and gets one where there is none.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

export function findChromium() {
  const named = process.env.RPI_CONSOLE_CHROMIUM;
  if (named && !existsSync(named)) throw new Error(`RPI_CONSOLE_CHROMIUM names ${named}, which does not exist.`);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return named || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

export function ensureChromium() {
  if (findChromium()) return;
  const isRootOnDebian = process.getuid?.() === 0 && existsSync('/etc/debian_version');
  const command = isRootOnDebian
    ? 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium'
    : 'npx playwright install chromium';
  console.error(`No Chromium found. Running: ${command}`);
  spawnSync(command, { shell: true, stdio: 'inherit' });
  if (!findChromium()) throw new Error('No Chromium could be had. Install one and name it in RPI_CONSOLE_CHROMIUM.');
}

/** Keeps the browser from calling home, which on a closed network only slows it. */
export function launchOptions() {
  const args = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  return { executablePath: findChromium(), args };
}
