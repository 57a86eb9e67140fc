import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, protocol, session } from 'electron';
import { packagePath } from '../../runtime/paths.ts';
import { loadPage } from '../host/page.ts';
import type { Question } from './lifecycle.ts';
import { isOurPage, isPermitted, PAGE, reloadDelays, SCHEME } from './page-rules.ts';

/** Must run before Electron is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** The one window. It shows our page, and can go nowhere else. */
export function createWindow(): BrowserWindow {
  protocol.handle(SCHEME, async ({ url }) => {
    const page = isOurPage(url) ? await loadPage(new URL(url).pathname.slice(1)) : undefined;
    return page ? new Response(page.body, { headers: page.headers }) : new Response(null, { status: 404 });
  });
  session.defaultSession.setPermissionCheckHandler((_contents, permission, origin) => isPermitted(permission, origin));
  session.defaultSession.setPermissionRequestHandler((_contents, permission, allow, { requestingUrl }) =>
    allow(isPermitted(permission, requestingUrl)),
  );

  const window = new BrowserWindow({
    title: 'RPI Console',
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 640,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0d1117' : '#eceff3',
    // Elsewhere the window takes the executable's.
    ...(process.platform === 'linux' && { icon: packagePath('icons', 'window.png') }),
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The checker would fetch its dictionaries, and the console makes no outside requests.
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // The page moves between screens by its fragment, which is no navigation in this sense.
  webContents.on('will-navigate', (event) => event.preventDefault());
  const delayAt = reloadDelays();
  webContents.on('render-process-gone', () => setTimeout(() => reload(window), delayAt(performance.now())));
  reload(window);
  return window;
}

export function reload(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (isOurPage(window.webContents.getURL())) window.webContents.reload();
  // It fails when the page's process ends, which leads here again.
  else window.loadURL(PAGE).catch(() => undefined);
}

export function show(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
}

/** Hidden and not destroyed, so that the sign-in, open forms and the alarm's sound go on. */
export function hide(window: BrowserWindow): void {
  // On macOS, hiding a full-screen window leaves its space black.
  if (process.platform !== 'darwin' || !window.isFullScreen()) window.hide();
  else window.once('leave-full-screen', () => window.hide()).setFullScreen(false);
}

/** Always over the window: on macOS a dialog with no parent blocks this thread, on which matching runs. */
export async function askToQuit(window: BrowserWindow, question: Question): Promise<boolean> {
  show(window);
  const buttons = ['Keep running', 'Quit'];
  const options = { ...question, type: 'warning', buttons, defaultId: 0, cancelId: 0, noLink: true } as const;
  return (await dialog.showMessageBox(window, options)).response === 1;
}
