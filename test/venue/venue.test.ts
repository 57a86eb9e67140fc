import { expect, test } from 'vitest';
import { Refusal } from '../../app/runtime/refusal.ts';
import { readDatabase } from '../../app/store/database.ts';
import { Journal } from '../../app/store/journal.ts';
import { approve, order, quote } from '../support/commands.ts';
import { startHost } from '../support/host.ts';

const retailSell = (id: string) => order(id, 'sell', '10.00', { member: 'RETL', retail: 1 });
const commandsOf = (journal: Journal, dayId: number) => [...journal.entries(dayId)].map(({ command }) => command.type);

test('a command is on disk before it is acknowledged, and the engine is untouched until its commit', async () => {
  const { context } = await startHost();
  const reader = readDatabase(context.db.name);
  const acknowledged = context.venue.submit(order('1', 'buy', '712345.67'), 'test');
  expect(context.venue.engine.order('1')).toBeUndefined();
  const entry = await acknowledged;
  expect(new Journal(reader).page(entry.dayId, 0, 10)).toEqual([entry]);
  expect(entry.events).toContainEqual(expect.objectContaining({ type: 'nbbo', bid: 7_123_456_700 }));
  expect([context.db.pragma('journal_mode'), context.db.pragma('synchronous')]).toEqual([
    [{ journal_mode: 'wal' }],
    [{ synchronous: 2 }],
  ]);
  reader.close();
});

test('commands that arrive together share one commit', async () => {
  const { venue } = (await startHost()).context;
  const commits: number[] = [];
  venue.onCommit((entries) => commits.push(entries.length));
  await Promise.all(['1', '2', '3'].map((id) => venue.submit(order(id, 'buy', '10.00'), 'test')));
  expect(commits).toEqual([3]);
});

test('a burst is split into commits of bounded size, in the order it came', async () => {
  const { venue } = (await startHost()).context;
  const commits: number[] = [];
  venue.onCommit((entries) => commits.push(entries.length));
  const call = () => venue.submitAll(Array(500).fill(quote('10.00', '10.05')), 'test');
  const calls = await Promise.all(Array.from({ length: 5 }, call));
  expect(commits).toEqual([1_000, 1_000, 500]);
  expect(calls.map(([first]) => first.seq)).toEqual([1, 501, 1_001, 1_501, 2_001]);
});

test('a failed commit that held no command leaves the engine in place', async () => {
  const { context, submit } = await startHost();
  const { venue, db, audit } = context;
  await submit(order('kept', 'buy', '10.00'));
  const { engine } = venue;
  db.pragma(`max_page_count = ${db.pragma('page_count', { simple: true })}`);
  const record = { actor: 'desk', action: 'test.large', subject: 'test', detail: { text: 'x'.repeat(100_000) } };
  await expect(venue.transact(() => audit.record(record))).rejects.toThrow(/is full/);
  expect(venue.engine).toBe(engine);
});

test('work that fails takes back its command, its record and its effects, and spares its neighbours', async () => {
  const { venue, audit, journal } = (await startHost()).context;
  const effects: string[] = [];
  const outcomes = await Promise.allSettled([
    venue.submit(order('before', 'buy', '10.00'), 'test'),
    venue.transact((transaction) => {
      transaction.submit(order('undone', 'sell', '10.00'), 'test');
      transaction.afterCommit(() => effects.push('undone'));
      audit.record({ actor: 'desk', action: 'test.undone', subject: 'test' });
      throw new Refusal('No.');
    }),
    venue.submit(order('after', 'buy', '10.00'), 'test'),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(venue.engine.book('ABC').bids.map(({ id }) => id)).toEqual(['before', 'after']);
  expect([journal.lastSeq(venue.day.id), audit.about('test'), effects]).toEqual([2, [], []]);
});

test('two failures in one commit leave each of the other commands in the journal once', async () => {
  const { venue, journal } = (await startHost()).context;
  const bids = (prefix: string) => Array.from({ length: 60 }, (_, at) => order(`${prefix}${at}`, 'buy', '10.00'));
  const fail = () =>
    venue.transact((transaction) => {
      transaction.submit(order('undone', 'sell', '10.00'), 'test');
      throw new Refusal('No.');
    });
  const enter = (prefix: string) => venue.submitAll(bids(prefix), 'test');
  await Promise.allSettled([enter('a'), fail(), enter('b'), fail(), enter('c')]);
  const ids = ['a', 'b', 'c'].flatMap(bids).map(({ id }) => id);
  expect([...journal.entries(venue.day.id)].map(({ command }) => command.id)).toEqual(ids);
  expect(venue.engine.book('ABC').bids.map(({ id }) => id)).toEqual(ids);
});

test('a full disk refuses the command, says so on every screen, and loses nothing', async () => {
  const { context, submit } = await startHost();
  await submit(order('kept', 'buy', '10.00'));
  context.db.pragma(`max_page_count = ${context.db.pragma('page_count', { simple: true })}`);
  const many = Array.from({ length: 500 }, (_, n) => order(`lost-${n}`, 'buy', '10.01'));
  await expect(submit(...many)).rejects.toThrow(/disk that holds .* is full/);
  expect(context.venue.engine.book('ABC').bids.map(({ id }) => id)).toEqual(['kept']);
  expect(context.banners.list()).toMatchObject([{ tone: 'danger' }]);

  context.db.pragma('max_page_count = 1000000');
  expect(await submit(order('next', 'sell', '10.00'))).toContainEqual(
    expect.objectContaining({ maker: 'kept', seq: 2 }),
  );
  expect(context.banners.list()).toEqual([]);
});

test('times strictly rise, even when the clock is set back or the console restarts', async () => {
  const first = await startHost();
  await first.submit(quote('10.00', '10.05'), quote('10.01', '10.05'));
  first.setTime('2026-11-20T09:00:00-05:00');
  await first.submit(quote('10.02', '10.05'));
  await first.close();
  const { context, submit } = await startHost({ dataDir: first.dataDir });
  await submit(quote('10.03', '10.05'));
  expect([...context.journal.entries(1)].map(({ command }) => command.time)).toEqual(
    [1, 2, 3, 4].map((count) => `2026-11-20T10:00:00.00000000${count}-05:00`),
  );
});

test('midnight closes the day, and the next opens with the RMOs and symbol settings but no orders', async () => {
  const { context, submit, setTime } = await startHost();
  const { venue, journal } = context;
  await submit(
    approve('RETL'),
    { type: 'symbol', symbol: 'ABC', roundLot: 40 },
    { type: 'symbol', symbol: 'ABC', tick: '0.005' },
    { type: 'symbol', symbol: 'ABC', tick: '0.003' },
    order('1', 'buy', '10.00'),
  );
  setTime('2026-11-21T00:00:00-05:00');
  await submit(retailSell('2'));

  expect(journal.days()).toMatchObject([
    { day: '2026-11-20', ended: true },
    { day: '2026-11-21', ended: false },
  ]);
  expect(journal.page(1, 5, 1)).toMatchObject([
    { command: { type: 'close', time: expect.stringMatching(/^2026-11-20/) } },
  ]);
  expect(commandsOf(journal, 2)).toEqual(['rmo', 'symbol', 'order']);
  expect(venue.engine.symbol('ABC')).toMatchObject({ roundLot: 40, tick: 50, restingOrders: 0 });
  expect(journal.page(2, 2, 1)[0].events.map(({ type }) => type)).toEqual(['accepted', 'cancelled']);
});

test('a console left closed overnight closes the old day when it starts', async () => {
  const first = await startHost();
  await first.submit(order('1', 'buy', '10.00'));
  await first.close();
  const { context } = await startHost({ dataDir: first.dataDir, time: '2026-11-23T08:00:00-05:00' });
  expect(commandsOf(context.journal, 1)).toEqual(['order', 'close']);
  expect(context.venue.day.day).toBe('2026-11-23');
});

test('the journal records each rulebook, and RMO status stays with its venue', async () => {
  const { context, submit, as } = await startHost();
  await submit(approve('RETL'));
  await context.venue.transact((transaction) => transaction.setRmo('EDGX', approve('OTHR'), 'test'));
  expect(context.venue.engine.rmo('OTHR')).toBeUndefined();

  await expect(as('reviewer')('system.setRulebook', { rulebook: 'edgx-2026' })).rejects.toThrow(
    /Desk or Administrator/,
  );
  await as('desk')('system.setRulebook', { rulebook: 'edgx-2026' });
  expect(await submit(retailSell('1'))).toMatchObject([{ reason: 'not-rmo' }]);
  expect(context.venue.engine.rmo('OTHR')).toBeDefined();
  expect(context.journal.days()).toMatchObject([
    { venue: 'BYX', rulebook: 'byx-2025' },
    { venue: 'EDGX', rulebook: 'edgx-2026' },
  ]);
  expect(context.audit.about('venue:EDGX')).toMatchObject([{ actor: 'desk', action: 'rulebook.set' }]);
});
