import type { MenuItemConstructorOptions } from 'electron';
import { SCREEN_IDS, SCREEN_TITLES } from '../../runtime/screens.ts';
import type { MenuCommand } from '../host/bridge.ts';

export interface MenuActions {
  send(command: MenuCommand): void;
  show(): void;
  reload(): void;
  quit(): void;
}

export function menuTemplate(platform: NodeJS.Platform, actions: MenuActions): MenuItemConstructorOptions[] {
  const { send, reload, quit } = actions;
  const isMac = platform === 'darwin';
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        { label: 'Open to Investigate…', accelerator: 'CmdOrCtrl+O', click: () => send({ kind: 'open-files' }) },
        { type: 'separator' },
        { role: 'close', label: 'Close Window' },
        ...(isMac ? [] : [{ label: 'Quit…', accelerator: 'Ctrl+Q', click: quit }]),
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        // Not the role, which acts on the focused page. A page whose process has ended may have no focus.
        { label: 'Reload', accelerator: 'CmdOrCtrl+R', click: reload },
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Go',
      submenu: SCREEN_IDS.map((screen) => ({
        label: SCREEN_TITLES[screen],
        click: () => send({ kind: 'show', screen }),
      })),
    },
    { role: 'windowMenu' },
  ];
}

export function trayTemplate(lines: readonly string[], { show, quit }: MenuActions): MenuItemConstructorOptions[] {
  return [
    ...lines.map((label) => ({ label, enabled: false })),
    { type: 'separator' },
    { label: 'Show RPI Console', click: show },
    { label: 'Quit…', click: quit },
  ];
}
