import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { alarmAnnouncer, statusLines } from '../../../app/main/desktop/announcements.ts';
import { Lifecycle } from '../../../app/main/desktop/lifecycle.ts';
import { menuTemplate, trayTemplate } from '../../../app/main/desktop/menu.ts';
import { isPermitted, reloadDelays } from '../../../app/main/desktop/page-rules.ts';
import { Preferences } from '../../../app/main/desktop/preferences.ts';
import { scratchFolder } from '../../support/scratch.ts';

function desktop(isLive: boolean, servedAt?: string) {
  const parts = {
    status: () => ({ isLive, alarms: [], servedAt }),
    hideWindow: vi.fn(),
    ask: vi.fn(async (_question) => false),
    shutDown: vi.fn(async () => undefined),
  };
  return { ...parts, lifecycle: new Lifecycle(parts) };
}

test('closing the window leaves a real market running, and ends the demo', () => {
  const [live, demo] = [desktop(true), desktop(false)];
  for (const { lifecycle } of [live, demo]) lifecycle.closeWindow();
  const counts = ({ hideWindow, ask, shutDown }) => [hideWindow, ask, shutDown].map((it) => it.mock.calls.length);
  expect([counts(live), counts(demo)]).toEqual([
    [1, 0, 0],
    [0, 0, 1],
  ]);
});

test('quitting asks once at a time, names who is cut off, and stops only on a yes', async () => {
  const { lifecycle, ask, shutDown } = desktop(true, 'https://console.example:8470/');
  await Promise.all([lifecycle.quit(), lifecycle.quit()]);
  expect(ask).toHaveBeenCalledExactlyOnceWith(
    expect.objectContaining({ detail: expect.stringContaining('operators at https://console.example:8470/') }),
  );
  expect(shutDown).not.toHaveBeenCalled();
  ask.mockResolvedValue(true);
  await lifecycle.quit();
  expect(shutDown).toHaveBeenCalledOnce();
});

test('a signal stops the market once, without waiting for an open question', async () => {
  const { lifecycle, ask, shutDown, hideWindow } = desktop(true);
  ask.mockReturnValue(new Promise(() => undefined));
  void lifecycle.quit();
  await Promise.all([lifecycle.stop(), lifecycle.stop()]);
  lifecycle.closeWindow();
  expect(shutDown).toHaveBeenCalledOnce();
  expect(hideWindow).not.toHaveBeenCalled();
});

test('each alarm is announced once, a burst together, and its text is no markup', () => {
  const announce = alarmAnnouncer();
  const [a, b, c] = ['Disk low', 'Port down', '<a href="x">ACME</a>'].map((text, at) => ({ id: at + 1, text }));
  expect(announce([])).toBeUndefined();
  expect(announce([a])).toEqual({ title: 'RPI Console: alarm', body: 'Disk low' });
  expect(announce([a])).toBeUndefined();
  expect(announce([c, b, a])).toEqual({ title: 'RPI Console: 2 alarms', body: '‹a href="x"›ACME‹/a›' });
  expect(announce([b, a])).toBeUndefined();
  expect(announce([{ id: 4, text: 'x'.repeat(1_000) }]).body).toHaveLength(241);
});

test('the menus say what is running, and can show, reload and quit', () => {
  const actions = { send: vi.fn(), show: vi.fn(), reload: vi.fn(), quit: vi.fn() };
  const lines = statusLines({ isLive: true, alarms: [{ id: 1, text: '' }], servedAt: 'http://127.0.0.1:8470/' });
  expect(trayTemplate(lines, actions).map(({ label, click }) => click ?? label)).toEqual([
    'The market is running',
    '1 open alarm',
    'Serving http://127.0.0.1:8470/',
    undefined,
    actions.show,
    actions.quit,
  ]);
  const clicks = (platform) =>
    menuTemplate(platform, actions).flatMap(({ submenu = [] }) => submenu.map((it) => it.click));
  expect(clicks('linux')).toEqual(expect.arrayContaining([actions.reload, actions.quit]));
  expect(clicks('darwin')).toContain(actions.reload);
});

test('our page may copy text, and nothing else is permitted', () => {
  for (const origin of ['rpi-console://app', 'rpi-console://app/', 'rpi-console://app/#/investigate']) {
    expect(isPermitted('clipboard-sanitized-write', origin)).toBe(true);
  }
  expect(isPermitted('clipboard-sanitized-write', 'rpi-console://application')).toBe(false);
  expect(isPermitted('clipboard-read', 'rpi-console://app/')).toBe(false);
});

test('a page that keeps failing is reloaded ever more slowly, and quickly again after a quiet time', () => {
  expect([0, 1, 2, 3, 4, 5, 1e6].map(reloadDelays())).toEqual([250, 1_000, 4_000, 16_000, 30_000, 30_000, 250]);
});

test("dialogs return to their last folder after a restart, unless it or the preferences' file is lost", () => {
  const folder = scratchFolder();
  const logs = join(folder, 'logs');
  mkdirSync(logs);
  new Preferences(folder).rememberFolderOf(join(logs, 'fix.log'));
  const restarted = new Preferences(folder);
  expect([restarted.dialogPath(), restarted.dialogPath('a.pdf')]).toEqual([logs, join(logs, 'a.pdf')]);
  writeFileSync(join(folder, 'desktop.json'), '{"dialogFol');
  expect(new Preferences(folder).dialogPath()).toBeUndefined();
  rmSync(logs, { recursive: true });
  expect([restarted.dialogPath(), restarted.dialogPath('a.pdf')]).toEqual([undefined, 'a.pdf']);
});
