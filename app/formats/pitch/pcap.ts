import { NANOS_PER_SECOND, type Nanos } from '../../runtime/time/instant.ts';
import { describeBytes, MAX_LINE_LENGTH } from '../common/limits.ts';
import type { InputFile } from '../input/file.ts';
import type { Block } from '../input/lines.ts';

export interface Packet {
  readonly time: Nanos;
  readonly linkType: number;
  readonly frame: Buffer;
}

const PCAP_MAGIC = /^(a1b2c3d4|a1b23c4d|d4c3b2a1|4d3cb2a1)/;
const SECTION_BLOCK = 0x0a0d0d0a;
const INTERFACE_BLOCK = 1;
const SIMPLE_PACKET_BLOCK = 3;
const PACKET_BLOCK = 6;
const RESOLUTION_OPTION = 9;

export function isCapture(head: Buffer): boolean {
  const magic = head.toString('hex', 0, 12);
  return PCAP_MAGIC.test(magic) || /^0a0d0d0a.{8}(1a2b3c4d|4d3c2b1a)/.test(magic);
}

/** The packets of a pcap or pcapng file. If it ends in the middle of one, the last item is `undefined`. */
export async function* readPackets(file: InputFile): AsyncGenerator<Block<Packet | undefined>> {
  const layout = (await file.head(4)).readUInt32BE(0) === SECTION_BLOCK ? new PcapNg() : new Pcap();
  let first = 1;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of file.chunks()) {
    const items: Packet[] = [];
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= 12) {
      const length = layout.lengthOf(rest);
      if (length < 12 || length > MAX_LINE_LENGTH) {
        const limit = describeBytes(MAX_LINE_LENGTH);
        throw file.refusal(
          first + items.length,
          `the capture is damaged: a packet claims ${length} bytes (the limit is ${limit}).`,
        );
      }
      if (length > rest.length) break;
      const packet = layout.read(rest.subarray(0, length));
      if (packet) items.push(packet);
      rest = rest.subarray(length);
    }
    yield { first, items };
    first += items.length;
  }
  if (rest.length > 0) yield { first, items: [undefined] };
}

abstract class Layout {
  protected little = true;

  /** Of the header, packet or block that `bytes` begin with. They are 12 or more. */
  abstract lengthOf(bytes: Buffer): number;
  abstract read(bytes: Buffer): Packet | undefined;

  /** Zero past the end, so that a damaged block yields an unreadable packet and not a crash. */
  protected uint(bytes: Buffer, at: number, width = 4): number {
    if (at + width > bytes.length) return 0;
    return this.little ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
  }
}

class Pcap extends Layout {
  #linkType: number | undefined;
  #nanosPerTick = 1000n;

  lengthOf(bytes: Buffer): number {
    return this.#linkType === undefined ? 24 : 16 + this.uint(bytes, 8);
  }

  read(bytes: Buffer): Packet | undefined {
    if (this.#linkType !== undefined) {
      const time = BigInt(this.uint(bytes, 0)) * NANOS_PER_SECOND + BigInt(this.uint(bytes, 4)) * this.#nanosPerTick;
      return { time, linkType: this.#linkType, frame: bytes.subarray(16) };
    }
    this.little = bytes[0] !== 0xa1;
    if (this.uint(bytes, 0) === 0xa1b23c4d) this.#nanosPerTick = 1n;
    this.#linkType = this.uint(bytes, 20) & 0xffff;
    return undefined;
  }
}

class PcapNg extends Layout {
  #interfaces: { readonly linkType: number; readonly ticksPerSecond: bigint }[] = [];
  #time = 0n;

  lengthOf(bytes: Buffer): number {
    if (bytes.readUInt32BE(0) === SECTION_BLOCK) this.little = bytes[8] === 0x4d;
    return this.uint(bytes, 4);
  }

  read(block: Buffer): Packet | undefined {
    const type = this.uint(block, 0);
    if (type === SECTION_BLOCK) this.#interfaces = [];
    if (type === INTERFACE_BLOCK) {
      this.#interfaces.push({ linkType: this.uint(block, 8, 2), ticksPerSecond: this.#resolution(block) });
    }
    if (type !== PACKET_BLOCK && type !== SIMPLE_PACKET_BLOCK) return undefined;
    const simple = type === SIMPLE_PACKET_BLOCK;
    const { linkType = -1, ticksPerSecond = 1n } = this.#interfaces[simple ? 0 : this.uint(block, 8)] ?? {};
    if (simple) return { time: this.#time, linkType, frame: block.subarray(12, -4) };
    const ticks = (BigInt(this.uint(block, 12)) << 32n) + BigInt(this.uint(block, 16));
    this.#time = BigInt.asUintN(62, (ticks * NANOS_PER_SECOND) / ticksPerSecond);
    return { time: this.#time, linkType, frame: block.subarray(28, 28 + this.uint(block, 20)) };
  }

  #resolution(block: Buffer): bigint {
    for (let at = 16; at + 8 <= block.length; at += 4 + Math.ceil(this.uint(block, at + 2, 2) / 4) * 4) {
      if (this.uint(block, at, 2) !== RESOLUTION_OPTION) continue;
      const power = this.uint(block, at + 4, 1);
      return (power & 0x80 ? 2n : 10n) ** BigInt(power & 0x7f);
    }
    return 1_000_000n;
  }
}
