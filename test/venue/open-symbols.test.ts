import { expect, test } from 'vitest';
import { order } from '../support/commands.ts';
import { startHost } from '../support/host.ts';

const SYMBOLS = Array.from({ length: 1_500 }, (_, at) => `S${String(at).padStart(4, '0')}`);

test('a long symbol list opens a day in slices, and an order finds its symbol ready', async () => {
  const { submit, setTime, context } = await startHost();
  const { venue } = context;
  await submit(...SYMBOLS.map((symbol) => ({ type: 'symbol' as const, symbol, tick: '0.005' })));
  const commits = [];
  venue.onCommit((entries) => commits.push(entries.length));

  setTime('2026-11-23T10:00:00-05:00');
  const [first] = await submit(order('a', 'buy', '10.005', { symbol: 'S1499' }));
  expect(first.type).toBe('accepted');
  await expect.poll(() => venue.engine.symbols().length).toBe(1_500);
  expect(venue.engine.seq).toBe(1_501);
  expect(Math.max(...commits)).toBeLessThan(250);
});

test('a restart finishes an opening that was cut short', async () => {
  const { submit, setTime, close, dataDir } = await startHost();
  await submit(...SYMBOLS.map((symbol) => ({ type: 'symbol' as const, symbol, roundLot: 40 })));
  setTime('2026-11-23T10:00:00-05:00');
  await submit();
  await close();
  const { venue } = (await startHost({ dataDir, time: '2026-11-23T10:01:00-05:00' })).context;
  await expect.poll(() => venue.engine.symbol('S1499')?.roundLot).toBe(40);
  expect(venue.engine.seq).toBe(1_500);
});
