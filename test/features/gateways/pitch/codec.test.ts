import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeUnit, encodeMessage, encodeUnit } from '../../../../app/protocol/pitch/codec.ts';
import { hasSharedData, sharedData } from '../../../support/shared-data.ts';
import { payloadsOf } from './listener.ts';

const order = { offset: 7, orderId: 2n ** 63n };
const add = { type: 'add', ...order, side: 'sell', qty: 100, symbol: 'XYZ', price: 100_100 } as const;
const trade = { ...add, type: 'trade', execId: 9n } as const;

test.each([
  [0x20, 6, { type: 'time', seconds: 34_200 }],
  [0x22, 26, add],
  [0x21, 34, { ...add, price: 100_150 }],
  [0x21, 34, { ...add, qty: 65_536, price: 7_000_000_000 }],
  [0x2f, 41, { ...add, symbol: 'ABCDEFGH' }],
  [0x2f, 41, { ...add, participant: 'RTAL', customer: 'R' }],
  [0x23, 26, { type: 'executed', ...order, qty: 5, execId: 9n }],
  [0x24, 38, { type: 'executed-at', ...order, qty: 5, remaining: 1, execId: 9n, price: 100_250 }],
  [0x26, 16, { type: 'reduce', ...order, qty: 65_535 }],
  [0x25, 18, { type: 'reduce', ...order, qty: 65_536 }],
  [0x28, 19, { type: 'modify', ...order, qty: 5, price: 6_553_500, flags: 3 }],
  [0x27, 27, { type: 'modify', ...order, qty: 5, price: 6_553_600, flags: 1 }],
  [0x29, 14, { type: 'delete', ...order }],
  [0x2b, 33, trade],
  [0x2a, 41, { ...trade, price: 100_010 }],
  [0x30, 43, { ...trade, symbol: 'ABCDEFG' }],
  [0x31, 18, { type: 'status', offset: 7, symbol: 'XYZ', status: 'H' }],
  [0x97, 6, { type: 'unit-clear', offset: 7 }],
])('type %i is %i bytes and reads back as written', (code, length, message) => {
  const bytes = encodeMessage(message);
  expect([bytes[0], bytes[1], bytes.length]).toEqual([length, code, length]);
  expect(decodeUnit(encodeUnit(1, 5, [bytes]))).toEqual({ unit: 1, sequence: 5, messages: [message] });
});

test.each([
  ['buy', 'B'],
  ['sell', 'S'],
  ['both', 'A'],
  ['none', 'N'],
])('the RLI for %s is %s, with no price or size', (rli, letter) => {
  expect(encodeMessage({ type: 'rpi', offset: 1, symbol: 'XYZ', rli }).toString('latin1')).toBe(
    `\x0f\x98\x01\0\0\0XYZ     ${letter}`,
  );
});

test('Trading Status has the Reg SHO action at byte 15', () => {
  const message = { type: 'status', offset: 1, symbol: 'XYZ', status: 'T', shortSaleTest: true } as const;
  expect(encodeMessage(message).toString('latin1')).toBe('\x12\x31\x01\0\0\0XYZ     T1  ');
  expect(decodeUnit(encodeUnit(1, 1, [encodeMessage(message)])).messages).toEqual([message]);
});

test('passes over an unknown type by its length, and refuses a message cut short', () => {
  const time = encodeMessage({ type: 'time', seconds: 1 });
  expect(decodeUnit(encodeUnit(1, 1, [Buffer.of(3, 0x95, 0), time])).messages).toEqual([
    { type: 'unknown', code: 0x95 },
    { type: 'time', seconds: 1 },
  ]);
  expect(() => decodeUnit(encodeUnit(1, 1, [Buffer.of(3, 0x22, 0)]))).toThrow(/has 3 bytes and needs 26/);
  expect(() => decodeUnit(encodeUnit(1, 1, [Buffer.of(0, 0)]))).toThrow(/impossible length/);
});

test.skipIf(!hasSharedData).each([
  ['AddOrderShortMessage', ['add', 'time', 'add', 'add', 'add', 'add', 'time', 'add', 'add']],
  ['ModifyOrderShortMessage', ['modify']],
  ['MultipleMessages', ['time', 'add', 'add']],
])('reads BYX’s own %s capture, and writes the same bytes', (name, types) => {
  const payloads = payloadsOf(readFileSync(sharedData('pitch-byx-pcap', `${name}.pcap`)));
  const units = payloads.map(decodeUnit);
  expect(units.flatMap(({ messages }) => messages.map(({ type }) => type))).toEqual(types);
  expect(units.map(({ unit, sequence, messages }) => encodeUnit(unit, sequence, messages.map(encodeMessage)))).toEqual(
    payloads,
  );
});
