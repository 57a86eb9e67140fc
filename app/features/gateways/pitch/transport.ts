import { createSocket, type Socket } from 'node:dgram';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../../../protocol/limits.ts';
import { encodeUnit, packUnits, UNIT } from '../../../protocol/pitch/codec.ts';
import { messageOf } from '../../../runtime/refusal.ts';
import type { Day } from '../../../runtime/time/instant.ts';
import { IN_FOLDER } from '../../../store/layout.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { FeedSettings } from '../ports/settings.ts';
import { Capture } from './capture.ts';

const HEARTBEAT_MS = 1000;

/** Where the feed goes: a UDP address, a capture file, or both. A fault in either never holds up the market. */
export class FeedTransport {
  readonly #context: HostContext;
  readonly #settings: FeedSettings;
  readonly #socket: Socket | undefined;
  readonly #timer: NodeJS.Timeout;
  #capture: Capture | undefined;
  #day = '';
  #next = 1;
  #idle = false;

  constructor(context: HostContext, settings: FeedSettings) {
    this.#context = context;
    this.#settings = settings;
    if (settings.sends) this.#socket = createSocket('udp4').on('error', (error) => this.#sent(error));
    this.#timer = setInterval(() => {
      if (this.#idle) this.#send(encodeUnit(UNIT, this.#next, []));
      this.#idle = true;
    }, HEARTBEAT_MS);
  }

  get nextSequence(): number {
    return this.#next;
  }

  get sends(): boolean {
    return this.#settings.sends;
  }

  get capturePath(): string | undefined {
    return this.#capture?.path;
  }

  write(day: Day, sequence: number, messages: readonly Buffer[]): void {
    const datagrams = packUnits(UNIT, sequence, messages);
    this.#next = sequence + messages.length;
    this.#idle = false;
    for (const datagram of datagrams) this.#send(datagram);
    if (this.#settings.captures) this.#record(day, datagrams);
  }

  /** Repeats messages on the gap channel, which is another UDP port at the feed's address. */
  resend(udpPort: number, sequence: number, messages: readonly Buffer[]): void {
    for (const datagram of packUnits(UNIT, sequence, messages)) this.#send(datagram, udpPort);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#capture?.close();
    // Datagrams leave on a later turn than the one that sends them.
    await new Promise(setImmediate);
    this.#socket?.close();
    for (const key of ['feed-udp', 'feed-capture']) this.#context.banners.clear(key);
  }

  #send(datagram: Buffer, udpPort = this.#settings.udpPort): void {
    const { address } = this.#settings;
    if (!this.#socket) return;
    if (this.#socket.getSendQueueSize() > LIMITS.queuedBytes) this.#sent(new Error('the network is not keeping up'));
    else this.#socket.send(datagram, udpPort, address, (error) => this.#sent(error));
  }

  #sent(error: Error | null): void {
    const { banners } = this.#context;
    if (!error) banners.clear('feed-udp');
    else
      banners.raise({
        key: 'feed-udp',
        tone: 'danger',
        text: `The PITCH feed is losing packets: ${error.message}. Check its address on the Ports screen.`,
      });
  }

  #record(day: Day, datagrams: readonly Buffer[]): void {
    const turns = day !== this.#day;
    this.#day = day;
    try {
      if (turns) {
        this.#endCapture();
        this.#capture = new Capture(this.#newPath(day), this.#settings);
      }
      this.#capture?.write(datagrams, this.#context.clock());
    } catch (error) {
      this.#endCapture();
      const text = `The feed's capture has stopped: ${messageOf(error)}. Mend that, then save the feed's settings again.`;
      this.#context.banners.raise({ key: 'feed-capture', tone: 'danger', text });
    }
  }

  #endCapture(): void {
    this.#capture?.close();
    this.#capture = undefined;
  }

  /** Each start has a file of its own, which opens with the whole book and so can be read alone. */
  #newPath(day: Day): string {
    for (let part = 1; ; part++) {
      const path = join(this.#context.dataDir, IN_FOLDER.captures, `pitch-${day}-${part}.pcap`);
      if (!existsSync(path)) return path;
    }
  }
}
