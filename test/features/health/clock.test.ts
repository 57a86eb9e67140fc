import { expect, onTestFinished, test, vi } from 'vitest';
import { openHost } from '../../../app/main/host/host.ts';
import { approve, order, quote } from '../../support/commands.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';

const NEXT_YEAR = '2027-11-20T10:00:00-05:00';

async function watched(options = {}) {
  const elapsed = { awakeMs: 0, sinceBootMs: 0 };
  const stopwatch = { awakeMs: () => elapsed.awakeMs, sinceBootMs: () => elapsed.sinceBootMs };
  const host = await startHost({ ...options, stopwatch });
  return {
    ...host,
    elapsed,
    desk: host.as('desk'),
    stamp: async () => (await host.context.venue.submit(quote('10.00', '10.05'), 'test')).command.time.slice(0, 19),
    banners: () => host.context.banners.list().map(({ text }) => text),
  };
}

test.each([
  [NEXT_YEAR, '365 days ahead'],
  ['2026-11-20T07:00:00-05:00', '3 hours back'],
])('a jump to %s is not followed, and leaves an alarm when the clock returns', async (time, span) => {
  const { context, submit, setTime, elapsed, stamp, desk } = await watched();
  await submit(order('1', 'buy', '10.00'));
  setTime(time);
  elapsed.awakeMs = elapsed.sinceBootMs = 5_000;
  expect(await stamp()).toBe('2026-11-20T10:00:05');
  setTime('2026-11-20T10:00:06-05:00');
  expect(await stamp()).toBe('2026-11-20T10:00:06');
  expect(context.venue.engine.order('1')).toBeDefined();
  expect(await desk('health.alarms')).toMatchObject([{ text: expect.stringContaining(span) }]);
  expect((await desk('health.overview')).clock).toMatchObject({ trouble: null, driftMs: 1_000 });
});

test("the machine's own clock is watched", async () => {
  const host = await openHost({ dataDir: scratchFolder(), mode: 'live' });
  onTestFinished(host.close);
  const before = host.context.clock();
  vi.spyOn(Date, 'now').mockReturnValueOnce(Date.now() + 365 * 86_400_000);
  expect(host.context.clock() - before).toBeLessThan(60e9);
  vi.restoreAllMocks();
});

test("an operator's word follows the jump that they saw, and no other", async () => {
  const { context, setTime, stamp, desk, banners } = await watched();
  setTime(NEXT_YEAR);
  await expect(desk('health.followClock', { machineTime: '2026-11-23T10:00:00-05:00' })).rejects.toThrow(/now reads/);
  await desk('health.followClock', { machineTime: NEXT_YEAR });
  expect([context.venue.day.day, await stamp(), banners()]).toEqual(['2027-11-20', '2027-11-20T10:00:00', []]);
  expect(context.audit.about('clock')).toMatchObject([{ actor: 'desk', action: 'clock.followed' }]);
});

test('a night asleep is no jump', async () => {
  const { setTime, elapsed, stamp, desk } = await watched();
  setTime('2026-11-21T10:00:00-05:00');
  elapsed.sinceBootMs = 86_400_000;
  expect([await stamp(), await desk('health.alarms')]).toEqual(['2026-11-21T10:00:00', []]);
});

test("a weekend's stop is no jump, and after a year's no order is taken until the date is confirmed", async () => {
  const { dataDir, close } = await watched();
  await close();
  const monday = await watched({ dataDir, time: '2026-11-23T08:00:00-05:00' });
  await monday.submit(order('1', 'buy', '10.00'));
  expect([monday.context.venue.day.day, monday.banners()]).toEqual(['2026-11-23', []]);
  await monday.close();

  const { context, submit, desk, banners } = await watched({ dataDir, time: NEXT_YEAR });
  expect(banners()).toEqual([expect.stringContaining('stopped for 362 days')]);
  await expect(submit(order('2', 'sell', '10.00'))).rejects.toThrow(/confirms the date/);
  expect(context.venue.engine.order('1')).toBeDefined();
  await desk('health.followClock', { machineTime: NEXT_YEAR });
  expect(await submit(order('2', 'sell', '10.00'))).toContainEqual(expect.objectContaining({ type: 'accepted' }));
  expect([context.venue.day.day, context.venue.engine.order('1')]).toEqual(['2027-11-20', undefined]);
});

test('an upgraded folder starts after any stop', async () => {
  const { dataDir, close, context } = await watched();
  context.db.exec("DELETE FROM settings WHERE name = 'clock.longestStopDays'");
  await close();
  expect((await watched({ dataDir, time: NEXT_YEAR })).context.venue.day.day).toBe('2027-11-20');
});

test('a folder stuck in the future returns to the clock, and keeps every record', async () => {
  const stuck = await startHost();
  await stuck.submit(approve('RETL'));
  stuck.setTime(NEXT_YEAR);
  await stuck.submit(order('1', 'buy', '10.00'));
  const recorded = [...stuck.context.journal.entries(2)];
  await stuck.close();

  const { context, desk, stamp, banners, close } = await watched({ dataDir: stuck.dataDir });
  expect(banners()).toEqual([expect.stringContaining('has reached 2027-11-20 10:00')]);
  await desk('health.reopenDay');
  await expect(desk('health.reopenDay')).rejects.toThrow(/not ahead/);
  expect([await stamp(), banners()]).toEqual(['2026-11-20T10:00:00', []]);
  expect([...context.journal.entries(2)]).toMatchObject([...recorded, { command: { type: 'close' } }]);
  expect(context.venue.engine.rmo('RETL')).toBeDefined();
  expect((await desk('records.verify', {})).faults).toEqual([]);
  await close();

  const next = await watched({ dataDir: stuck.dataDir, time: '2026-11-23T08:00:00-05:00' });
  expect(next.context.journal.days().map(({ day }) => day)).toEqual([
    '2026-11-20',
    '2027-11-20',
    '2026-11-20',
    '2026-11-23',
  ]);
});
