// A day's messages as FIX and BOE spell them, and as packets carry them.
import { encodeBoe } from '../../../app/protocol/boe/message.ts';
import { BOE2 } from '../../../app/protocol/boe/v2.ts';
import { encode } from '../../../app/protocol/fix/message.ts';
import { TAG } from '../../../app/protocol/fix/tags.ts';
import { formatTimestamp } from '../../../app/protocol/fix/timestamp.ts';

/** One FIX message from `tag=value|…`. */
export const fix = (body: string) =>
  encode(body.split('|').map((field) => [Number.parseInt(field, 10), field.slice(field.indexOf('=') + 1)])).toString(
    'latin1',
  );

const MSG_TYPES = { new: 'D', replace: 'G', cancel: 'F' };
const EXEC_TYPES = { accepted: '0', fill: '1', cancelled: '4', replaced: '5', rejected: '8' };
const base36 = (id: number, width: number) => id.toString(36).toUpperCase().padStart(width, '0');

/** Gives each message its `text`. With `via`, all go over that one session and name their member in 115 or 128. */
export function asFix(messages, via?: string) {
  const counts = new Map();
  return messages.map((message) => {
    const { kind, isRequest, member, terms } = message;
    const session = via ?? member;
    const seq = counts
      .set(`${session} ${isRequest}`, (counts.get(`${session} ${isRequest}`) ?? 0) + 1)
      .get(`${session} ${isRequest}`);
    const stamp = formatTimestamp(message.time);
    const header = isRequest
      ? { 35: MSG_TYPES[kind], 49: session, 56: 'BYXX', 115: via && member }
      : { 35: '8', 49: 'BYXX', 56: session, 128: via && member };
    const report = !isRequest && {
      37: base36(message.OrderID, 12),
      17: base36(message.ExecID, 9),
      20: 0,
      150: EXEC_TYPES[kind],
      41: message.OrigClOrdID,
      151: message.Leaves,
      32: message.LastShares,
      31: message.LastPx,
      9730: message.liquidity,
    };
    const fields = [
      ...Object.entries(header),
      ...Object.entries({ 34: seq, 52: stamp, 60: stamp, ...report }),
      ...Object.entries(terms).map(([name, value]) => [TAG[name], value]),
    ].flatMap(([tag, value]) => (value === undefined ? [] : `${tag}=${value}`));
    return { ...message, text: fix(fields.join('|')) };
  });
}

const BOE_TYPES = {
  new: 'New Order',
  replace: 'Modify Order',
  cancel: 'Cancel Order',
  accepted: 'Order Acknowledgment',
  rejected: 'Order Rejected',
  replaced: 'Order Modified',
  cancelled: 'Order Cancelled',
  fill: 'Order Execution',
};
/** The optional fields of version 2's New Order and Modify Order. Its reports have none, so not even a symbol. */
const BITS = { 56: [0x3c, 0x43, 0x02, 0, 0x08, 0, 0, 0, 0, 0x08], 58: [0x0c] };

/** Gives each message its `bytes`, and puts each member's login first. */
export function asBoe(messages, version) {
  const logins = [...new Set(messages.map(({ member }) => member))].map((member) => {
    const login = encodeBoe(version, { type: 'Login Request', values: { Username: member } });
    // Version 2 ends it with a count of groups.
    const bytes = version === BOE2 ? Buffer.concat([login, Buffer.of(0)]) : login;
    bytes.writeUInt16LE(bytes.length - 2, 2);
    return { member, isRequest: true, time: messages[0].arrival, bytes };
  });
  const spelled = messages.map((message, at) => {
    const { kind, terms, liquidity, time, OrigClOrdID } = message;
    const values = {
      ...Object.fromEntries(Object.entries(message).map(([name, value]) => [name, value?.toString()])),
      ...terms,
      ...(version !== BOE2 && terms.SymbolSfx && { Symbol: `${terms.Symbol}.${terms.SymbolSfx}` }),
      // A BOE cancel has no ClOrdID of its own.
      ...(kind === 'cancelled' && OrigClOrdID && { ClOrdID: OrigClOrdID }),
      Time: String(time),
      BaseLiq: liquidity?.[0],
      SubLiq: liquidity?.[1],
    };
    return { ...message, bytes: encodeBoe(version, { type: BOE_TYPES[kind], seq: at + 1, values, returnBits: BITS }) };
  });
  return [...logins, ...spelled];
}

/**
 * TCP segments for messages that have `bytes` or `text`, a connection to a member. Numbers start just short of where
 * they wrap. With `dice`, messages are split, and segments come twice, overlap, or come out of order.
 */
export function segmentsOf(messages, dice?) {
  const [ports, numbers, segments] = [new Map(), new Map(), []];
  for (const { member, isRequest, arrival, time, text, bytes = Buffer.from(text, 'latin1') } of messages) {
    ports.set(member, ports.get(member) ?? 40_000 + member.charCodeAt(0));
    const ends = isRequest ? [ports.get(member), 9_878] : [9_878, ports.get(member)];
    const seq = numbers.get(`${ends}`) ?? 2 ** 32 - 500;
    numbers.set(`${ends}`, seq + bytes.length);
    const part = (from: number, to?: number) => ({
      ends,
      time: arrival ?? time,
      seq: seq + from,
      payload: bytes.subarray(from, to),
    });
    const cut = dice ? 1 + dice.below(bytes.length - 1) : 0;
    const ways = [
      [part(0)],
      [part(0, cut), part(cut)],
      [part(cut), part(0, cut)],
      [part(0), part(0)],
      [part(0, cut), part(0)],
    ];
    segments.push(...(dice ? dice.one(ways) : ways[0]));
  }
  for (let at = 1; dice && at < segments.length; at++)
    if (dice.below(8) === 0) [segments[at - 1], segments[at]] = [segments[at], segments[at - 1]];
  return segments;
}

function frameOf({ ends: [from, to], seq, payload, flags = 0x18 }) {
  const head = Buffer.alloc(54);
  head.writeUInt16BE(0x0800, 12);
  head.writeUInt32BE(0x4500_0000 + 40 + payload.length, 14);
  head.writeUInt8(6, 23);
  head.set([10, 0, 0, from === 9_878 ? 1 : 2, 10, 0, 0, to === 9_878 ? 1 : 2], 26);
  head.writeUInt32BE(from * 2 ** 16 + to, 34);
  head.writeUInt32BE(seq % 2 ** 32, 38);
  head.writeUInt16BE(0x5000 + flags, 46);
  // Ethernet pads a short frame.
  return Buffer.concat([head, payload], Math.max(60, 54 + payload.length));
}

const words = (...values) => Buffer.from(new Uint32Array(values.map(Number)).buffer);

export function pcap(segments) {
  const packets = segments.flatMap((segment) => {
    const frame = segment.frame ?? frameOf(segment);
    return [words(segment.time / 10n ** 9n, segment.time % 10n ** 9n, frame.length, frame.length), frame];
  });
  return Buffer.concat([words(0xa1b23c4d, 0x40002, 0, 0, 65_535, 1), ...packets]);
}

export function pcapng(segments) {
  const blocks = segments.flatMap((segment) => {
    const frame = frameOf(segment);
    const padded = Buffer.concat([frame], Math.ceil(frame.length / 4) * 4);
    const [length, micros] = [32 + padded.length, segment.time / 1_000n];
    return [words(6, length, 0, micros >> 32n, micros % 2n ** 32n, frame.length, frame.length), padded, words(length)];
  });
  return Buffer.concat([words(0x0a0d0d0a, 28, 0x1a2b3c4d, 1, -1, -1, 28, 1, 20, 1, 65_535, 20), ...blocks]);
}
