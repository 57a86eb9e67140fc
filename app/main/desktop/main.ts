import { mkdirSync } from 'node:fs';
import { app, type BrowserWindow, dialog, Menu, powerMonitor } from 'electron';
import { z } from 'zod';
import { messageOf } from '../../runtime/refusal.ts';
import { windowFolder } from '../host/data-folder.ts';
import { openWorkspace, parseLaunch } from '../host/launch.ts';
import type { Workspace } from '../host/workspace.ts';
import { STILL_MATCHING } from './announcements.ts';
import { serveWindow } from './ipc.ts';
import { Lifecycle, STOP_SIGNALS } from './lifecycle.ts';
import { type MenuActions, menuTemplate } from './menu.ts';
import { Preferences } from './preferences.ts';
import { Serving } from './serving.ts';
import { readStatus, reportUncaught, type Status } from './status.ts';
import { SystemTray } from './tray.ts';
import { askToQuit, createWindow, hide, registerScheme, reload, show } from './window.ts';

const EXIT_REFUSED = 2;
const STATUS_MS = 1_000;
/** As in electron-builder.yml. Windows shows notifications only for the id of an installed shortcut. */
const APP_ID = 'org.rpiconsole.desktop';

// Run from a checkout, Electron's first argument is the app's own folder.
const launch = parseLaunch(process.argv.slice(process.defaultApp ? 2 : 1));

/** Files that the system hands over before the console is open. */
const earlyFiles: string[] = [];
const cleanup = new AsyncDisposableStack();
let running: { readonly workspace: Workspace; readonly window: BrowserWindow } | undefined;

function openFiles(paths: readonly string[]): void {
  if (running) {
    running.workspace.requestFiles(paths);
    show(running.window);
  } else earlyFiles.push(...paths);
}

async function start(): Promise<void> {
  // Electron's lock goes by this folder, so each data folder has one window and others can run beside it.
  const folder = windowFolder(launch.dataDir, launch.demo);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  app.setPath('userData', folder);
  if (!app.requestSingleInstanceLock({ files: launch.files })) {
    console.error(`RPI Console is already open on ${launch.dataDir}. Its window has been brought forward.`);
    return app.quit();
  }
  if (process.platform === 'win32') app.setAppUserModelId(app.isPackaged ? APP_ID : process.execPath);
  app.enableSandbox();
  registerScheme();
  await app.whenReady();

  // Only now do these replace Chromium's handlers, which take a first signal as Quit and let a second kill the process.
  const toldToStop = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  const workspace = await openWorkspace(launch);
  cleanup.defer(() => workspace.close());
  const preferences = new Preferences(folder);
  const serving = new Serving(workspace, preferences);
  cleanup.defer(() => serving.close());
  await serving.start();
  const lifecycle = openDesktop(workspace, preferences, serving);
  openFiles(earlyFiles);
  void toldToStop.then(() => lifecycle.stop());
}

function openDesktop(workspace: Workspace, preferences: Preferences, serving: Serving): Lifecycle {
  const window = createWindow();
  const status = (): Status => readStatus(workspace, serving.url);
  const actions: MenuActions = {
    send: serveWindow(window, { workspace, preferences, serving }),
    show: () => show(window),
    reload: () => reload(window),
    quit: () => void lifecycle.quit(),
  };
  const tray = new SystemTray(actions);
  const lifecycle = new Lifecycle({
    status,
    hideWindow(): void {
      hide(window);
      tray.notify(STILL_MATCHING, 'normal');
    },
    ask: (question) => askToQuit(window, question),
    shutDown: async () => app.exit(await closeMarket()),
  });

  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(process.platform, actions)));
  tray.update(status());
  const timer = setInterval(() => tray.update(status()), STATUS_MS);
  running = { workspace, window };
  cleanup.defer(() => {
    clearInterval(timer);
    running = undefined;
  });

  window.on('close', (event) => {
    event.preventDefault();
    lifecycle.closeWindow();
  });
  app.on('before-quit', (event) => {
    event.preventDefault();
    actions.quit();
  });
  app.on('activate', actions.show);
  window.on('session-end', () => void lifecycle.stop());
  // Electron's types omit the event, which its documentation gives. Preventing it asks the system to wait.
  powerMonitor.on('shutdown', (event?: Electron.Event) => {
    event?.preventDefault();
    void lifecycle.stop();
  });
  return lifecycle;
}

/** Resolves to the exit status. */
async function closeMarket(): Promise<number> {
  try {
    await cleanup.disposeAsync();
    return 0;
  } catch (error) {
    console.error(error);
    return EXIT_REFUSED;
  }
}

// A terminal that has gone must not turn the report of one error into another.
process.stderr.on('error', () => undefined);
for (const event of ['uncaughtException', 'unhandledRejection'] as const) {
  process.on(event, (error: unknown) => {
    console.error(error);
    if (running) reportUncaught(running.workspace, error);
  });
}
app.on('open-file', (event, path) => {
  event.preventDefault();
  openFiles([path]);
});
app.on('second-instance', (_event, _argv, _folder, data) => {
  openFiles(z.object({ files: z.array(z.string()) }).safeParse(data).data?.files ?? []);
});

// Not awaited: Electron becomes ready only once this module has finished loading.
start().catch(async (error) => {
  console.error(messageOf(error));
  await closeMarket();
  dialog.showErrorBox('RPI Console cannot start', messageOf(error));
  app.exit(EXIT_REFUSED);
});
