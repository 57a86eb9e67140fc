import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { decodeUnit } from '../../../../app/protocol/pitch/codec.ts';
import { cutRecovery } from '../../../../app/protocol/pitch/recovery.ts';
import { Peer } from '../peer.ts';
import { FeedListener } from '../pitch/listener.ts';
import { startVenue } from '../venue.ts';

// Requests are written byte by byte from Cboe's tables, and not by the codec under test.
const littleEndian = (value: number, width: number) =>
  Array.from({ length: width }, (_, at) => (value >>> (8 * at)) & 255);
const unitOf = (type: number, ...body: number[]) =>
  Buffer.of(...littleEndian(body.length + 10, 2), 1, 0, 0, 0, 0, 0, body.length + 2, type, ...body);

export const login = (subId = '0001', username = 'FIRM', password = 'secret') =>
  unitOf(0x01, ...Buffer.from(`${subId}${username}  ${password.padEnd(10)}`));
export const gapRequest = (sequence: number, count: number, unit = 1) =>
  unitOf(0x03, unit, ...littleEndian(sequence, 4), ...littleEndian(count, 2));
export const spinRequest = (sequence: number) => unitOf(0x81, ...littleEndian(sequence, 4));

export class RecoveryClient extends Peer {
  readonly #messages = [];

  constructor(to) {
    super(to, (bytes) => (bytes.length < 2 ? 0 : bytes.readUInt16LE(0)));
    onTestFinished(() => void this.socket.destroy());
  }

  /** The next message, or the next of this type. */
  async next(type?: string) {
    for (;;) {
      const message = this.#messages.shift();
      if (message && message.type === (type ?? message.type)) return message;
      if (message) continue;
      const unit = await this.read();
      if (!unit) return undefined;
      this.#messages.push(...cutRecovery(unit).frame.message);
    }
  }

  ask(request: Buffer, type?: string) {
    this.socket.write(request);
    return this.next(type);
  }
}

async function udpSocket() {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 });
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return socket;
}

/** A venue that sends its feed to sockets of the test's own, with both recovery servers and a login. */
export async function startFeedServers(options = {}) {
  const venue = await startVenue(options);
  const { admin } = venue;
  const [live, resent] = [await udpSocket(), await udpSocket()];
  await admin('gateways.setFeedLogin', { username: 'FIRM', subId: '0001', password: 'secret' });
  await admin('gateways.setFeedServer', { server: 'gap', enabled: true, udpPort: resent.address().port });
  await admin('gateways.setFeedServer', { server: 'spin', enabled: true });
  const { feedServers } = await admin('gateways.overview');
  return {
    ...venue,
    live,
    resent,
    connectTo: (server: string) => new RecoveryClient(feedServers[server].tcpPort),
    startFeed: () => admin('gateways.setFeed', { sends: true, udpPort: live.address().port, captures: false }),
    nextSequence: async () => (await admin('gateways.overview')).feed.nextSequence,
  };
}

/** A feed handler as a member would write one: it holds what comes early, and asks for what is missing. */
export class Subscriber {
  readonly book = new FeedListener();
  /** Undefined until it has a book to apply messages to. */
  next: number | undefined;
  readonly #held = new Map();
  #announced = 0;

  take(datagram: Buffer) {
    const { sequence, messages } = decodeUnit(datagram);
    for (const [at, message] of messages.entries()) this.#held.set(sequence + at, message);
    this.#announced = Math.max(this.#announced, sequence + messages.length);
    this.#drain();
  }

  /** Asks for each run of missing messages, and gives the answers. */
  async fillGaps(gap: RecoveryClient) {
    const statuses = [];
    for (let from = this.next; from < this.#announced; from = Math.max(from + 1, this.next)) {
      let count = 0;
      while (count < 100 && from + count < this.#announced && !this.#held.has(from + count)) count++;
      if (count > 0) statuses.push((await gap.ask(gapRequest(from, count))).status);
      from += Math.max(0, count - 1);
    }
    return statuses;
  }

  async spin(server: RecoveryClient, sequence: number) {
    const response = await server.ask(spinRequest(sequence), 'spin-response');
    for (let message = await server.next(); message.type !== 'spin-finished'; message = await server.next()) {
      this.book.apply(message);
    }
    const orders = this.book.orders.size;
    this.next = sequence + 1;
    this.#drain();
    return { response, orders };
  }

  #drain() {
    for (; this.#held.has(this.next); this.next++) this.book.apply(this.#held.get(this.next));
  }
}
