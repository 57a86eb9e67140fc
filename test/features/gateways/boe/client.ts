// The tests' own BOE, placed by the published offsets and sharing nothing with the product's layouts.
import { Peer } from '../peer.ts';

type Piece = [offset: number, value: string | number | bigint | number[], width?: number];

function build(length: number, pieces: Piece[]) {
  const bytes = Buffer.alloc(length);
  bytes.writeUInt16LE(length - 2, 2);
  for (const [offset, value, width = 4] of pieces) {
    if (typeof value === 'string') bytes.write(value, offset, 'latin1');
    else if (typeof value === 'bigint') bytes.writeBigInt64LE(value, offset);
    else if (typeof value === 'number') bytes.writeIntLE(value, offset, width);
    else bytes.set(value, offset);
  }
  return bytes;
}

const text = (bytes: Buffer, offset: number, width: number) =>
  bytes.toString('latin1', offset, offset + width).replace(/\0+$/, '');
const units = (decimal: string | undefined, decimals: number) => Math.round(Number(decimal ?? 0) * 10 ** decimals);
const decimal = (bytes: Buffer, offset: number, decimals: number) =>
  String(Number(bytes.readBigInt64LE(offset)) / 10 ** decimals);

export interface Order {
  id: string;
  side: string;
  price: string;
  ext?: string;
  hidden?: boolean;
  stepUp?: string;
  pegDifference?: string;
  account?: string;
  preventMatch?: string;
  /** Makes it good till this time, in nanoseconds. */
  expires?: bigint;
  group?: number;
}

const shorts = (values: number[]) => values.flatMap((value) => [value % 256, value >> 8]);

const v2 = (type: number, seq: number, length: number, ...pieces: Piece[]) =>
  build(length, [[0, [0xba, 0xba]], [4, [type]], [6, seq], ...pieces]);
const v3 = (type: number, seq: number, length: number, ...pieces: Piece[]) =>
  build(length, [[0, [0xb0, 0xe3]], [4, type, 2], [8, seq], ...pieces]);

export const V2 = {
  protocol: 'boe2',
  raw: v2,
  login: (user: string, password: string, received: number, returnBits = [1, 0, 0, 0, 2]) =>
    v2(
      0x37,
      0,
      44 + returnBits.length,
      [10, '0001'],
      [14, user],
      [18, password],
      [28, [2, 10, 0, 0x80, 0, 1, 1]],
      [35, received],
      [39, [5 + returnBits.length, 0, 0x81, 0x25, returnBits.length, ...returnBits]],
    ),
  logout: () => v2(0x02, 0, 10),
  order: (
    seq: number,
    { id, side, price, ext = '', hidden, stepUp, pegDifference, account = '', ...more }: Order & { reset?: string },
  ) =>
    v2(
      0x38,
      seq,
      121,
      [10, id],
      [30, side],
      [31, 100],
      [35, [10, 4 | 8 | 16 | 32, 1 | 64, 1 | 2 | 16 | 32 | 128, 8, 8, 0, 2, 0, 0, 8]],
      [46, BigInt(units(price, 4))],
      [54, pegDifference ? 'RP' : '\x002'],
      [56, more.expires ? '6' : ''],
      [57, 'XYZ'],
      [65, 'A'],
      [66, account],
      [82, hidden ? 'I' : ''],
      [83, BigInt(units(pegDifference, 4))],
      [91, more.preventMatch ?? ''],
      [94, more.expires ?? 0n],
      [102, more.reset ?? ''],
      [110, ext],
      [111, more.group ?? 0, 2],
      [113, BigInt(units(stepUp, 4))],
    ),
  purge(seq: number, id: string, inst: string, groups: number[] = [], symbol = '') {
    const at = 15 + 2 * groups.length;
    return v2(
      0x47,
      seq,
      at + 48,
      [11, [2, 1 | 4 | 16, 1, groups.length, ...shorts(groups)]],
      [at, 'ACME'],
      [at + 4, inst],
      [at + 20, id],
      [at + 40, symbol],
    );
  },
  modify: (seq: number, id: string, orig: string, qty: number, price: string) =>
    v2(0x3a, seq, 64, [10, id], [30, orig], [50, [1, 4 | 8]], [52, qty], [56, BigInt(units(price, 4))]),
  cancel: (seq: number, orig: string) => v2(0x39, seq, 31, [10, orig]),
  read(bytes: Buffer) {
    const head = { seq: bytes.readUInt32LE(6), id: text(bytes, 18, 20) };
    const why = () => ({ ...head, reason: text(bytes, 38, 1) });
    return {
      9: () => ({ type: 'heartbeat' }),
      36: () => ({ type: 'login', status: text(bytes, 10, 1), lastReceived: bytes.readUInt32LE(72) }),
      8: () => ({ type: 'logout', reason: text(bytes, 10, 1) }),
      19: () => ({ type: 'replayed' }),
      37: () => ({ type: 'ack', ...head, side: text(bytes, 53, 1), leaves: bytes.readUInt32LE(54) }),
      38: () => ({ type: 'rejected', ...why() }),
      39: () => ({ type: 'modified', ...head }),
      40: () => ({ type: 'restated', ...head, reason: text(bytes, 46, 1) }),
      41: () => ({ type: 'modify-rejected', ...why() }),
      42: () => ({ type: 'cancelled', ...why() }),
      43: () => ({ type: 'cancel-rejected', ...why() }),
      44: () => ({
        type: 'fill',
        ...head,
        execId: bytes.readBigUInt64LE(38),
        qty: bytes.readUInt32LE(46),
        price: decimal(bytes, 50, 4),
        liquidity: text(bytes, 62, 2),
      }),
      45: () => ({
        type: 'broken',
        ...head,
        execId: bytes.readBigUInt64LE(46),
        qty: bytes.readUInt32LE(64),
        price: decimal(bytes, 68, 4),
        corrected: decimal(bytes, 76, 4),
      }),
      54: () => ({ type: 'purged', ...head, count: bytes.readUInt32LE(38) }),
      72: () => ({ type: 'purge-rejected', seq: head.seq, reason: text(bytes, 18, 1) }),
    }[bytes[4]]();
  },
};

export const V3 = {
  protocol: 'boe3',
  raw: v3,
  login: (user: string, password: string, received: number) =>
    v3(1, 0, 37, [12, user], [16, '0001'], [20, password], [30, 'R'], [31, [1, 1]], [33, received]),
  logout: () => v3(2, 0, 12),
  order: (seq: number, { id, side, price, ext = '', hidden, stepUp, pegDifference, account = '', ...more }: Order) =>
    v3(
      0x0fa1,
      seq,
      153,
      [12, id],
      [32, side],
      [33, 100],
      [45, BigInt(units(price, 6))],
      [53, pegDifference ? 'RP' : '\x002'],
      [64, 'XYZ'],
      [72, 'A'],
      [77, account],
      [93, hidden ? 'I' : ''],
      [96, BigInt(units(pegDifference, 6))],
      [55, more.expires ? '6' : ''],
      [104, more.preventMatch ?? ''],
      [108, more.expires ?? 0n],
      [117, ext],
      [140, more.group ?? 0, 2],
      [147, units(stepUp, 6)],
    ),
  modify: (seq: number, id: string, orig: string, qty: number, price: string) =>
    v3(0x0fa2, seq, 95, [12, id], [32, orig], [56, 'XYZ'], [64, qty], [68, BigInt(units(price, 6))], [76, '21']),
  cancel: (seq: number, orig: string) => v3(0x0fa3, seq, 36, [12, orig]),
  purge: (seq: number, id: string, inst: string, groups: number[] = [], symbol = '') =>
    v3(
      0x0fa5,
      seq,
      54 + 2 * groups.length,
      [12, id],
      [32, 'ACME'],
      [36, inst],
      [44, symbol],
      [53, [groups.length, ...shorts(groups)]],
    ),
  reset: (seq: number, letters: string, firm = 'ACME', group = 0) =>
    v3(0x0fa4, seq, 51, [12, 'reset'], [28, letters], [36, firm], [49, group, 2]),
  read(bytes: Buffer) {
    const at = (offset: number) => ({ seq: bytes.readUInt32LE(8), id: text(bytes, offset, 20) });
    const [length, read] = {
      501: [
        78 + 5 * bytes[77],
        () => ({ type: 'login', status: text(bytes, 12, 1), lastReceived: bytes.readUInt32LE(73) }),
      ],
      502: [12, () => ({ type: 'replayed' })],
      503: [73, () => ({ type: 'logout', reason: text(bytes, 12, 1) })],
      504: [12, () => ({ type: 'heartbeat' })],
      4501: [94, () => ({ type: 'ack', ...at(22), side: text(bytes, 50, 1), leaves: bytes.readUInt32LE(72) })],
      4502: [107, () => ({ type: 'rejected', ...at(22), reason: text(bytes, 46, 1) })],
      4503: [137, () => ({ type: 'modified', ...at(22) })],
      4504: [127, () => ({ type: 'modify-rejected', ...at(26), reason: text(bytes, 66, 1) })],
      4505: [120, () => ({ type: 'restated', ...at(22), reason: text(bytes, 62, 1) })],
      4506: [47, () => ({ type: 'cancelled', ...at(26), reason: text(bytes, 46, 1) })],
      4507: [107, () => ({ type: 'cancel-rejected', ...at(26), reason: text(bytes, 46, 1) })],
      4508: [
        95,
        () => ({
          type: 'fill',
          ...at(26),
          execId: bytes.readBigUInt64LE(46),
          qty: bytes.readUInt32LE(54),
          price: decimal(bytes, 58, 6),
          liquidity: text(bytes, 70, 2),
        }),
      ],
      4509: [
        106,
        () => ({
          type: 'broken',
          ...at(22),
          execId: bytes.readBigUInt64LE(50),
          qty: bytes.readUInt32LE(69),
          price: decimal(bytes, 73, 6),
          corrected: decimal(bytes, 81, 6),
        }),
      ],
      4510: [31, () => ({ type: 'reset', id: text(bytes, 14, 16), result: text(bytes, 30, 1) })],
      4511: [46, () => ({ type: 'purged', ...at(22), count: bytes.readUInt32LE(42) })],
      4512: [103, () => ({ type: 'purge-rejected', seq: at(22).seq, reason: text(bytes, 42, 1) })],
    }[bytes.readUInt16LE(4)];
    if (bytes.length !== length) throw new Error(`A message of ${length} bytes came as ${bytes.length}`);
    return read();
  },
};

export class BoeClient extends Peer {
  readonly #version: typeof V2 | typeof V3;

  constructor(tcpPort: number, version: typeof V2 | typeof V3) {
    super(tcpPort, (bytes) => (bytes.length < 4 ? 0 : bytes.readUInt16LE(2) + 2));
    this.#version = version;
  }

  async next(heartbeats = false) {
    const bytes = await this.read();
    const message = bytes && this.#version.read(bytes);
    return message?.type === 'heartbeat' && !heartbeats ? this.next() : message;
  }

  ask(bytes: Buffer) {
    this.socket.write(bytes);
    return this.next();
  }
}

export const PASSWORD = 'opensesame';

export async function boePort(venue, member: string, version: typeof V2 | typeof V3, settings = {}) {
  const port = await venue.addPort(
    member,
    { senderSubId: '0001', ...settings },
    { protocol: version.protocol, password: PASSWORD },
  );
  const connect = () => new BoeClient(port.settings.tcpPort, version);
  async function logIn(received = 0) {
    const client = connect();
    const messages = [await client.ask(version.login(member, PASSWORD, received))];
    while (messages.at(-1) && messages.at(-1).type !== 'replayed') messages.push(await client.next());
    return Object.assign(client, { messages });
  }
  return { connect, logIn };
}
