import { expect, test } from 'vitest';
import { LISTINGS } from '../../../app/features/simulator/listings.ts';
import { playPastDays } from '../../../app/features/simulator/past-days.ts';
import { Simulation } from '../../../app/features/simulator/simulation.ts';
import { openDatabase } from '../../../app/store/database.ts';
import { Journal } from '../../../app/store/journal.ts';
import { settableClock } from '../../support/driver.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { order, quote, RETL } from '../market/commands.ts';

const simulated = ({ journal, venue }) =>
  [...journal.entries(venue.day.id)].filter(({ source }) => source === 'simulator');
const rejects = (entries) => entries.flatMap(({ events }) => events.filter(({ type }) => type === 'rejected'));

test('the first step fills every book, and Retail Orders come only from approved RMOs', async () => {
  const { context, submit } = await startHost();
  await submit(RETL);
  const simulation = new Simulation(context);
  await simulation.step(0);
  for (const { symbol } of LISTINGS) expect(context.venue.engine.symbol(symbol).restingOrders).toBeGreaterThan(5);

  await simulation.step(500);
  const retail = simulated(context).filter(({ command }) => command.retail);
  expect(new Set(retail.map(({ command }) => command.member))).toEqual(new Set(['RETL']));
});

test("it leaves alone other symbols, halted ones and a person's orders, and follows a person's quote", async () => {
  const { context, submit } = await startHost();
  const simulation = new Simulation(context);
  await simulation.step(0);
  const opening = simulated(context).length;
  await submit(
    quote('10.00', '10.05'),
    order('mine', 'buy', 100, '0.01', { symbol: 'DEMO' }),
    { type: 'symbol', symbol: 'FAUX', status: 'halted' },
    { type: 'symbol', symbol: 'SHAM', tick: '0.005', roundLot: 40 },
    quote('17.255', '17.265', 'SHAM'),
    quote('0.9990', '1.00', 'BOGUS'),
    quote('9.00', '8.00', 'DUMMY'),
    quote(undefined, undefined, 'PHONY'),
  );
  await simulation.step(3_000);

  const entries = simulated(context).slice(opening);
  expect(entries.filter(({ command }) => ['ABC', 'FAUX'].includes(command.symbol))).toEqual([]);
  expect(context.venue.engine.order('mine').leaves).toBe(100);
  expect(rejects(entries)).toEqual([]);
});

test('it carries on after a restart, midnight and a change of rulebook', async () => {
  const first = await startHost();
  await first.submit(RETL);
  await new Simulation(first.context).step(300);
  await first.close();

  const { context, setTime, as } = await startHost({ dataDir: first.dataDir });
  const simulation = new Simulation(context);
  const turns = [
    () => undefined,
    () => setTime('2026-11-21T00:00:01-05:00'),
    () => as('desk')('system.setRulebook', { rulebook: 'byx-2012' }),
  ];
  for (const turn of turns) {
    await turn();
    await simulation.step(300);
    expect(rejects(simulated(context))).toEqual([]);
    expect((await as('desk')('market.symbols', {})).rows).toHaveLength(LISTINGS.length);
  }
  expect(context.venue.day.id).toBe(3);
});

test('a demo runs by itself, pauses when asked, and pauses at the close', async () => {
  const { context, as } = await startHost({ mode: 'demo', demo: {} });
  const desk = as('desk');
  await expect.poll(async () => (await desk('market.tape', {})).rows.length, { timeout: 20_000 }).toBeGreaterThan(0);
  await desk('simulator.control', { isPaused: true, speed: 10 });
  expect(await desk('simulator.status')).toEqual({ isPaused: true, speed: 10, featured: 'DEMO' });

  await desk('simulator.control', { isPaused: false });
  await desk('market.submit', { type: 'close' });
  expect((await desk('simulator.status')).isPaused).toBe(true);
  await desk('simulator.control', { isPaused: false });
  await expect.poll(() => context.venue.engine.symbol('TOYCO').restingOrders, { timeout: 20_000 }).toBeGreaterThan(0);
});

test.each([
  { mode: 'live', demo: {} },
  { mode: 'demo', demo: { still: true } },
])('no simulator runs in %o', async (options) => {
  const { as, context } = await startHost(options);
  expect([await as('desk')('simulator.status'), simulated(context)]).toEqual([null, []]);
  await expect(as('desk')('simulator.control', { isPaused: false })).rejects.toThrow('No simulator is running');
});

test('past days are whole business days that end yesterday', () => {
  using cleanup = new DisposableStack();
  const db = cleanup.adopt(openDatabase(scratchFolder()), (opened) => opened.close());
  playPastDays(db, settableClock('2026-11-20T10:00:00-05:00'));
  const journal = new Journal(db);
  const days = journal.days();
  expect([days[0].day, days.at(-1).day]).toEqual(['2026-09-18', '2026-11-19']);
  expect(days.filter(({ day }) => new Date(day).getUTCDay() % 6 === 0)).toEqual([]);
  for (const { id, day } of days) {
    const [{ command }] = journal.page(id, journal.lastSeq(id) - 1, 1);
    expect([command.type, command.time.slice(0, 16)]).toEqual(['close', `${day}T16:00`]);
  }
});

test('a demo that was left closed, with hours on, trades when it is opened on a Sunday', async () => {
  const first = await startHost({ mode: 'demo' });

  await first.as('desk')('controls.change', { hours: true });
  await first.as('desk')('controls.close', { reason: 'Trying it out' });
  await first.close();
  const { context } = await startHost({
    mode: 'demo',
    demo: {},
    dataDir: first.dataDir,
    time: '2026-11-22T03:00:00-05:00',
  });
  expect(context.venue.engine.market().status).toBe('open');
  expect(context.venue.engine.symbol('DEMO').restingOrders).toBeGreaterThan(0);
});
