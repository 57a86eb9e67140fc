import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, BrowserWindow, dialog, Menu } from 'electron';
import { z } from 'zod';
import { messageOf } from '../../runtime/refusal.ts';
import { openWorkspace, parseLaunch } from '../host/launch.ts';
import type { Workspace } from '../host/workspace.ts';
import { serveWindow } from './ipc.ts';
import { menuTemplate } from './menu.ts';
import { createWindow, registerScheme } from './window.ts';

const EXIT_REFUSED = 2;

// Run from a checkout, Electron's first argument is the app's own folder.
const launch = parseLaunch(process.argv.slice(process.defaultApp ? 2 : 1));

/** Files that the system hands over before the console is open. */
const earlyFiles: string[] = [];
let workspace: Workspace | undefined;

function openFiles(paths: readonly string[]): void {
  if (workspace) workspace.requestFiles(paths);
  else earlyFiles.push(...paths);
  const [window] = BrowserWindow.getAllWindows();
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

async function start(): Promise<void> {
  // Electron's lock goes by this folder, so each data folder has one window and others can run beside it.
  const windowData = join(launch.dataDir, launch.demo ? 'demo-window' : 'window');
  mkdirSync(windowData, { recursive: true, mode: 0o700 });
  app.setPath('userData', windowData);
  if (!app.requestSingleInstanceLock({ files: launch.files })) {
    console.error(`RPI Console is already open on ${launch.dataDir}. Its window has been brought forward.`);
    return app.quit();
  }
  app.enableSandbox();
  registerScheme();
  await app.whenReady();

  const opened = await openWorkspace(launch);
  workspace = opened;
  opened.requestFiles(earlyFiles);
  app.once('will-quit', (event) => {
    event.preventDefault();
    void opened.close().finally(() => app.exit());
  });
  const window = createWindow(() => opened.isRunningLive);
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(serveWindow(window, opened))));
}

app.on('open-file', (event, path) => {
  event.preventDefault();
  openFiles([path]);
});
app.on('second-instance', (_event, _argv, _folder, data) => {
  openFiles(z.object({ files: z.array(z.string()) }).safeParse(data).data?.files ?? []);
});
app.on('window-all-closed', () => app.quit());

// Not awaited: Electron becomes ready only once this module has finished loading.
start().catch((error) => {
  console.error(messageOf(error));
  dialog.showErrorBox('RPI Console cannot start', messageOf(error));
  app.exit(EXIT_REFUSED);
});
