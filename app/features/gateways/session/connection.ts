import type { Socket } from 'node:net';
import { LIMITS } from '../../../protocol/limits.ts';
import { messageOf } from '../../../runtime/refusal.ts';

/** How long a peer has to read the remaining output before the socket is destroyed. */
const LINGER_MS = 2000;

/** What a replay that has not yet begun counts toward the limit on queued output. */
const REPLAY_BYTES = 65_536;

/** A member's socket, with a bounded queue of output. */
export class Connection {
  readonly remote: string;
  /** Why the connection failed, if it did. */
  fault: string | undefined;
  readonly closed: Promise<unknown>;
  readonly #socket: Socket;
  /** A replay, and what must wait for it. */
  readonly #queue: (Buffer | Iterator<Buffer>)[] = [];
  #queuedBytes = 0;
  #ending = false;

  constructor(socket: Socket) {
    this.#socket = socket;
    this.remote = `${socket.remoteAddress}:${socket.remotePort}`;
    this.closed = new Promise((resolve) => socket.once('close', resolve));
    socket.on('error', (error) => {
      this.fault ??= `The connection failed: ${error.message}`;
    });
  }

  get open(): boolean {
    return !this.#ending && !this.#socket.destroyed;
  }

  /** What the peer sends. Nothing more is read until the caller asks for it, so a fast peer waits in TCP. */
  async *chunks(): AsyncGenerator<Buffer> {
    try {
      yield* this.#socket.iterator({ destroyOnReturn: false });
    } catch {
      // `fault` has the cause.
    }
  }

  send(bytes: Buffer): void {
    if (!this.open) return;
    if (this.#queue.length > 0) this.#enqueue(bytes);
    else {
      // One commit's messages leave in one write.
      if (!this.#socket.writableCorked) {
        this.#socket.cork();
        process.nextTick(() => this.#socket.uncork());
      }
      this.#socket.write(bytes);
    }
    this.#dropIfSlow();
  }

  /** Sends page after page as the peer reads them, so that a whole day can be replayed within the limit. */
  replay(pages: Iterator<Buffer>): void {
    if (!this.open) return;
    this.#enqueue(pages);
    if (this.#queue.length === 1) this.#pump();
    this.#dropIfSlow();
  }

  /** Closes once what is queued has been sent. */
  end(): void {
    if (!this.open) return;
    this.#ending = true;
    if (this.#queue.length === 0) this.#socket.end();
    setTimeout(() => this.#socket.destroy(), LINGER_MS).unref();
  }

  destroy(fault: string): void {
    this.fault ??= fault;
    this.#socket.destroy();
  }

  #enqueue(output: Buffer | Iterator<Buffer>): void {
    this.#queue.push(output);
    this.#queuedBytes += Buffer.isBuffer(output) ? output.length : REPLAY_BYTES;
  }

  #pump(): void {
    if (this.#socket.destroyed) return;
    let done = 0;
    let page: Buffer | undefined;
    for (const output of this.#queue) {
      if (Buffer.isBuffer(output)) this.#socket.write(output);
      else page = this.#nextPage(output);
      if (page) break;
      this.#queuedBytes -= Buffer.isBuffer(output) ? output.length : REPLAY_BYTES;
      done++;
    }
    this.#queue.splice(0, done);
    // Other members get their turn between pages.
    if (page) this.#socket.write(page, () => setImmediate(() => this.#pump()));
    else if (this.#ending) this.#socket.end();
  }

  #nextPage(pages: Iterator<Buffer>): Buffer | undefined {
    try {
      return pages.next().value;
    } catch (error) {
      this.destroy(`Dropped, because its stored messages could not be read: ${messageOf(error)}`);
      return undefined;
    }
  }

  #dropIfSlow(): void {
    if (this.#queuedBytes + this.#socket.writableLength <= LIMITS.queuedBytes) return;
    this.destroy(`Dropped: more than ${LIMITS.queuedBytes} bytes of output were waiting to be read.`);
  }
}
