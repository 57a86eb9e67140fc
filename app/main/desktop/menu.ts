import type { MenuItemConstructorOptions } from 'electron';
import { SCREEN_IDS, SCREEN_TITLES } from '../../runtime/screens.ts';
import type { MenuCommand } from '../host/bridge.ts';

export function menuTemplate(send: (command: MenuCommand) => void): MenuItemConstructorOptions[] {
  const isMac = process.platform === 'darwin';
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        { label: 'Open to Investigate…', accelerator: 'CmdOrCtrl+O', click: () => send({ kind: 'open-files' }) },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [{ role: 'resetZoom' }, { role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'togglefullscreen' }],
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
