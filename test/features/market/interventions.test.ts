import { expect, test } from 'vitest';
import { startHost } from '../../support/host.ts';
import { buy, sell } from '../gateways/fix/client.ts';
import { startVenue } from '../gateways/venue.ts';
import { EXAMPLE_7, order, quote } from './commands.ts';

const trailOf = ({ audit }, subject) =>
  audit.about(subject).map(({ actor, action, detail }) => ({ actor, action, ...JSON.parse(detail) }));

test.each([undefined, 'ABC'])(
  'a halt of %s says who, when and why, and only the halt seen is lifted',
  async (symbol) => {
    const { as, submit, context } = await startHost();
    const desk = as('desk');
    await submit(quote('10.00', '10.05'));
    await expect(desk('market.halt', { symbol, reason: ' ' })).rejects.toThrow('Give a reason');
    const twice = await Promise.allSettled([1, 2].map(() => desk('market.halt', { symbol, reason: 'News pending' })));
    expect(twice.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
    expect(twice[1].reason.message).toContain('already halted by desk at 10:00:00 on 2026-11-20: News pending.');
    expect(await submit(order('1', 'buy', 100, '10.00'))).toMatchObject([{ reason: 'halted' }]);

    const { record } = (await desk('market.status', { symbol })).halt;
    await desk('market.resume', { symbol, record, reason: 'News is out' });
    await expect(desk('market.resume', { symbol, record, reason: 'Again' })).rejects.toThrow('is not halted now');
    await desk('market.halt', { symbol, reason: 'More news' });
    await expect(desk('market.resume', { symbol, record, reason: 'Late' })).rejects.toThrow(/halted again .*More news/);
    expect((await desk('market.status', { symbol })).status).toBe('halted');
    expect(trailOf(context, symbol ? 'symbol:ABC' : 'market').map(({ action, reason }) => [action, reason])).toEqual([
      [`${symbol ? 'symbol' : 'market'}.halted`, 'News pending'],
      [`${symbol ? 'symbol' : 'market'}.resumed`, 'News is out'],
      [`${symbol ? 'symbol' : 'market'}.halted`, 'More news'],
    ]);
  },
);

test('halts and blocks keep their author through a restart and a new day, and the banner with them', async () => {
  const first = await startHost();
  await first.as('desk')('market.halt', { symbol: 'ABC', reason: 'News' });
  await first.as('desk')('market.halt', { reason: 'Level 1' });
  await first.as('desk')('market.block', { member: 'USR1', reason: 'Looping' });
  await first.close();

  const { as, submit, context } = await startHost({ dataDir: first.dataDir, time: '2026-11-23T10:00:00-05:00' });
  const desk = as('desk');
  await submit(quote('10.00', '10.05'));
  const banners = () => context.banners.list().map(({ text }) => text);
  expect(banners()).toContain('The whole market is halted by desk at 10:00:00 on 2026-11-20: Level 1.');
  expect((await desk('market.member', { member: 'USR1' })).block).toMatchObject({ by: 'desk', reason: 'Looping' });
  await desk('market.resume', { record: (await desk('market.status')).halt.record, reason: 'Over' });
  expect(banners().join()).not.toContain('halted');
  expect(await desk('market.status', { symbol: 'ABC' })).toMatchObject({ status: 'halted', halt: { reason: 'News' } });
});

test('a closed market is not opened by a halt and a resume', async () => {
  const { as, submit } = await startHost();
  await as('desk')('market.halt', { reason: 'Level 3' });
  const { record } = (await as('desk')('market.status')).halt;
  await submit({ type: 'market', status: 'closed' });
  await expect(as('desk')('market.resume', { record, reason: 'x' })).rejects.toThrow('The market is closed');
  await expect(as('desk')('market.halt', { reason: 'x' })).rejects.toThrow('The market is closed');
});

test('halts from any source, desk cancels, replaces and the close are in the audit trail, once each', async () => {
  const { as, submit, context } = await startHost();
  const halt = { type: 'symbol', symbol: 'XYZ', status: 'halted' };
  await submit(halt, halt, order('a', 'buy', 100, '9.00'), order('b', 'buy', 300, '9.00'));
  for (const command of [
    { ...halt, status: 'trading' },
    { type: 'replace', id: 'a', qty: 200 },
    { type: 'cancel', id: 'a' },
    { type: 'cancel', id: 'a' },
    { type: 'close' },
  ]) {
    await as('desk')('market.submit', command);
  }
  expect(['symbol:XYZ', 'order:a', 'market'].flatMap((subject) => trailOf(context, subject))).toMatchObject([
    { actor: 'system', action: 'symbol.halted', source: 'test' },
    { actor: 'desk', action: 'symbol.resumed' },
    { actor: 'desk', action: 'order.replaced', qty: 200 },
    { actor: 'desk', action: 'order.cancelled', shares: 200 },
    { actor: 'desk', action: 'day.closed', orders: 1, shares: 300 },
  ]);
});

test('cancel all takes a port, a symbol or a member, tells the member, and reports what it did', async () => {
  const venue = await startVenue();
  const desk = venue.as('desk');
  const [one, two] = [await venue.member('ACME'), await venue.member('ACME')];
  await one.tell('D', buy('A', '9.00', '', 300));
  await two.tell('D', buy('B', '9.00'));
  await venue.submit(order('c', 'buy', 50, '9.00', { member: 'ACME' }), order('d', 'buy', 7, '9.00'));
  expect(await desk('market.openCounts', { member: 'ACME', symbol: 'ABC', order: 'ACME:B' })).toEqual({
    orders: 3,
    symbols: 2,
    inSymbol: 1,
    allInSymbol: 2,
    port: 'ACME-2',
  });

  await expect(desk('market.cancelAll', {})).rejects.toThrow('Give a member, a port or a symbol');
  await expect(desk('market.cancelAll', { port: 'NONE' })).rejects.toThrow('no port named NONE');
  expect(await desk('market.cancelAll', { port: 'ACME-1' })).toEqual({ orders: 1, shares: 300, symbols: 1 });
  expect(await one.drain()).toMatchObject([{ 11: 'A', 150: '4' }]);
  expect((await desk('market.cancelAll', { port: 'ACME-1' })).orders).toBe(0);
  expect(await desk('market.cancelAll', { member: 'ACME', reason: 'Asked' })).toEqual({
    orders: 2,
    shares: 150,
    symbols: 2,
  });
  expect((await desk('market.cancelAll', { symbol: 'abc' })).shares).toBe(7);
  expect(trailOf(venue.context, 'mpid:ACME')).toMatchObject([
    { action: 'orders.cancelled', reason: 'Asked', orders: 2 },
  ]);
});

test('a block cancels and rejects until the block that was seen is lifted, and limits change one at a time', async () => {
  const venue = await startVenue();
  const desk = venue.as('desk');
  const acme = await venue.member('ACME');
  await acme.tell('D', sell('A', '10.05'));
  expect(await desk('market.block', { member: 'ACME' })).toEqual({ orders: 1, shares: 100, symbols: 1 });
  await expect(desk('market.block', { member: 'ACME' })).rejects.toThrow('already blocked by desk');
  expect(await acme.tell('D', sell('B', '10.05'))).toMatchObject([{ 150: '4' }, { 150: '8' }]);
  await expect(desk('market.unblock', { member: 'ACME', record: null })).rejects.toThrow('blocked again');
  await desk('market.unblock', {
    member: 'ACME',
    record: (await desk('market.member', { member: 'ACME' })).block.record,
  });

  await desk('market.setLimits', { member: 'ACME', maxQty: 500 });
  await desk('market.setLimits', { member: 'ACME', maxValue: '2500.50' });
  await expect(desk('market.setLimits', { member: 'ACME', maxValue: '-1' })).rejects.toThrow(/value/i);
  expect(await desk('market.members')).toEqual([
    { member: 'ACME', status: 'active', maxQty: 500, maxValue: 25_005_000, openOrders: 0 },
  ]);
});

test('a broken trade stays on the tape, marked, also for a screen that has seen it and after a restart', async () => {
  const first = await startHost();
  const desk = first.as('desk');
  await first.submit(...EXAMPLE_7);
  const { dayId, seq, rows } = await desk('market.tape', {});
  const input = { dayId, symbol: 'ABC', tradeId: rows[1].tradeId, reason: 'Clearly erroneous' };
  await expect(desk('market.breakTrade', { ...input, dayId: dayId - 1 })).rejects.toThrow('has ended');
  await desk('market.breakTrade', input);
  await expect(desk('market.breakTrade', input)).rejects.toThrow(/already/);

  const marks = ({ rows }) => rows.map(({ qty, broken }) => [qty, broken?.by, broken?.reason]);
  const expected = [
    [50, undefined, undefined],
    [100, 'desk', 'Clearly erroneous'],
  ];
  const again = await desk('market.tape', { seen: { dayId, seq } });
  expect([again.isWhole, marks(again)]).toEqual([true, expected]);
  await first.close();
  const later = (await startHost({ dataDir: first.dataDir })).as('desk');
  expect(marks(await later('market.tape', {}))).toEqual(expected);
  expect(marks({ rows: await later('market.fills', { member: 'RETL' }) })).toEqual(expected);
});

test.each([
  [{ qty: 24_999, price: '10.55' }, []],
  [{ price: '9.50' }, []],
  [{ price: '100.50' }, ['Its limit of $100.50 is 900% above the NBO of $10.05.']],
  [{ price: '1.00' }, ['Its limit of $1.00 is 90% below the NBB of $10.00.']],
  [{ side: 'sell', price: '9.49' }, ['Its limit of $9.49 is 5% below the NBB of $10.00.']],
  [{ price: '99.00', peg: 'midpoint' }, []],
  [{ qty: 100_000 }, ['It is for 100,000 shares.', 'It is worth $1,005,000.00.']],
  [{ symbol: 'ABD', price: '10.00' }, ['ABD has had no quote or order today. Check the symbol.']],
])('the doubts about %j', async (terms, doubts) => {
  const { as, submit } = await startHost();
  await submit(quote('10.00', '10.05'));
  expect(await as('desk')('market.doubts', { symbol: 'ABC', side: 'buy', qty: 100, ...terms })).toEqual(doubts);
});
