import { expect, test } from 'vitest';
import { eventually, order, startControlled } from './support.ts';

const retail = (symbol = 'XYZ') => order('r', 'buy', '10.05', { symbol, member: 'RETL', retail: 1 });
const quote = (symbol: string) => ({ type: 'quote' as const, symbol, bid: '10.00', ask: '10.05' });

test.each([
  [true, 'stale-quote'],
  [false, 'accepted'],
])('after a restart with the control on: %s, a Retail Order is %s', async (staleness, outcome) => {
  const { close, dataDir } = await startControlled({ staleness });
  await close();
  const { outcomeOf, submit } = await startControlled({}, { dataDir });
  expect(await outcomeOf(retail())).toBe(outcome);
  await submit(quote('XYZ'));
  expect(await outcomeOf(retail())).toBe('accepted');
});

test('each symbol has its own age, and turning the control off lifts it', async () => {
  const { at, submit, outcomeOf, desk, context } = await startControlled({ staleness: true, maxQuoteAgeSeconds: 30 });
  at('10:00:20');
  await submit(quote('ABC'));
  at('10:00:31');
  expect([await outcomeOf(retail()), await outcomeOf(retail('ABC'))]).toEqual(['stale-quote', 'accepted']);
  await eventually(() => context.banners.list()).toMatchObject([{ text: expect.stringMatching(/stale in XYZ\./) }]);
  await desk('controls.change', { staleness: false });
  expect(await outcomeOf(retail())).toBe('accepted');
});

test('going stale lists no symbol, and one that is listed later is stale from the start', async () => {
  const { at, submit, outcomeOf } = await startControlled({ staleness: true, maxQuoteAgeSeconds: 1, listedOnly: true });
  at('10:00:05');
  expect(await outcomeOf(retail())).toBe('unknown-symbol');
  await submit({ type: 'symbol', symbol: 'XYZ' });
  expect(await outcomeOf(retail())).toBe('stale-quote');
});
