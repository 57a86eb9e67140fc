import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

/** The far end of a TCP connection. `lengthOf` says how long the first message is, or 0 while it is incomplete. */
export class Peer {
  readonly socket: Socket;
  bytesReceived = 0;
  #bytes = Buffer.alloc(0);
  #closed = false;
  #wake = () => {};
  readonly #lengthOf: (bytes: Buffer) => number;

  /** Give a socket for anything but a plain connection from 127.0.0.1. */
  constructor(to: number | Socket, lengthOf: (bytes: Buffer) => number) {
    this.#lengthOf = lengthOf;
    this.socket = typeof to === 'number' ? connect({ host: '127.0.0.1', port: to, noDelay: true }) : to;
    this.socket.on('error', () => {});
    this.socket.on('data', (chunk: Buffer) => {
      this.bytesReceived += chunk.length;
      this.#bytes = Buffer.concat([this.#bytes, chunk]);
      this.#wake();
    });
    this.socket.on('close', () => {
      this.#closed = true;
      this.#wake();
    });
  }

  /** The next message, or `undefined` once the connection has closed. */
  async read() {
    for (;;) {
      const length = this.#lengthOf(this.#bytes);
      if (length > 0 && length <= this.#bytes.length) {
        const message = this.#bytes.subarray(0, length);
        this.#bytes = this.#bytes.subarray(length);
        return message;
      }
      if (this.#closed) return undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  async close() {
    this.socket.end().resume();
    if (!this.#closed) await once(this.socket, 'close').catch(() => {});
  }
}
