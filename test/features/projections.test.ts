// However a day is split by symbol or cut into slices, each feature's projection must give what one engine gives.
import { deserialize, serialize } from 'node:v8';
import { describe, expect, test } from 'vitest';
import { MARKET_TOTALS } from '../../app/features/market/day-stats.ts';
import { REPORT_STORE } from '../../app/features/reports/statistics/report-store.ts';
import { Random } from '../../app/features/simulator/random.ts';
import { findingStore } from '../../app/features/surveillance/finding-store.ts';
import { STANDARD_THRESHOLDS } from '../../app/features/surveillance/thresholds.ts';
import { openFiles } from '../../app/formats/open.ts';
import { Numbering } from '../../app/replay/core/numbering.ts';
import { Player } from '../../app/replay/core/player.ts';
import { filesSource } from '../../app/replay/files-source.ts';
import { ProjectionStore } from '../../app/replay/projection-store/projection-store.ts';
import { easternTime, formatTime, NANOS_PER_MS } from '../../app/runtime/time/instant.ts';
import { RULEBOOKS } from '../../engine/index.ts';
import { scratchFile } from './reports/support.ts';

const SEEDS = [1, 2, 3, 4];
const SYMBOLS = 12;
const LOW_THRESHOLDS = { burstOrders: 3, churnRequests: 2, bothSidesPairs: 1, priorityOrders: 2, rejects: 2 };

/** Members are approved the day before, times run backwards now and then, and the last command is on the day after. */
function* recordsOf(random: Random, mayRest: boolean) {
  const one = (choices) => choices[random.between(0, choices.length - 1)];
  const rmo = (member, status = 'approved') => ({ type: 'rmo', member, status });
  for (const member of ['RM1', 'RM2']) yield [easternTime('2026-11-19'), rmo(member)];
  for (let at = 0; at < 2_500; at++) {
    const symbol = `S${random.between(0, SYMBOLS - 1)}`;
    const id = `${symbol}-${random.between(1, 40)}`;
    const [side, member, account] = [one(['buy', 'sell']), one(['RM1', 'RM2']), one([undefined, 'A', 'B'])];
    const order = { type: 'order', id, symbol, side, member, account, qty: one([50, 200, 800]) };
    const price = `10.0${random.between(0, 5)}`;
    const command = one([
      { type: 'quote', symbol, bid: one(['10.00', '10.01']), ask: one(['10.04', '10.05']) },
      { ...order, price, display: random.chance(0.5) },
      { ...order, price: `${price}${random.between(1, 9)}`, rpi: true },
      { ...order, price, retail: 1 },
      { ...order, price, retail: 2, ...(mayRest && { tif: 'day', retailPriority: true }) },
      one([
        { type: 'cancel', id },
        { type: 'replace', id, price },
      ]),
    ]);
    const everySymbol = one([{ type: 'close' }, rmo('RM2', 'disqualified'), rmo('RM2'), rmo('RM2')]);
    const ms = 36_000_000 + 100 * at - (random.chance(0.1) ? 5_000 : 0);
    yield [easternTime('2026-11-20', BigInt(ms) * NANOS_PER_MS), random.chance(0.004) ? everySymbol : command];
  }
  for (const hour of [1n, 2n]) yield [easternTime('2026-11-21', hour * 3_600_000n * NANOS_PER_MS), rmo('RM3')];
}

describe.each(SEEDS)('seed %i', (seed) => {
  const random = new Random(seed);
  const rulebook = RULEBOOKS[seed % 2 ? 'byx-2025' : 'edgx-2026'];
  const records = [...recordsOf(random, rulebook.retailMayRest)].map(([time, command], line) => {
    return { kind: 'command', file: 'day', line, time, command };
  });
  const { steps } = new Numbering('2026-11-20').take(records);
  const player = new Player('orders', rulebook);
  for (const step of steps) player.play(step);

  const groupOf = new Map(Array.from({ length: SYMBOLS }, (_, at) => [`S${at}`, random.between(0, 4)]));
  const groups = [0, 1, 2, 3, 4, 5].map((group) =>
    steps.flatMap((step) => {
      const symbol = step.command.symbol ?? step.command.id?.split('-')[0];
      if (symbol) return groupOf.get(symbol) === group ? step : [];
      return { ...step, events: step.events.filter((event) => groupOf.get(event.symbol) === group) };
    }),
  );
  const cuts = [0, 1, ...[0, 1, 2].map((third) => 800 * third + random.between(2, 800)), steps.length];
  const slices = cuts.slice(1).map((end, at) => steps.slice(cuts[at], end));

  function fold({ projection, options }, part, checkpoint = undefined) {
    const folding = projection.start({ rulebook, options }, checkpoint);
    for (const step of part) folding.add(step);
    return deserialize(serialize(folding.checkpoint()));
  }
  const merged = (stored, parts) =>
    stored.projection.merge(
      parts.map((part) => fold(stored, part)),
      stored.options,
    );
  const restored = (stored) =>
    stored.projection.merge([slices.reduce((state, slice) => fold(stored, slice, state), undefined)], stored.options);

  function* savedInSlices(stored) {
    let state: unknown;
    for (const slice of slices) {
      const checkpoint = fold(stored, slice, state);
      const result = stored.projection.merge([checkpoint], stored.options);
      yield result;
      state = stored.unsaved(checkpoint, result);
    }
  }

  const rowsAfter = (stored, tables, fill) =>
    ProjectionStore.use('', stored, async (store) => {
      await fill(store);
      const all = (table) => store.db.prepare(`SELECT * FROM ${table} ORDER BY 1, 2, 3`).safeIntegers().all();
      const unordered = (row) => ({ ...row, measures: Object.fromEntries(JSON.parse(row.measures ?? '[]')) });
      return tables.map((table) => all(table).map(unordered));
    });
  const rowsOf = (stored, results, tables) =>
    rowsAfter(stored, tables, ({ db }) => {
      for (const result of results) stored.save(db, { id: 1, rulebook }, result);
    });

  /** The same day from a file, which the runner is told to split however small it is. */
  async function fileSource() {
    const path = scratchFile(
      'day.jsonl',
      records.map(({ time, command }) => ({ ...command, time: formatTime(time) })),
    );
    return { ...filesSource(await openFiles([path], {}), rulebook.name), isWorthSplitting: async () => true };
  }

  test('Market totals', () => {
    const market = { projection: MARKET_TOTALS };
    const whole = merged(market, [steps]);
    expect(whole.symbols.filter(({ trades, rli }) => trades.volume > 0 && rli.either.total > 0n)).toHaveLength(SYMBOLS);
    expect(merged(market, groups)).toEqual(whole);
    expect(restored(market)).toEqual(whole);
  });

  test.each([
    ['reports', REPORT_STORE, ['days', 'sums', 'rli', 'fills']],
    ['surveillance', findingStore({ ...STANDARD_THRESHOLDS, ...LOW_THRESHOLDS }), ['findings', 'account_days']],
  ])('%s', async (_, stored, tables) => {
    const whole = await rowsOf(stored, [merged(stored, [steps])], tables);
    for (const rows of whole) expect(rows.length).toBeGreaterThan(2);
    expect(await rowsOf(stored, [merged(stored, groups)], tables)).toEqual(whole);
    expect(await rowsOf(stored, [restored(stored)], tables)).toEqual(whole);
    expect(await rowsOf(stored, savedInSlices(stored), tables)).toEqual(whole);
    const source = await fileSource();
    expect((await source.index()).isOneDay).toBe(true);
    expect(await rowsAfter(stored, tables, (store) => store.add(source))).toEqual(whole);
    expect(await rowsAfter(stored, tables, (store) => store.addInSlices(source))).toEqual(whole);
  });
});
