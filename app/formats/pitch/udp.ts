import type { Packet } from './pcap.ts';

const ETHERNET = 1;
/** The bytes before the IP header, for the link types that have a fixed number: loopback, raw IP and Linux's own. */
const LINK_HEADER_BYTES: Readonly<Record<number, number>> = {
  0: 4,
  12: 0,
  101: 0,
  108: 4,
  113: 16,
  228: 0,
  229: 0,
  276: 20,
};
const VLAN_TAGS = [0x8100, 0x88a8, 0x9100];
const IP_TYPES = [0x0800, 0x86dd];
const UDP = 17;
const UDP_HEADER_BYTES = 8;

/** A frame from its IP header on. It is empty if there is none. */
export function ipPacket({ linkType, frame }: Packet): Buffer {
  return frame.subarray((linkType === ETHERNET ? afterEthernet(frame) : LINK_HEADER_BYTES[linkType]) ?? frame.length);
}

/** A packet's UDP payload, if it has one. */
export function udpPayload(packet: Packet): Buffer | undefined {
  const ip = ipPacket(packet);
  if (ip.length < 28) return undefined;
  const version = ip.readUInt8(0) >> 4;
  const laterFragment = version === 4 && (ip.readUInt16BE(6) & 0x1fff) !== 0;
  if (laterFragment || ip[version === 4 ? 9 : 6] !== UDP) return undefined;
  const udp = ip.subarray(version === 4 ? (ip.readUInt8(0) & 0x0f) * 4 : 40);
  // The frame may be padded, or end in a checksum or a capture card's timestamp.
  return udp.length < UDP_HEADER_BYTES ? undefined : udp.subarray(UDP_HEADER_BYTES, udp.readUInt16BE(4));
}

function afterEthernet(frame: Buffer): number | undefined {
  for (let at = 12; at + 2 <= frame.length; at += 4) {
    const type = frame.readUInt16BE(at);
    if (!VLAN_TAGS.includes(type)) return IP_TYPES.includes(type) ? at + 2 : undefined;
  }
  return undefined;
}
