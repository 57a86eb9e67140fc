import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { loadPage, SAFETY_HEADERS } from '../host/page.ts';
import type { Workspace } from '../host/workspace.ts';
import { serveCalls } from './calls.ts';
import { receiveFile, sendFile } from './transfers.ts';

const LOOPBACK = '127.0.0.1';
const MAX_CALL_BYTES = 4 * 1024 * 1024;

export interface BrowserServer {
  /** Holds the launch's secret: whoever has this address reaches the sign-in screen. */
  readonly url: string;
  close(): Promise<void>;
}

/** Serves the renderer and the API to a browser on this machine. */
export async function serveBrowser(workspace: Workspace, port: number): Promise<BrowserServer> {
  // In the path and not a cookie, since a cookie would go to every other server on the loopback address.
  const base = `/${randomBytes(24).toString('base64url')}/`;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_CALL_BYTES });
  // A large upload may take longer than Node's default five minutes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    const path = admittedPath(request, base);
    if (path === undefined) answer(response, 403, 'Open the address that RPI Console printed when it started.');
    else route(workspace, path, request, response).catch((error) => answer(response, 400, messageOf(error)));
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admittedPath(request, base) !== 'calls') socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (client) => serveCalls(workspace, client));
  });

  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    throw new Refusal(`Port ${port} ${cause}. Choose another with --port.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${base}`,
    async close(): Promise<void> {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** The path after the secret. The Host check defeats DNS rebinding, and the Origin check other sites' pages. */
function admittedPath({ url = '', headers, socket }: IncomingMessage, base: string): string | undefined {
  const isOurHost = [LOOPBACK, 'localhost'].some((name) => headers.host === `${name}:${socket.localPort}`);
  const isOurOrigin = headers.origin === undefined || headers.origin === `http://${headers.host}`;
  const offered = Buffer.from(url.slice(0, base.length));
  const hasSecret = offered.length === base.length && timingSafeEqual(offered, Buffer.from(base));
  return isOurHost && isOurOrigin && hasSecret ? url.slice(base.length) : undefined;
}

async function route(
  workspace: Workspace,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (request.method === 'PUT' && path.startsWith('files/')) {
    return receiveFile(workspace, decodeURIComponent(path.slice('files/'.length)), request, response);
  }
  if (request.method !== 'GET') return answer(response, 405, 'That method is not served.');
  if (path.startsWith('files/')) return sendFile(workspace, path.slice('files/'.length), response);
  const page = await loadPage(path.replace(/\?.*/, ''));
  if (page) response.writeHead(200, page.headers).end(page.body);
  else answer(response, 404, 'There is no such page.');
}

function answer(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { ...SAFETY_HEADERS, 'content-type': 'text/plain; charset=utf-8' }).end(text);
}
