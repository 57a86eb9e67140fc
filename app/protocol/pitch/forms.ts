import { CENT, MAX_PRICE } from '../../../engine/price.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { canonicalSymbol } from '../symbology.ts';

interface Coding<Value = unknown> {
  readonly width: number;
  read(bytes: Buffer, at: number): Value;
  write(bytes: Buffer, at: number, value: Value): unknown;
  fits(value: Value): boolean;
}

export interface PitchField {
  readonly name: string;
  readonly at: number;
  readonly coding: Coding;
}

export interface Form {
  readonly type: string;
  readonly code: number;
  readonly length: number;
  readonly fields: readonly PitchField[];
}

const always = (): boolean => true;

const count = (width: number, unit = 1): Coding<number> => ({
  width,
  read: (bytes, at) => bytes.readUIntLE(at, width) * unit,
  write: (bytes, at, value) => bytes.writeUIntLE(value / unit, at, width),
  fits: (value) => value % unit === 0 && value / unit < 256 ** width,
});

const text = (width: number): Coding<string | undefined> => ({
  width,
  read: (bytes, at) => bytes.toString('latin1', at, at + width).trimEnd() || undefined,
  write: (bytes, at, value = '') => bytes.write(value.padEnd(width), at, 'latin1'),
  fits: (value = '') => value.length <= width,
});

const letters = (meanings: Readonly<Record<string, string>>): Coding<string> => ({
  width: 1,
  read: (bytes, at) => meanings[bytes.toString('latin1', at, at + 1)] ?? refuse('an unknown side'),
  write: (bytes, at, value) => bytes.write(Object.keys(meanings).find((key) => meanings[key] === value) ?? '', at),
  fits: always,
});

const constant = (value: string): Coding<undefined> => ({
  width: value.length,
  read: () => undefined,
  write: (bytes, at) => bytes.write(value, at),
  fits: always,
});

const id: Coding<bigint> = {
  width: 8,
  read: (bytes, at) => bytes.readBigUInt64LE(at),
  write: (bytes, at, value) => bytes.writeBigUInt64LE(value, at),
  fits: always,
};

const longPrice: Coding<number> = {
  width: 8,
  read: (bytes, at) => (id.read(bytes, at) > MAX_PRICE ? refuse('a price too large') : Number(id.read(bytes, at))),
  write: (bytes, at, value) => id.write(bytes, at, BigInt(value)),
  fits: always,
};

const flags: Coding<number | undefined> = {
  width: 1,
  read: (bytes, at) => bytes.readUInt8(at),
  write: (bytes, at, value = 1) => bytes.writeUInt8(value, at),
  fits: always,
};

const priceTest: Coding<true | undefined> = {
  width: 1,
  read: (bytes, at) => bytes.toString('latin1', at, at + 1) === '1' || undefined,
  write: (bytes, at, value) => bytes.write(value ? '1' : '0', at),
  fits: always,
};

const symbol = (width: number): Coding<string | undefined> => {
  const padded = text(width);
  return { ...padded, read: (bytes, at) => canonicalSymbol(padded.read(bytes, at) ?? refuse('no symbol')) };
};

function refuse(what: string): never {
  throw new Refusal(`A PITCH message has ${what}.`);
}

function form(type: Form['type'], code: number, codings: Readonly<Record<string, Coding>>): Form {
  let length = 2;
  const fields = Object.entries(codings).map(([name, coding]) => {
    length += coding.width;
    return { name, at: length - coding.width, coding };
  });
  return { type, code, length, fields };
}

const timed = { offset: count(4) };
const order = { ...timed, orderId: id };
const side = letters({ B: 'buy', S: 'sell' });
const shortPrice = count(2, CENT);
const short = { ...order, side, qty: count(2), symbol: symbol(6), price: shortPrice };
const long = { ...order, side, qty: count(4), symbol: symbol(6), price: longPrice };
const expanded = { ...long, symbol: symbol(8) };
const displayed = constant('\x01');
const spaces = constant('  ');

/** Multicast PITCH 2.41, with the shorter forms of a message first. */
export const FORMS: readonly Form[] = [
  form('time', 0x20, { seconds: count(4) }),
  form('add', 0x22, { ...short, displayed }),
  form('add', 0x21, { ...long, displayed }),
  form('add', 0x2f, { ...expanded, displayed, participant: text(4), customer: text(1) }),
  form('executed', 0x23, { ...order, qty: count(4), execId: id }),
  form('executed-at', 0x24, { ...order, qty: count(4), remaining: count(4), execId: id, price: longPrice }),
  form('reduce', 0x26, { ...order, qty: count(2) }),
  form('reduce', 0x25, { ...order, qty: count(4) }),
  form('modify', 0x28, { ...order, qty: count(2), price: shortPrice, flags }),
  form('modify', 0x27, { ...order, qty: count(4), price: longPrice, flags }),
  form('delete', 0x29, order),
  form('trade', 0x2b, { ...short, execId: id }),
  form('trade', 0x2a, { ...long, execId: id }),
  form('trade', 0x30, { ...expanded, execId: id }),
  form('trade-break', 0x2c, { ...timed, execId: id }),
  form('end-of-session', 0x2d, timed),
  form('status', 0x31, { ...timed, symbol: symbol(8), status: text(1), shortSaleTest: priceTest, reserved: spaces }),
  form('unit-clear', 0x97, timed),
  form('rpi', 0x98, { ...timed, symbol: symbol(8), rli: letters({ B: 'buy', S: 'sell', A: 'both', N: 'none' }) }),
];

const sequence = count(4);
const gap = { unit: count(1), sequence, count: count(2) };

/** What passes between a listener and the gap or spin server. */
export const RECOVERY_FORMS: readonly Form[] = [
  form('login', 0x01, { subId: text(4), username: text(4), filler: spaces, password: text(10) }),
  form('login-response', 0x02, { status: text(1) }),
  form('gap-request', 0x03, gap),
  form('gap-response', 0x04, { ...gap, status: text(1) }),
  form('spin-available', 0x80, { sequence }),
  form('spin-request', 0x81, { sequence }),
  form('spin-response', 0x82, { sequence, orders: count(4), status: text(1) }),
  form('spin-finished', 0x83, { sequence }),
];
