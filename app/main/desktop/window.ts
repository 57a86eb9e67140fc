import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, protocol, session } from 'electron';
import { loadPage } from '../host/page.ts';

// A scheme of our own gives the page an origin and real headers, which file:// does not.
const SCHEME = 'rpi-console';
const PAGE = `${SCHEME}://app/`;

/** Must run before Electron is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function isOurPage(url: string): boolean {
  return url.startsWith(PAGE);
}

/** The one window. It shows our page, and can go nowhere else. */
export function createWindow(closingStopsMarket: () => boolean): BrowserWindow {
  protocol.handle(SCHEME, async ({ url }) => {
    const page = isOurPage(url) ? await loadPage(new URL(url).pathname.slice(1)) : undefined;
    return page ? new Response(page.body, { headers: page.headers }) : new Response(null, { status: 404 });
  });
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));

  const window = new BrowserWindow({
    title: 'RPI Console',
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 640,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0d1117' : '#eceff3',
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The checker would fetch its dictionaries, and the console makes no outside requests.
      spellcheck: false,
    },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // The page moves between screens by its fragment, which is no navigation in this sense.
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.webContents.reload();
  });
  confirmClosing(window, closingStopsMarket);
  void window.loadURL(PAGE);
  return window;
}

// Asked without blocking, since matching runs on this thread.
function confirmClosing(window: BrowserWindow, closingStopsMarket: () => boolean): void {
  window.on('close', async (event) => {
    if (!closingStopsMarket()) return;
    event.preventDefault();
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'Close the console?',
      detail: 'Matching stops and members are disconnected. Every record is kept.',
      buttons: ['Keep running', 'Close'],
      defaultId: 0,
      cancelId: 0,
    });
    if (response === 1) window.destroy();
  });
}
