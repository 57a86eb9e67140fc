import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runElectron, whyNotStarted } from '../../../app/main/cli/desktop.ts';
import { fetchElectron, installedElectron } from '../../../app/main/cli/electron-binary.ts';
import { scratchFolder } from '../../support/scratch.ts';

const INSTALLS = `
const fs = require('node:fs');
fs.mkdirSync(__dirname + '/dist');
fs.writeFileSync(__dirname + '/dist/electron', '');
fs.writeFileSync(__dirname + '/path.txt', 'electron');`;

test('a failed download gives its cause, and is tried again only when asked', () => {
  const [electron, notes] = [scratchFolder(), join(scratchFolder(), 'window')];
  writeFileSync(join(electron, 'install.js'), "console.error(new TypeError('fetch failed').stack); process.exit(1);");
  expect(fetchElectron(notes, false, electron)).toMatch(/\(TypeError: fetch failed\).*--fetch-electron/);

  writeFileSync(join(electron, 'install.js'), INSTALLS);
  expect(fetchElectron(notes, false, electron)).toMatch(/earlier start \(TypeError: fetch failed\)/);
  expect(installedElectron(electron)).toBeUndefined();
  expect(fetchElectron(notes, true, electron)).toBeUndefined();
  expect(installedElectron(electron)).toBe(join(electron, 'dist', 'electron'));
});

test("an Electron that dies at once gives way to browser mode, with the sandbox's remedy where it applies", async () => {
  expect(await runElectron(process.execPath, ['-e', 'process.exit(133)'])).toContain('could not start');
  const advice = whyNotStarted('/opt/electron', { isRoot: false, restrictsNamespaces: true });
  expect(existsSync(/profile for \/opt\/electron, which (.+) gives/.exec(advice)[1])).toBe(true);
});
