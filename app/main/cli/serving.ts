import { InvalidArgumentError } from 'commander';
import type { BrowserServer } from '../browser/server.ts';
import { type Launch, openWorkspace } from '../host/launch.ts';
import type { Workspace } from '../host/workspace.ts';
import { print } from './output.ts';

/** Opens the console, prints its address, and runs it until a signal stops it. */
export async function serveUntilStopped<Server extends BrowserServer>(
  launch: Launch,
  serve: (workspace: Workspace) => Promise<Server>,
  onReady: (server: Server) => unknown,
): Promise<void> {
  // The handlers stay, so that a second Ctrl+C cannot cut the last commit short.
  const stop = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  const workspace = await openWorkspace(launch);
  try {
    const server = await serve(workspace);
    await print(`RPI Console is at ${server.url}\n`);
    await onReady(server);
    await stop;
    await server.close();
  } finally {
    await workspace.close();
  }
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('A port is from 0 to 65535.');
  return Number(text);
}
