import type { Packet } from '../pitch/pcap.ts';
import { ipPacket } from '../pitch/udp.ts';

export interface Segment {
  /** Each an address and a port. */
  readonly from: string;
  readonly to: string;
  readonly seq: number;
  readonly opens: boolean;
  readonly closes: boolean;
  /** Its number then says nothing of the stream. */
  readonly isReset: boolean;
  /** As much as was captured. */
  readonly payload: Buffer;
}

const TCP = 6;
const [FIN, SYN, RST] = [1, 2, 4];
const SHORTEST_HEADER = 20;

/** A packet's TCP segment, if it has one. A fragment after the first has none, and so shows as bytes lost. */
export function tcpSegment(packet: Packet): Segment | undefined {
  const ip = ipPacket(packet);
  if (ip.length < 40) return undefined;
  const isFour = ip.readUInt8(0) >> 4 === 4;
  if (ip[isFour ? 9 : 6] !== TCP || (isFour && (ip.readUInt16BE(6) & 0x1fff) !== 0)) return undefined;
  // The frame may be padded. A length of 0 is left for the network card to fill in.
  const length = ip.readUInt16BE(isFour ? 2 : 4);
  const end = length === 0 ? ip.length : length + (isFour ? 0 : 40);
  const tcp = ip.subarray(isFour ? (ip.readUInt8(0) & 0x0f) * 4 : 40, end);
  if (tcp.length < SHORTEST_HEADER) return undefined;
  const flags = tcp.readUInt8(13);
  const address = (index: 0 | 1): string =>
    isFour
      ? `${ip[12 + 4 * index]}.${ip[13 + 4 * index]}.${ip[14 + 4 * index]}.${ip[15 + 4 * index]}`
      : `[${ip.toString('hex', 8 + 16 * index, 24 + 16 * index).replace(/.{4}(?!$)/g, '$&:')}]`;
  return {
    from: `${address(0)}:${tcp.readUInt16BE(0)}`,
    to: `${address(1)}:${tcp.readUInt16BE(2)}`,
    seq: tcp.readUInt32BE(4),
    opens: (flags & SYN) !== 0,
    closes: (flags & FIN) !== 0,
    isReset: (flags & RST) !== 0,
    payload: tcp.subarray(Math.max(SHORTEST_HEADER, (tcp.readUInt8(12) >> 4) * 4)),
  };
}
