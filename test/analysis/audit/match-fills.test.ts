import { expect, test } from 'vitest';
import { compareFills } from '../../../app/analysis/audit/match-fills.ts';

test('one wrong price in a long sweep is found without trying every pair of fills', () => {
  const FILLS = 2_000;
  let looks = 0;
  const fillOf = (index: number) => ({ symbol: 'ABC', taker: 'r', maker: `m${index}`, qty: 1, price: 100_100 });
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
