import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { Refusal } from '../../../runtime/refusal.ts';

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program or port is using it',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'the system does not allow it',
};

/** A TCP server whose sockets all end with it. */
export class Listener {
  readonly #server: Server;
  readonly #sockets = new Set<Socket>();

  constructor(serve: (socket: Socket) => void) {
    // A peer that has finished sending is still owed its replies.
    const options = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 };
    this.#server = createServer(options, (socket) => {
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
      serve(socket);
    });
    // A failed accept, as when the process is out of descriptors, costs only that connection.
    this.#server.on('error', () => {});
  }

  get connections(): number {
    return this.#sockets.size;
  }

  /** Gives the TCP port, which the system chooses when asked for 0. */
  async listen(address: string, tcpPort: number): Promise<number> {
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
}

/** Checks that the address can be listened on, and gives the TCP port: the system's choice, if asked for 0. */
export async function probe(address: string, tcpPort: number): Promise<number> {
  const listener = new Listener((socket) => socket.destroy());
  const bound = await listener.listen(address, tcpPort);
  await listener.close();
  return bound;
}
