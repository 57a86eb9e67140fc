import { expect, test } from 'vitest';
import { controlsOf } from '../../../app/features/controls/public.ts';
import { earlyCloseOn } from '../../../app/runtime/calendar/early-closes.ts';
import { buy } from '../gateways/fix/client.ts';
import { eventually, order, startControlled } from './support.ts';

let ids = 0;
const bid = (more = {}) => order(`o${++ids}`, 'buy', '9.99', more);
const ms = (time: string) => Date.parse(`2026-11-20T${time}-05:00`);

test('the early closes of 2024 to 2027', () => {
  const days = Array.from({ length: 1_461 }, (_, at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10));
  expect(days.filter(earlyCloseOn).join(' ')).toBe(
    '2024-07-03 2024-11-29 2024-12-24 2025-07-03 2025-11-28 2025-12-24 2026-11-27 2026-12-24 2027-11-26',
  );
});

test.each([
  ['byx-2025', '2026-11-23T06:59:59.999-05:00', 'closed'],
  ['byx-2025', '2026-11-23T07:00:00-05:00', 'accepted'],
  ['byx-2025', '2026-11-23T19:59:59.999-05:00', 'accepted'],
  ['byx-2025', '2026-11-23T20:00:00-05:00', 'closed'],
  ['edgx-2026', '2026-11-23T04:00:00-05:00', 'accepted'],
  ['byx-2025', '2026-11-21T12:00:00-05:00', 'closed'],
  ['byx-2025', '2026-11-26T12:00:00-05:00', 'closed'],
  ['byx-2025', '2026-11-27T16:59:59-05:00', 'accepted'],
  ['byx-2025', '2026-11-27T17:00:00-05:00', 'closed'],
  ['byx-2025', '2027-03-15T11:00:00Z', 'accepted'],
])('under %s, the first order at %s is %s', async (rulebook, time, outcome) => {
  const { setTime, outcomeOf } = await startControlled({ hours: true }, { rulebook });
  setTime(time);
  expect(await outcomeOf(bid())).toBe(outcome);
});

test('with the controls off, an order trades on a Saturday night and nothing is added to the journal', async () => {
  const { at, outcomeOf, venue, desk } = await startControlled();
  at('2026-11-21T23:00');
  expect(await outcomeOf(bid())).toBe('accepted');
  await desk('market.submit', { type: 'close' });
  expect(await outcomeOf(bid())).toBe('accepted');
  expect(venue.engine.seq).toBe(4);
});

test('the market opens and closes with no command to prompt it, and keeps an added closing', async () => {
  const { at, status, as, desk, trail } = await startControlled({ hours: true, closesAt: '17:00' });
  await as('reviewer')('membership.addClosing', { day: '2026-11-23', reason: 'A storm' });
  at('17:00');
  await eventually(status).toBe('closed');
  expect((await desk('controls.overview')).changesAt).toBe('2026-11-24T07:00:00.000-05:00');
  at('2026-11-24T07:00');
  await eventually(status).toBe('open');
  await as('reviewer')('membership.addClosing', { day: '2026-11-24', reason: 'The storm goes on' });
  await eventually(status).toBe('closed');
  expect(trail().map(({ action }) => action)).toEqual([
    'controls.changed',
    'market.closed',
    'market.opened',
    'market.closed',
  ]);
});

test('each order ends with its time in force, across a restart, and its member is told', async () => {
  const first = await startControlled({ hours: true });
  const acme = await first.member('ACME', { cancelOnDisconnect: false });
  await acme.tell('D', buy('DAY', '9.99', '59=0'));
  await acme.tell('D', buy('EXT', '9.98', '59=5'));
  first.at('16:00');
  // The cancel meets an order that has just ended.
  expect(await acme.tell('F', '11=C|41=DAY|55=XYZ|54=1')).toMatchObject([
    { 11: 'DAY', 39: '4', 58: expect.stringMatching(/^X: .*time in force/) },
    { 35: '9', 39: '4' },
  ]);
  expect(await acme.tell('D', buy('LATE', '9.99', '59=0'))).toMatchObject([
    { 39: '8', 58: expect.stringMatching(/ended/) },
  ]);
  await first.submit(order('ticket', 'buy', '9.97'));
  await first.close();

  const { resting, at, submit, context, venue } = await startControlled(
    {},
    { dataDir: first.dataDir, time: '2026-11-20T18:00:00-05:00' },
  );
  await submit(order('ioc', 'buy', '9.00', { tif: 'ioc' }));
  expect(resting()).toEqual([expect.stringContaining('EXT'), 'ticket']);
  at('20:00');
  await eventually(resting).toEqual([]);
  expect([...context.journal.entries(venue.day.id)].at(-1).command.type).toBe('close');
});

test('many orders end in slices, and none trades after its end', async () => {
  const { submit, at, venue } = await startControlled({ hours: true });
  await submit(...Array.from({ length: 3_000 }, (_, n) => bid({ symbol: `S${n % 300}` })));
  const cancelled = [];
  venue.onCommit((entries) =>
    cancelled.push(entries.flatMap(({ events }) => events).filter(({ type }) => type === 'cancelled').length),
  );
  at('16:00');
  const events = await submit(order('late', 'sell', '9.99', { symbol: 'S299' }));
  expect(events.map(({ type }) => type)).not.toContain('trade');
  await eventually(() => cancelled.reduce((a, b) => a + b)).toBe(3_000);
  expect(Math.max(...cancelled)).toBeLessThan(250);
  expect(venue.engine.order('late')).toBeDefined();
});

test("a port's own start and end survive a restart, and a reused id does not inherit an end", async () => {
  const first = await startControlled({ hours: true }, { time: '2026-11-20T07:30:00-05:00' });
  const { hours } = controlsOf(first.context);
  expect(['E', 'P', '3'].map((code) => hours.spanOf(code))).toEqual([
    { startMs: ms('08:00'), endMs: ms('16:00') },
    { startMs: ms('09:30'), endMs: ms('20:00') },
    { startMs: 0 },
  ]);
  await first.venue.transact(({ submit }) => {
    for (const id of ['timed', 'reused']) {
      submit(order(id, 'buy', '9.99'), 'test');
      hours.orders.endAt(id, hours.spanOf('6', ms('09:00')).endMs);
    }
    for (const id of ['waits', 'withdrawn']) hours.orders.startAt('XYZ', id, ms('09:30'));
    hours.orders.forgetStart('XYZ', 'withdrawn');
  });
  await first.submit({ type: 'cancel', id: 'reused' }, order('reused', 'buy', '9.98'));
  await first.close();

  const { context, at, resting } = await startControlled(
    {},
    { dataDir: first.dataDir, time: '2026-11-20T08:59:00-05:00' },
  );
  controlsOf(context).hours.orders.onStart((id, { submit }) => submit(order(id, 'buy', '9.97'), 'test'));
  expect(resting()).toEqual(['timed', 'reused']);
  at('09:00');
  await eventually(resting).toEqual(['reused']);
  at('09:30');
  await eventually(resting).toEqual(['reused', 'waits']);
});

test('before 9:30, a market order is refused', async () => {
  const { member } = await startControlled({ hours: true }, { time: '2026-11-20T08:00:00-05:00' });
  const acme = await member('ACME');
  expect((await acme.tell('D', '11=M|55=XYZ|54=1|38=100|40=1'))[0][58]).toMatch(/only in regular hours/);
});

test.each([true, false])('a market closed by hand stays closed (hours on: %s)', async (hours) => {
  const first = await startControlled({ hours, collar: 10 });
  await first.submit(bid());
  await first.desk('controls.close', { reason: 'A fire alarm' });
  await expect(first.desk('controls.close', { reason: 'Again' })).rejects.toThrow(
    'already closed, by desk: A fire alarm',
  );
  await eventually(first.resting).toEqual([]);
  await first.desk('market.submit', { type: 'close' });
  expect(await first.outcomeOf(bid())).toBe('closed');
  await first.desk('system.setRulebook', { rulebook: 'edgx-2026' });
  expect(await first.outcomeOf(bid())).toBe('closed');
  await first.close();

  const { outcomeOf, desk, trail } = await startControlled(
    {},
    { dataDir: first.dataDir, time: '2026-11-23T10:00:00-05:00' },
  );
  expect(await outcomeOf(bid())).toBe('closed');
  await expect(desk('controls.open', { reason: ' ' })).rejects.toThrow('Give the reason');
  await desk('controls.open', { reason: 'All clear' });
  expect(await outcomeOf(bid())).toBe('risk-limit');
  expect(trail().slice(1)).toMatchObject([
    { actor: 'desk', action: 'market.closed', reason: 'A fire alarm' },
    { action: 'day.closed' },
    { actor: 'desk', action: 'market.opened', reason: 'All clear' },
  ]);
});

test('Close day closes until the next open, and an opening by hand lasts until midnight', async () => {
  const { desk, outcomeOf, at } = await startControlled({ hours: true });
  await desk('market.submit', { type: 'close' });
  expect(await outcomeOf(bid())).toBe('closed');
  at('2026-11-23T07:00');
  expect(await outcomeOf(bid())).toBe('accepted');
  at('2026-11-28T12:00');
  await desk('controls.open', { reason: 'A Saturday test' });
  expect(await outcomeOf(bid())).toBe('accepted');
  at('2026-11-29T00:00');
  expect(await outcomeOf(bid())).toBe('closed');
});

test('a halt outlasts the close, and lifting it at night does not open the market', async () => {
  const { submit, outcomeOf, at } = await startControlled({ hours: true });
  await submit({ type: 'market', status: 'halted' });
  at('2026-11-23T10:00');
  expect(await outcomeOf(bid())).toBe('halted');
  at('21:00');
  await submit({ type: 'market', status: 'open' });
  expect(await outcomeOf(bid())).toBe('closed');
});

test('a closing by hand can be left to the schedule, without opening the market at night', async () => {
  const { desk, outcomeOf, at } = await startControlled({ hours: true });
  at('21:00');
  await desk('controls.close', { reason: 'Not tomorrow either' });
  at('2026-11-23T21:00');
  await desk('controls.returnToSchedule', { reason: 'Mended' });
  expect(await outcomeOf(bid())).toBe('closed');
  at('2026-11-24T07:00');
  expect(await outcomeOf(bid())).toBe('accepted');
});
