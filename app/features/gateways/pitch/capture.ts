import { appendFileSync, closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { NANOS_PER_SECOND, type Nanos } from '../../../runtime/time/instant.ts';

const NANOSECOND_PCAP = 0xa1b23c4d;
const ETHERNET = 1;
const RECORD_BYTES = 16;
const ETHERNET_BYTES = 14;
const IP_BYTES = 20;
const UDP_BYTES = 8;

export interface Destination {
  readonly address: string;
  readonly udpPort: number;
}

/** An ordinary pcap file of the feed's datagrams, as a tap on the wire would record them. */
export class Capture {
  readonly path: string;
  readonly #file: number;
  readonly #to: Destination;

  /** The file must be new: nothing is ever written over a capture. */
  constructor(path: string, to: Destination) {
    mkdirSync(dirname(path), { recursive: true });
    this.path = path;
    this.#to = to;
    this.#file = openSync(path, 'ax');
    const header = Buffer.alloc(24);
    header.writeUInt32LE(NANOSECOND_PCAP);
    header.writeUInt16LE(2, 4);
    header.writeUInt16LE(4, 6);
    header.writeUInt32LE(65_535, 16);
    header.writeUInt32LE(ETHERNET, 20);
    appendFileSync(this.#file, header);
  }

  write(datagrams: readonly Buffer[], time: Nanos): void {
    appendFileSync(
      this.#file,
      Buffer.concat(datagrams.flatMap((payload) => [this.#headers(payload.length, time), payload])),
    );
  }

  close(): void {
    closeSync(this.#file);
  }

  #headers(payloadBytes: number, time: Nanos): Buffer {
    const bytes = Buffer.alloc(RECORD_BYTES + ETHERNET_BYTES + IP_BYTES + UDP_BYTES);
    const frameBytes = bytes.length - RECORD_BYTES + payloadBytes;
    for (const [index, word] of [time / NANOS_PER_SECOND, time % NANOS_PER_SECOND, frameBytes, frameBytes].entries()) {
      bytes.writeUInt32LE(Number(word), index * 4);
    }
    bytes.writeUInt16BE(0x0800, RECORD_BYTES + 12);

    const ip = bytes.subarray(RECORD_BYTES + ETHERNET_BYTES);
    ip.writeUInt8(0x45);
    ip.writeUInt16BE(IP_BYTES + UDP_BYTES + payloadBytes, 2);
    const [timeToLive, udpProtocol] = [1, 17];
    ip.set([timeToLive, udpProtocol, 0, 0, 127, 0, 0, 1, ...this.#to.address.split('.').map(Number)], 8);
    let sum = 0;
    for (let at = 0; at < IP_BYTES; at += 2) sum += ip.readUInt16BE(at);
    ip.writeUInt16BE(0xffff - (sum % 0xffff || 0xffff), 10);

    const udp = ip.subarray(IP_BYTES);
    udp.writeUInt16BE(this.#to.udpPort, 0);
    udp.writeUInt16BE(this.#to.udpPort, 2);
    udp.writeUInt16BE(UDP_BYTES + payloadBytes, 4);
    return bytes;
  }
}
