import { deepStrictEqual, strictEqual } from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displayPrice, formatPrice, MAX_PRICE, parsePrice } from '../../engine/index.ts';
import { Ladder } from '../../engine/ladder.ts';
import { hashOf, OrderIndex } from '../../engine/order-index.ts';

const options = { seed: 2012, numRuns: 30 };
const keys = fc.array(fc.nat(400), { maxLength: 1_500, size: 'max' });

test('an order index agrees with a Map as it grows and shrinks', () => {
  const agrees = (numbers: number[]) => {
    const [index, map] = [new OrderIndex(), new Map()];
    const toggle = (id: string) => {
      strictEqual(index.get(id), map.get(id));
      if (!map.has(id)) return index.add(map.set(id, { id, hash: hashOf(id) }).get(id));
      index.remove(map.get(id));
      map.delete(id);
    };
    numbers.map(String).forEach(toggle);
    deepStrictEqual(new Set(index.values()), new Set(map.values()));
    [...map.keys()].forEach(toggle);
    deepStrictEqual([index.size, index.values()], [0, []]);
  };
  fc.assert(fc.property(keys, agrees), options);
});

test('a ladder keeps its levels in order, and finds them by price', () => {
  const ordered = (prices: number[]) => {
    const [ladder, open] = [new Ladder(), new Set<number>()];
    for (const price of prices) {
      const level = ladder.levelAt(price, 0);
      if (open.delete(price)) ladder.close(level);
      else open.add(price);
    }
    const sorted = [...open].sort((a, b) => b - a);
    const walked = [];
    for (let level = ladder.top; level !== null; level = level.worse) walked.push(level.price);
    deepStrictEqual(walked, sorted);
    for (const price of prices)
      strictEqual(
        ladder.atOrBelow(price)?.price,
        sorted.find((each) => each <= price),
      );
  };
  fc.assert(fc.property(keys, ordered), options);
});

test('every price survives being written and read', () => {
  const survives = (units: number) =>
    parsePrice(formatPrice(units)) === units && parsePrice(displayPrice(units)) === units;
  fc.assert(fc.property(fc.integer({ min: -MAX_PRICE, max: MAX_PRICE }), survives), { ...options, numRuns: 500 });
});

test.each([
  ['10.001', 100_010],
  ['712345.67', 7_123_456_700],
  ['.5', 5_000],
  ['10.0100000', 100_100],
  ['10.00001', 'too-fine'],
  ['100000000', 'too-large'],
  ...['', '.', '-', '1.2.3', ' 1', '1e3', '1,000'].map((text) => [text, 'malformed']),
])('%j reads as %s', (text, read) => expect(parsePrice(text)).toBe(read));
