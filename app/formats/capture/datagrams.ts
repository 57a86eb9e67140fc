import { decodeUnit, type PitchMessage, UNIT_HEADER_BYTES } from '../../protocol/pitch/codec.ts';
import { decodeCqs, siacFeedOf } from '../../protocol/sip/cqs.ts';
import type { SipMessage } from '../../protocol/sip/message.ts';
import { decodeUqdf, otherMoldFeed, splitMold } from '../../protocol/sip/uqdf.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { interleave } from '../common/interleave.ts';
import type { InputFile } from '../input/file.ts';
import { type Packet, readPackets } from '../pitch/pcap.ts';
import { ipPacket, udpPayload } from '../pitch/udp.ts';
import type { Captured } from '../pitch/unit.ts';

export type Feed = 'pitch-binary' | 'cqs' | 'uqdf';

/** `packet` is `undefined` where a capture ends in the middle of one. */
export interface CapturedPacket extends Captured {
  readonly packet: Packet | undefined;
}

/** A UDP payload of a feed that is read, not yet decoded. */
export interface Datagram {
  readonly feed: Feed;
  /** What was sent to one address, under one run of sequence numbers. */
  readonly stream: string;
  /** Where it was sent, or for PITCH its unit, as a person would name it. */
  readonly name: string;
  readonly payload: Buffer;
  /** Its messages, or why it has none. */
  decode(): Decoded | string;
}

export type Decoded = { readonly sequence: number } & (
  | { readonly feed: 'pitch-binary'; readonly messages: readonly PitchMessage[] }
  | { readonly feed: 'cqs' | 'uqdf'; readonly messages: readonly SipMessage[] }
);

/** A packet of something else. */
export interface Foreign {
  /** Follows "it is". */
  readonly what: string;
  /** Where some of its stream's packets would pass for those of a feed that is read. */
  readonly stream?: string;
}

const SIAC_FEEDS: Readonly<Record<string, string>> = { T: "CTS, the CTA plan's trades", O: 'OPRA' };

/** The packets of all the files, in the order of their capture. */
export function packetsOf(files: readonly InputFile[]): AsyncIterable<readonly CapturedPacket[]> {
  const [only, ...others] = files.map(packetsIn);
  return only && others.length === 0
    ? only
    : interleave([only ?? [], others].flat(), (a, _, b) => a.capturedAt < b.capturedAt);
}

async function* packetsIn(file: InputFile): AsyncGenerator<CapturedPacket[]> {
  let capturedAt = 0n;
  for await (const { first, items } of readPackets(file)) {
    yield items.map((packet, index) => {
      capturedAt = packet?.time ?? capturedAt;
      return { file, line: first + index, capturedAt, packet };
    });
  }
}

/** Tells the feed by its framing, since addresses differ from site to site. */
export function datagramOf(packet: Packet): Datagram | Foreign {
  const payload = udpPayload(packet);
  if (!payload) return { what: 'not UDP' };
  const address = destinationOf(ipPacket(packet));
  const datagram = (feed: Feed, name: string, decode: () => Decoded): Datagram => ({
    feed,
    stream: `${name} ${address}`,
    name,
    payload,
    decode: () => orCause(decode),
  });
  const siac = siacFeedOf(payload);
  if (siac === 'Q')
    return datagram('cqs', `The CQS line to ${address}`, () => ({ feed: 'cqs', ...decodeCqs(payload) }));
  if (payload.length >= UNIT_HEADER_BYTES && payload.readUInt16LE(0) === payload.length) {
    return datagram('pitch-binary', `Unit ${payload[3]}`, () => ({ feed: 'pitch-binary', ...decodeUnit(payload) }));
  }
  const mold = splitMold(payload);
  if (!mold) return { what: SIAC_FEEDS[siac ?? ''] ?? 'UDP in no known framing, or cut short' };
  const uqdf = datagram('uqdf', `The UQDF channel to ${address}`, () => ({ feed: 'uqdf', ...decodeUqdf(mold) }));
  const other = otherMoldFeed(mold);
  return other ? { what: other, stream: uqdf.stream } : uqdf;
}

function orCause(decode: () => Decoded): Decoded | string {
  try {
    return decode();
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** Of a packet that has a whole UDP header. */
function destinationOf(ip: Buffer): string {
  if (ip.readUInt8(0) >> 4 !== 4)
    return `[${ip.toString('hex', 24, 40).replace(/.{4}\B/g, '$&:')}]:${ip.readUInt16BE(42)}`;
  return `${ip[16]}.${ip[17]}.${ip[18]}.${ip[19]}:${ip.readUInt16BE((ip.readUInt8(0) & 0x0f) * 4 + 2)}`;
}
