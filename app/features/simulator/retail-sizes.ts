import type { Random, Weighted } from './random.ts';

/**
 * The percentage of Retail Orders in each size bucket: the mean of the 18 months in Table 2 of SR-CboeBYX-2018-014.
 * The filing gives the last bucket no upper end.
 */
export const RETAIL_SIZES: Weighted<readonly [least: number, most: number]> = [
  [[1, 100], 56.41],
  [[101, 300], 16.7],
  [[301, 500], 6.89],
  [[501, 1_000], 7.95],
  [[1_001, 2_000], 4.9],
  [[2_001, 4_000], 3.29],
  [[4_001, 7_500], 1.95],
  [[7_501, 15_000], 1.21],
  [[15_001, 40_000], 0.7],
];

export function retailSize(random: Random): number {
  const shares = random.between(...random.weighted(RETAIL_SIZES));
  // People like round numbers. Every bucket ends on a hundred, so rounding up stays inside it.
  const step = random.pick(shares > 100 ? [1, 50, 100, 100] : [1, 5, 10, 100]);
  return Math.ceil(shares / step) * step;
}
