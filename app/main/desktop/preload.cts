// A sandboxed preload is CommonJS, and can load nothing but Electron's own module.
import type { Bridge } from '../host/bridge.ts';
import type { PushChannel, RequestChannel } from './ipc.ts';

const { contextBridge, ipcRenderer, webUtils }: typeof import('electron') = require('electron');

function request(channel: RequestChannel, message: unknown): Promise<string> {
  return ipcRenderer.invoke(channel, message);
}

// The listener gets the message alone: the event would hand the page `ipcRenderer` itself.
function listen<Message>(channel: PushChannel, listener: (message: Message) => void): void {
  ipcRenderer.on(channel, (_event, message: Message) => listener(message));
}

const bridge: Bridge = {
  call: (call) => request('call', JSON.stringify(call)),
  pickFiles: (session, fileRequest) => request('pick-files', { session, request: fileRequest }),
  // The path is taken here from a file that was really dropped, so the page cannot name one.
  adoptFile: (session, file) => request('adopt-file', { session, path: webUtils.getPathForFile(file) }),
  saveFile: (session, file) => request('save-file', { session, file }),
  serving: (session, change) => request('serving', { session, change }),
  onChange: (listener) => listen('changed', listener),
  onMenu: (listener) => listen('menu', listener),
};

contextBridge.exposeInMainWorld('desktopBridge', bridge);
