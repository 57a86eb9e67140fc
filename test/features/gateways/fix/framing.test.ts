import { expect, test } from 'vitest';
import { cutFix } from '../../../../app/protocol/fix/framing.ts';
import { encode, FixMessage, wireText } from '../../../../app/protocol/fix/message.ts';
import { formatTimestamp, parseTimestamp } from '../../../../app/protocol/fix/timestamp.ts';
import { Framer } from '../../../../app/protocol/framing.ts';
import { complete, SOH } from './wire.ts';

const TEXT = 'Zoë — 価格 🙂';
const DATA = `a${SOH}10=000${SOH}8=FIX.4.2`;
const first = encode([
  [35, '5'],
  [58, wireText(TEXT)],
]);
const second = encode([
  [35, 'A'],
  [95, String(DATA.length)],
  [96, DATA],
  [108, '30'],
]);
const kinds = (text: string) => new Framer(cutFix).push(Buffer.from(text, 'latin1')).map((frame) => frame.kind);

test('BodyLength counts bytes, not characters', () => {
  expect(first.toString('latin1')).toBe(
    complete(Buffer.from(`8=FIX.4.2${SOH}35=5${SOH}58=${TEXT}${SOH}`).toString('latin1')),
  );
});

test('two reads split at any two bytes give the same messages', () => {
  const stream = Buffer.concat([first, second]);
  for (let a = 0; a <= stream.length; a++) {
    for (let b = a; b <= stream.length; b++) {
      const framer = new Framer(cutFix);
      const frames = [stream.subarray(0, a), stream.subarray(a, b), stream.subarray(b)].flatMap((part) =>
        framer.push(part),
      );
      expect(frames.map(({ message }) => message.text(58) ?? message.get(96))).toEqual([TEXT, DATA]);
    }
  }
});

test('finds its place again after junk, a wrong checksum or a short BodyLength', () => {
  const good = first.toString('latin1');
  expect(kinds(`junk${good}`)).toEqual(['garbled', 'message']);
  expect(kinds(good.replace('Zo', 'Zp') + good)).toEqual(['garbled', 'message']);
  expect(kinds(good.replace(/9=\d+/, '9=5') + good)).toEqual(['garbled', 'message']);
});

test('gives up on a message past the limit without waiting for it', () => {
  expect(kinds(`8=FIX.4.2${SOH}9=999999999${SOH}`)).toEqual(['broken']);
  expect(kinds(`8=FIX.4.2${SOH}9=5${SOH}${'x'.repeat(20_000)}`)).toEqual(['broken']);
});

test('reads a log’s other delimiters, with or without the last one', () => {
  expect(FixMessage.parse('8=FIX.4.2^A35=D^A58=a=b', '^A').fields).toEqual([
    [8, 'FIX.4.2'],
    [35, 'D'],
    [58, 'a=b'],
  ]);
  expect(FixMessage.parse('35=D|nonsense|', '|')).toBeUndefined();
});

test('timestamps keep every decimal that they are given, and refuse impossible dates', () => {
  expect(parseTimestamp('19700101-00:00:01.000000007')).toBe(1_000_000_007n);
  expect(formatTimestamp(1_234_567_890n)).toBe('19700101-00:00:01.234');
  expect(parseTimestamp('20260230-10:00:00')).toBeUndefined();
});
