import { copyFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { type BrowserWindow, dialog, ipcMain } from 'electron';
import { z } from 'zod';
import { fileHandleSchema } from '../../runtime/files.ts';
import { refuseHeldFile } from '../../runtime/held-files.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import type { MenuCommand } from '../host/bridge.ts';
import { encodeReply } from '../host/reply.ts';
import type { Workspace } from '../host/workspace.ts';
import { isOurPage } from './page-rules.ts';
import type { Preferences } from './preferences.ts';
import type { Serving } from './serving.ts';

/** The preload may import only types, so both sides spell the names out and this keeps them alike. */
export type RequestChannel = 'call' | 'pick-files' | 'adopt-file' | 'save-file' | 'serving';
export type PushChannel = 'changed' | 'menu';

const session = z.string().max(100).optional();
const fileRequest = z.object({
  title: z.string().max(200),
  extensions: z.array(z.string().max(20)).max(50).optional(),
  multiple: z.boolean().optional(),
});

interface Served {
  readonly workspace: Workspace;
  readonly preferences: Preferences;
  readonly serving: Serving;
}

/** Answers the window's preload, and returns the way to send it a menu command. */
export function serveWindow(window: BrowserWindow, served: Served): (command: MenuCommand) => void {
  const { workspace, preferences, serving } = served;
  const view = workspace.openView((topics) => push('changed', topics));
  window.once('closed', () => view.close());

  function handle<Message>(
    channel: RequestChannel,
    schema: z.ZodType<Message>,
    run: (message: Message) => unknown,
  ): void {
    ipcMain.handle(channel, ({ senderFrame }, message: unknown) =>
      encodeReply(() => {
        const isOurs = senderFrame === window.webContents.mainFrame && isOurPage(senderFrame.url);
        if (!isOurs) throw new Refusal("Only the console's own page may call it.");
        return run(schema.parse(message));
      }),
    );
  }

  function push(channel: PushChannel, message: unknown): void {
    if (!window.isDestroyed()) window.webContents.send(channel, message);
  }

  // As JSON text, so that the host gets the same values as it does from a browser.
  handle('call', z.string(), (json) => view.call(JSON.parse(json)));

  handle('pick-files', z.object({ session, request: fileRequest }), async ({ session, request }) => {
    const files = workspace.filesFor(session);
    const { title, extensions, multiple } = request;
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      defaultPath: preferences.dialogPath(),
      filters: extensions
        ? [
            { name: extensions.join(', '), extensions },
            { name: 'All files', extensions: ['*'] },
          ]
        : [],
      properties: multiple ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    if (filePaths[0]) preferences.rememberFolderOf(filePaths[0]);
    return filePaths.map((path) => files.admit(path));
  });

  handle('adopt-file', z.object({ session, path: z.string() }), ({ session, path }) =>
    workspace.filesFor(session).admit(path),
  );

  handle('save-file', z.object({ session, file: fileHandleSchema }), async ({ session, file }) => {
    const files = workspace.filesFor(session);
    const source = files.pathOf(file);
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: preferences.dialogPath(basename(source)),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    try {
      if (canceled) return;
      refuseHeldFile(filePath);
      await copyFile(source, filePath);
      preferences.rememberFolderOf(filePath);
    } catch (error) {
      throw explainStoreError(error, filePath);
    } finally {
      files.release(file);
    }
  });

  handle('serving', z.object({ session, change: z.unknown().optional() }), ({ session, change }) =>
    serving.call(session, change),
  );

  return (command) => push('menu', command);
}
