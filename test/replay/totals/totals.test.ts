import { expect, test } from 'vitest';
import { RLI_NEVER_ON, timeOn, withRli } from '../../../app/replay/totals/rli-time.ts';
import { NO_TRADES, withTrade } from '../../../app/replay/totals/trade-totals.ts';
import { RULEBOOKS } from '../../../engine/index.ts';

test('trades add up, and improvement stays exact past 2^53', () => {
  const trades = [
    { qty: 100, price: 100_200 },
    { qty: 999_999, price: 99_000, retail: 1, improvement: 9_999_999_999 },
    { qty: 7, price: 100_100, retail: 2, improvement: 0 },
  ];
  expect(trades.reduce((totals, trade) => withTrade(totals, trade, RULEBOOKS['byx-2025']), NO_TRADES)).toEqual({
    brokenTrades: 0,
    trades: 3,
    volume: 1_000_106,
    low: 99_000,
    high: 100_200,
    last: 100_100,
    retailVolume: 1_000_006,
    improvement: 9_999_989_999_000_001n,
  });
});

test('each side of the RLI is timed apart, and a running span counts', () => {
  const changes = Object.entries({ 10: 'buy', 20: 'both', 40: 'sell', 80: 'none', 100: 'buy' });
  const { buy, sell, either } = changes.reduce((timer, [at, side]) => withRli(timer, side, BigInt(at)), RLI_NEVER_ON);
  expect([buy, sell, either].map((each) => timeOn(each, 105n))).toEqual([35n, 60n, 75n]);
  expect(sell).toMatchObject({ isOn: false, since: 80n });
});
