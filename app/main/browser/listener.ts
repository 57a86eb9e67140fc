import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { WebSocketServer } from 'ws';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { loadPage, SAFETY_HEADERS } from '../host/page.ts';
import type { Workspace } from '../host/workspace.ts';
import { serveCalls } from './calls.ts';
import { receiveFile, sendFile } from './transfers.ts';

const MAX_CALL_BYTES = 4 * 1024 * 1024;
const MAX_CONNECTIONS = 1_000;
// A large upload may take longer than Node's default five minutes. Keep-alive finds a machine that has gone.
const TIMING = { requestTimeout: 0, headersTimeout: 60_000, keepAlive: true, keepAliveInitialDelay: 30_000 };

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  /** Whether a request's Host may have this name or IP address. */
  answersTo(name: string): boolean;
  /** Whether a request needs no secret. Such a caller is not at the host, whatever its address. */
  readonly isPublic: boolean;
}

export interface Listener {
  readonly port: number;
  /** Whoever was told this path is at the host. */
  readonly secretPath: string;
  close(): Promise<void>;
}

/** Serves the renderer, the API and files over HTTP. */
export async function listen(workspace: Workspace, endpoint: Endpoint): Promise<Listener> {
  // In the path and not a cookie, since a cookie would go to every other server on the same machine.
  const secretPath = `/${randomBytes(24).toString('base64url')}/`;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_CALL_BYTES });
  const server = endpoint.tls ? createTlsServer({ ...TIMING, ...endpoint.tls }) : createServer(TIMING);
  const connections = new Set<Socket>();

  function admittedPath(request: IncomingMessage): string | undefined {
    const { url = '' } = request;
    if (!isForUs(request, endpoint)) return undefined;
    if (startsWithSecret(url, secretPath)) return url.slice(secretPath.length);
    return endpoint.isPublic ? url.slice(1) : undefined;
  }

  server.maxConnections = MAX_CONNECTIONS;
  server.on('connection', (socket: Socket) => {
    connections.add(socket);
    socket.on('close', () => connections.delete(socket));
  });
  server.on('request', (request, response) => {
    const path = admittedPath(request);
    if (path === undefined) answer(response, 403, 'Open the address that RPI Console printed when it started.');
    else route(workspace, path, request, response).catch((error) => answer(response, 400, messageOf(error)));
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const address = request.socket.remoteAddress ?? 'unknown';
    const hasSecret = startsWithSecret(request.url ?? '', secretPath);
    // On a public endpoint the secret is only for making the first administrator.
    let isAtHost = hasSecret;
    const addressOf = (): string | undefined => {
      isAtHost &&= !endpoint.isPublic || !workspace.isRunningLive;
      return isAtHost ? undefined : address;
    };
    if (admittedPath(request) !== 'calls') socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (client) => serveCalls(workspace, client, socket, addressOf));
  });

  await once(server.listen(endpoint.port, endpoint.host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened on ${endpoint.host} (${code})`;
    throw new Refusal(`Port ${endpoint.port} ${cause}. Choose another with --port.`);
  });
  return {
    port: (server.address() as AddressInfo).port,
    secretPath,
    async close(): Promise<void> {
      server.close();
      for (const socket of connections) socket.destroy();
      await once(server, 'close');
    },
  };
}

/** The Host check defeats DNS rebinding, and the Origin check other sites' pages. */
function isForUs({ headers, socket }: IncomingMessage, { tls, answersTo }: Endpoint): boolean {
  const [, ipv6, name = ipv6, port = tls ? 443 : 80] =
    /^(?:\[([\da-f:.]+)\]|(\w[\w.-]*))(?::(\d+))?$/.exec(headers.host?.toLowerCase() ?? '') ?? [];
  const isOurHost = name !== undefined && Number(port) === socket.localPort && answersTo(name);
  return (
    isOurHost && (headers.origin === undefined || headers.origin === `${tls ? 'https' : 'http'}://${headers.host}`)
  );
}

function startsWithSecret(url: string, secretPath: string): boolean {
  const offered = Buffer.from(url.slice(0, secretPath.length));
  return offered.length === secretPath.length && timingSafeEqual(offered, Buffer.from(secretPath));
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
