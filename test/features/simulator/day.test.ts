import { describe, expect, test } from 'vitest';
import { simulateDay, simulateEntries } from '../../../app/features/simulator/day.ts';
import { LISTINGS } from '../../../app/features/simulator/listings.ts';
import { Random } from '../../../app/features/simulator/random.ts';
import { RETAIL_SIZES, retailSize } from '../../../app/features/simulator/retail-sizes.ts';
import { MOST_RESTING } from '../../../app/features/simulator/traders.ts';
import { ALGORITHMIC_RMO, ORDINARY_RMOS } from '../../../app/venue/demo-members.ts';
import { Engine, RULEBOOK_NAMES, RULEBOOKS } from '../../../engine/index.ts';

const DAY = { seed: 7, day: '2026-11-20', retailOrders: 1_500 };
const distinct = (values) => [...new Set(values)].sort();
const eventsOf = (entries, type) => entries.flatMap(({ events }) => events.filter((event) => event.type === type));

test('one seed gives one day, within its hours and in time order', () => {
  const day = (seed) => [...simulateDay({ ...DAY, seed, retailOrders: 100 })];
  expect(day(1)).toEqual(day(1));
  expect(day(1)).not.toEqual(day(2));
  const times = day(1).map(({ time }) => time);
  expect(times).toEqual(distinct(times));
  expect([times[0].slice(11, 19), times.at(-1).slice(11, 19)]).toEqual(['09:30:00', '16:00:00']);
});

describe.each(RULEBOOK_NAMES)('under %s', (rulebook) => {
  const entries = [...simulateEntries({ ...DAY, rulebook })];
  const trades = eventsOf(entries, 'trade');

  test('nothing is rejected', () => {
    expect(eventsOf(entries, 'rejected')).toEqual([]);
  });

  test('every kind of interest trades, and the RLI comes and goes', () => {
    const { stepUp } = RULEBOOKS[rulebook];
    const kinds = ['displayed', 'hidden', 'rpi', ...(stepUp ? ['enhanced-rpi'] : [])];
    expect(distinct(trades.map(({ interest }) => interest))).toEqual(kinds.sort());
    expect(trades.some(({ basis }) => basis === 'step-up')).toBe(stepUp);
    expect(trades.some(({ price }) => price < 10_000)).toBe(true);
    expect(distinct(eventsOf(entries, 'rli').map(({ side }) => side))).toEqual(['both', 'buy', 'none', 'sell']);
  });

  test('no RMO is on both sides of a trade, and no account is busy', () => {
    const rmos = ORDINARY_RMOS.map(({ mpid }) => mpid);
    expect(
      trades.filter((trade) => trade.takerMember === trade.makerMember && rmos.includes(trade.takerMember)),
    ).toEqual([]);
    const retail = entries.map(({ command }) => command).filter((command) => command.retail);
    expect(retail).toHaveLength(DAY.retailOrders);
    const accounts = Map.groupBy(retail, ({ member, account }) => member + account);
    expect(Math.max(...accounts.values().map((orders) => orders.length))).toBeLessThan(5);
  });

  test('the books stay bounded', () => {
    const engine = new Engine(RULEBOOKS[rulebook]);
    for (const { command } of entries.slice(0, -1)) engine.apply(command);
    const sides = LISTINGS.flatMap(({ symbol }) => [engine.book(symbol).bids.length, engine.book(symbol).asks.length]);
    expect(Math.max(...sides)).toBeLessThanOrEqual(MOST_RESTING);
  });
});

test.each([1, 2, 3, 4])('with seed %i the wayward RMO trades with itself and keeps time like a machine', (seed) => {
  const entries = [...simulateEntries({ ...DAY, seed, retailOrders: 50, wayward: true })];
  const { mpid } = ALGORITHMIC_RMO;
  expect(eventsOf(entries, 'trade').some((trade) => trade.takerMember === mpid && trade.makerMember === mpid)).toBe(
    true,
  );
  const times = entries
    .filter(({ command }) => command.member === mpid && command.retail)
    .map(({ command }) => Date.parse(command.time));
  expect(distinct(times.slice(1).map((time, at) => time - times[at]))).toEqual([20]);
});

test('retail sizes follow Table 2 of the 2018 filing', () => {
  const random = new Random(1);
  const sizes = Array.from({ length: 100_000 }, () => retailSize(random));
  for (const [[least, most], percent] of RETAIL_SIZES) {
    expect(sizes.filter((size) => size >= least && size <= most).length / 1_000).toBeCloseTo(percent, 0);
  }
  // The filing's own summary: about 56% for a round lot or less, and over 73% for 300 shares or less.
  expect(RETAIL_SIZES[0][1]).toBeCloseTo(56, 0);
  expect(RETAIL_SIZES[0][1] + RETAIL_SIZES[1][1]).toBeGreaterThan(73);
});

test("the Program is 1% to 2% of the venue's volume, as in the 2018 filing", () => {
  const trades = eventsOf([...simulateEntries({ ...DAY, listings: LISTINGS.slice(0, 6) })], 'trade');
  const shares = (some) => some.reduce((total, { qty }) => total + qty, 0);
  const share = shares(trades.filter(({ improvement }) => improvement > 0)) / shares(trades);
  expect(share).toBeGreaterThan(0.01);
  expect(share).toBeLessThan(0.02);
});
