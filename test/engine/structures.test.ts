import { deepStrictEqual, ok, strictEqual } from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displayPrice, formatPrice, MAX_PRICE, parsePrice } from '../../engine/index.ts';
import { Ladder } from '../../engine/ladder.ts';
import { hashOf, OrderIndex } from '../../engine/order-index.ts';

const options = { seed: 2012, numRuns: 30 };
const keys = fc.array(fc.nat(400), { maxLength: 1_500, size: 'max' });
const ids = fc.array(fc.noBias(fc.nat(4_000)), { maxLength: 6_000, size: 'max' });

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
    deepStrictEqual(index.values(), []);
  };
  fc.assert(fc.property(ids, agrees), options);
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

test('a ladder jumps to the next minimum quantity that a taker meets', () => {
  const agrees = (steps) => {
    const [ladder, entries] = [new Ladder(), []];
    for (const [at, [action, pick, price, size]] of steps.entries()) {
      const entry = entries[pick % entries.length];
      if (action < 5 || !entry)
        entries.push(ladder.add({ restingMinimum: action && size, timePriority: at }, price, 3, 20));
      else if (action === 5) ladder.remove(entries.splice(entries.indexOf(entry), 1)[0]);
      else if (action === 6) ladder.shrink(entry, Math.min(entry.qty, size));
      else ladder.move(Object.assign(entry, { order: { timePriority: at } }), price);
      entries.sort((a, b) => b.level.price - a.level.price || a.timePriority - b.timePriority);
      const from = pick % entries.length;
      const wanted = entries.slice(from).find(({ minimum }) => minimum <= size / 3) ?? null;
      ok(ladder.firstAccepting(entries[from] ?? null, size / 3) === wanted);
    }
  };
  const step = fc.noBias(fc.tuple(fc.nat(7), fc.nat(999), fc.nat(40), fc.integer({ min: 1, max: 20 })));
  fc.assert(fc.property(fc.array(step, { maxLength: 400, size: 'max' }), agrees), options);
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
