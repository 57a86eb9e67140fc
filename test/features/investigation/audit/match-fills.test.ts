import { expect, test } from 'vitest';
import { compareFills } from '../../../../app/features/investigation/audit/match-fills.ts';

const FILLS = 2_000;
const fillOf = (index: number) => ({ symbol: 'ABC', taker: 'r', maker: `m${index}`, qty: 1, price: 100_100 });

test('one wrong price in a long sweep is found without trying every pair of fills', () => {
  let looks = 0;
  const ruled = Array.from({ length: FILLS }, (_, index) => ({
    ...fillOf(index),
    get taker() {
      looks++;
      return 'r';
    },
  }));
  const recorded = Array.from({ length: FILLS }, (_, index) => fillOf(index)).with(77, {
    ...fillOf(77),
    price: 100_200,
  });
  const { mismatches, filled } = compareFills(recorded, ruled);
  expect(looks).toBeLessThan(10 * FILLS);
  expect(mismatches).toMatchObject([{ kind: 'wrong-price', qty: 1, ruled: { maker: 'm77' } }]);
  expect(filled.get('r')).toBe(FILLS);
});

test.each([
  ['one wrong price', (index) => (index === 77 ? { price: 1 } : {}), { 'wrong-price': 1 }],
  [
    'one wrong price and no makers',
    (index) => ({ maker: null, ...(index === 77 && { price: 1 }) }),
    { 'wrong-price': 1 },
  ],
  ['wrong prices and no takers', () => ({ taker: null, price: 1 }), { 'wrong-price': FILLS }],
  ['wrong makers', (index) => ({ maker: `x${index}` }), { 'wrong-counterparty': FILLS }],
  ['a wrong taker', () => ({ taker: 'x' }), { 'wrong-counterparty': FILLS }],
  [
    'a wrong taker and no makers',
    () => ({ taker: 'x', maker: null }),
    { 'unexpected-fill': FILLS, 'missing-fill': FILLS },
  ],
])('a long sweep with %s is judged without trying every pair of fills', (_, fault, expected) => {
  let looks = 0;
  const watched = (fill) =>
    new Proxy(fill, {
      get(target, key) {
        looks++;
        return target[key];
      },
    });
  const ruled = Array.from({ length: FILLS }, (_, index) => watched(fillOf(index)));
  const recorded = Array.from({ length: FILLS }, (_, index) => watched({ ...fillOf(index), ...fault(index) }));
  const { mismatches } = compareFills(recorded, ruled);
  expect(looks).toBeLessThan(100 * FILLS);
  const counts = [...Map.groupBy(mismatches, ({ kind }) => kind)].map(([kind, found]) => [kind, found.length]);
  expect(Object.fromEntries(counts)).toEqual(expected);
});

test('each party’s report of a trade counts for that party alone', () => {
  const ruled = [0, 1].map(fillOf);
  const recorded = [...ruled.map((fill) => ({ ...fill, maker: null })), { ...fillOf(1), taker: null, price: 1 }];
  const { mismatches, filled } = compareFills(recorded, ruled);
  expect(mismatches).toMatchObject([{ kind: 'wrong-price', qty: 1, ruled: { maker: 'm1' } }]);
  expect(Object.fromEntries(filled)).toEqual({ r: 2, m0: 1, m1: 1 });
});
