import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { LIMITS } from '../../../protocol/limits.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { type Access, addressFilter, checkAccess, tlsOptionsOf } from './access.ts';

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program or port is using it',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'the system does not allow it',
};

type Serve = (socket: Socket) => void;
type Refused = (remote: string, why: string) => void;

const remoteOf = ({ remoteAddress, remotePort }: Socket): string => `${remoteAddress}:${remotePort}`;

/** A TCP server whose sockets all end with it. `serve` gets only those that its `Access` lets in. */
export class Listener {
  readonly #server: Server;
  readonly #sockets = new Set<Socket>();
  readonly #serve: Serve;
  readonly #refused: Refused;
  #allows = addressFilter([]);
  #accept: Serve;

  constructor(serve: Serve, refused: Refused = () => {}) {
    this.#serve = serve;
    this.#accept = serve;
    this.#refused = refused;
    // A peer that has finished sending is still owed its replies.
    const options = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 };
    this.#server = createServer(options, (socket) => {
      if (!this.#allows(socket.remoteAddress)) {
        refused(remoteOf(socket), 'Its address is not among those allowed.');
        socket.destroy();
        return;
      }
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
      this.#accept(socket);
    });
    // A failed accept, as when the process is out of descriptors, costs only that connection.
    this.#server.on('error', () => {});
  }

  get connections(): number {
    return this.#sockets.size;
  }

  /** Gives the TCP port, which the system chooses when asked for 0. */
  async listen(address: string, tcpPort: number, { allowed = [], tls }: Access = {}): Promise<number> {
    this.#allows = addressFilter(allowed);
    this.#accept = tls ? this.#handshaker(tlsOptionsOf(tls)) : this.#serve;
    try {
      await once(this.#server.listen(tcpPort, address), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new Refusal(`Cannot listen on ${address}:${tcpPort}: ${CAUSES[code] ?? message}. Choose another.`);
    }
    return (this.#server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    // What was last written, such as a Logout, reaches the system on the next turn.
    await new Promise(setImmediate);
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  }

  /** The oldest unfinished handshake is dropped, so that idle connections cannot keep a member out. */
  #handshaker(options: TlsOptions): Serve {
    const unfinished = new Map<string, Socket>();
    const server = createTlsServer({ ...options, handshakeTimeout: LIMITS.logonTimeoutMs }, (socket) => {
      unfinished.delete(remoteOf(socket));
      this.#serve(socket);
    });
    server.on('tlsClientError', (_, socket) => socket.destroy());
    return (socket) => {
      const remote = remoteOf(socket);
      unfinished.set(remote, socket);
      socket.once('close', () => unfinished.delete(remote) && this.#refused(remote, 'It made no TLS handshake.'));
      if (unfinished.size > LIMITS.waitingConnections)
        unfinished
          .values()
          .find((each) => !each.destroyed)
          ?.destroy();
      server.emit('connection', socket);
    };
  }
}

/** Checks that the address can be listened on, and gives the TCP port: the system's choice, if asked for 0. */
export async function probe(address: string, tcpPort: number): Promise<number> {
  const listener = new Listener((socket) => socket.destroy());
  const bound = await listener.listen(address, tcpPort);
  await listener.close();
  return bound;
}

interface Listening extends Access {
  readonly enabled: boolean;
  readonly address: string;
  readonly tcpPort: number;
}

/** New settings for a server, checked and given a TCP port. The port that it has now cannot be probed. */
export async function listenable<Settings extends Listening>(given: Settings, present: Listening): Promise<Settings> {
  if (!given.enabled) return given;
  checkAccess(given);
  if (given.tcpPort !== 0 && given.tcpPort === present.tcpPort) return given;
  return { ...given, tcpPort: await probe(given.address, given.tcpPort) };
}
