import { expect, test } from 'vitest';
import { changeOf } from '../../../../app/features/investigation/compare/vocabulary.ts';
import { whatIf } from '../../../../app/features/investigation/compare/what-if.ts';
import { bid, quote, RMO, retail, sourceOf } from '../support.ts';

const SWEEP = [
  RMO,
  quote(),
  bid('a', '10.02', { rpi: true }),
  bid('b', '10.01', { rpi: true }),
  retail('r', { qty: 200 }),
];

test('a clearing price costs the Retail Order its better fill', async () => {
  const { base, against, differences } = await whatIf(await sourceOf(SWEEP), 'nyse-107c', 10);
  expect([base, against]).toMatchObject([
    { volume: 200, improvement: '3.0000' },
    { volume: 200, improvement: '2.0000' },
  ]);
  expect(differences).toMatchObject([
    {
      seq: 5,
      order: 'r',
      base: { text: '100 at $10.02 with a; 100 at $10.01 with b' },
      against: { text: '100 at $10.01 with a; 100 at $10.01 with b' },
    },
  ]);
});

test('rulebooks that agree on a flow have no difference', async () => {
  expect(await whatIf(await sourceOf(SWEEP), 'edgx-2026', 10)).toMatchObject({ differing: 0, differences: [] });
});

test('a reject is a difference, the cancel that it strands is not, and all are counted past the limit', async () => {
  const enhanced = ['a', 'b', 'c'].flatMap((id) => [
    bid(id, '10.01', { rpi: true, stepUp: '0.01' }),
    { type: 'cancel', id },
  ]);
  const { against, differing, differences } = await whatIf(await sourceOf([quote(), ...enhanced]), 'byx-2018', 2);
  expect([against.rejected, differing, differences.map(({ order }) => order)]).toEqual([3, 3, ['a', 'b']]);
});

test.each([
  [3, 5, '+2'],
  ['2.5000', '2.0000', '-0.5000'],
  ['0.0000', '90071992547409.9301', '+90071992547409.9301'],
  ['1.0000', '1.0000', '0'],
])('from %s to %s is %s', (base, against, change) => expect(changeOf(base, against)).toBe(change));
