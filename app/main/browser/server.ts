import type { Workspace } from '../host/workspace.ts';
import { listen } from './listener.ts';

const LOOPBACK = '127.0.0.1';

export interface BrowserServer {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves a browser on this machine. The address holds the launch's secret, without which nothing answers. */
export async function serveBrowser(workspace: Workspace, port: number): Promise<BrowserServer> {
  const answersTo = (name: string): boolean => name === LOOPBACK || name === 'localhost';
  const listener = await listen(workspace, { host: LOOPBACK, port, answersTo, isPublic: false });
  return { url: `http://${LOOPBACK}:${listener.port}${listener.secretPath}`, close: listener.close };
}
