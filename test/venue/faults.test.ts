import { afterEach, expect, test, vi } from 'vitest';
import { recover } from '../../app/venue/recovery.ts';
import { Engine } from '../../engine/index.ts';
import { buy } from '../features/gateways/fix/client.ts';
import { startVenue } from '../features/gateways/venue.ts';
import { approve, order, quote } from '../support/commands.ts';
import { startHost } from '../support/host.ts';

afterEach(() => vi.restoreAllMocks());

/** The engine carries out a matching command and then throws, as a broken invariant leaves it changed. */
function breakEngine(matches) {
  const { apply } = Engine.prototype;
  const met = [];
  vi.spyOn(Engine.prototype, 'apply').mockImplementation(function (command, ...rest) {
    const breaks = matches(command, this);
    const events = apply.call(this, command, ...rest);
    if (!breaks) return events;
    met.push(command);
    throw new Error('Engine invariant broken: planted');
  });
  return met;
}

function expectJournalToReplay({ db, journal, venue }) {
  const { engine, divergesAt } = recover(db, journal, venue.day);
  expect([engine.snapshot(), divergesAt]).toEqual([venue.engine.snapshot(), undefined]);
}

test('a member whose order breaks the engine is rejected, its symbol halts, and the others trade on', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await venue.submit(order('maker', 'sell', '10.01', { symbol: 'XYZ' }), order('other', 'sell', '10.01'));
  const met = breakEngine(({ id }) => id === 'ACME:BAD');

  const replies = [...(await acme.tell('D', buy('BAD', '10.01'))), ...(await acme.tell('D', buy('BAD', '10.01')))];
  expect(replies).toMatchObject(Array(2).fill({ 150: '8', 58: expect.stringContaining('XYZ is halted') }));
  expect(replies[0][17]).not.toBe(replies[1][17]);
  expect(await acme.tell('D', buy('OK', '10.01').replace('XYZ', 'ABC'))).toMatchObject([{ 150: '0' }, { 150: '2' }]);
  expect(venue.resting()).toEqual(['maker']);
  expectJournalToReplay(venue.context);
  await venue.close();

  const { context, as } = await startHost({ dataDir: venue.dataDir });
  expect([context.venue.engine.symbol('XYZ').status, met.length]).toEqual(['halted', 1]);
  expect(await as('desk')('health.alarms')).toMatchObject([{ key: 'fault:symbol:XYZ' }]);
  const faults = context.audit.about('symbol:XYZ').filter(({ action }) => action === 'engine.fault');
  expect(faults.map(({ detail }) => JSON.parse(detail))).toMatchObject([
    { command: { id: 'ACME:BAD' }, source: 'port:ACME-1', stack: expect.stringMatching(/planted\n +at /) },
  ]);
});

test('its neighbours in the commit stand, and the halt outlives work that is undone', async () => {
  const { context } = await startHost();
  const { venue, audit } = context;
  breakEngine(({ id }) => id === 'bad');
  await Promise.allSettled([
    venue.submit(order('before', 'buy', '10.00', { symbol: 'XYZ' }), 'test'),
    venue.transact(({ submit }) => {
      submit(order('bad', 'buy', '10.00'), 'test');
      throw new Error('Undone.');
    }),
    venue.submit(order('after', 'buy', '10.00', { symbol: 'XYZ' }), 'test'),
  ]);
  await venue.transact(() => undefined);
  expect(venue.engine.book('XYZ').bids.map(({ id }) => id)).toEqual(['before', 'after']);
  expect(venue.engine.symbol('ABC').status).toBe('halted');
  expect(audit.about('symbol:ABC').filter(({ action }) => action === 'engine.fault')).toHaveLength(1);
  expectJournalToReplay(context);
});

test('a stream of quotes meets the fault once, until the symbol resumes', async () => {
  const { submit, context } = await startHost();
  const met = breakEngine(({ bid }) => bid === '10.01');
  const events = await submit(order('1', 'buy', '9.00'), ...Array(5).fill(quote('10.01', '10.05')));
  expect([events.filter(({ type }) => type === 'rejected').length, met.length]).toEqual([5, 1]);
  await submit({ type: 'symbol', symbol: 'ABC', status: 'trading' }, quote('10.02', '10.05'));
  expect(context.venue.engine.symbol('ABC').away.bid).toBe(100_200);
  expectJournalToReplay(context);
});

test('a symbol that cannot even be halted takes no orders', async () => {
  const { submit } = await startHost();
  breakEngine(({ id, status }) => id === 'bad' || status === 'halted');
  expect(await submit(order('bad', 'buy', '9.00'), order('next', 'buy', '9.00'))).toMatchObject([
    { id: 'bad', reason: 'halted' },
    { id: 'next', reason: 'halted' },
  ]);
});

test('a command for every symbol halts the one at fault, and then takes effect', async () => {
  const { submit, context } = await startHost();
  const symbols = ['A', 'B', 'C', 'D', 'E'];
  await submit(approve('RETL'), ...symbols.map((symbol) => order(symbol, 'buy', '10.00', { symbol })));
  breakEngine(({ type }, engine) => type === 'rmo' && engine.order('D') && engine.symbol('D').status === 'trading');
  await submit({ type: 'rmo', member: 'RETL', status: 'disqualified' });
  const { engine } = context.venue;
  expect(symbols.filter((symbol) => engine.symbol(symbol).status === 'halted')).toEqual(['D']);
  expect(engine.rmo('RETL').status).toBe('disqualified');
  expectJournalToReplay(context);
});

test('an effect or a listener that throws drops no other, and raises one alarm', async () => {
  const { context, as } = await startHost();
  const ran = new Set();
  const fail = () => {
    throw new Error('Planted.');
  };
  context.venue.onCommit(fail);
  context.venue.onCommit(() => ran.add('listener'));
  await context.venue.transact(({ afterCommit }) => {
    afterCommit(fail);
    afterCommit(() => ran.add('effect'));
  });
  expect([...ran]).toEqual(['effect', 'listener']);
  expect(await as('desk')('health.alarms')).toMatchObject([{ key: 'defect', text: expect.stringMatching(/Planted/) }]);
});
