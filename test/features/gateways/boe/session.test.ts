import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { FACT_SHEET, startVenue } from '../venue.ts';
import { boePort, PASSWORD, V2, V3 } from './client.ts';

// The sessions' timers then run only when a test moves them.
beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

describe.each([V2, V3])('$protocol', (version) => {
  test('trades the fact sheet’s two examples', async () => {
    const venue = await startVenue();
    const [maker, retail] = await Promise.all(
      ['ACME', 'RETL'].map(async (name) => (await boePort(venue, name, version)).logIn()),
    );
    for (const [index, { ask, price }] of FACT_SHEET.entries()) {
      await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask });
      const hidden = await maker.ask(version.order(0, { id: `H${index}`, side: '1', price: '10.02', hidden: true }));
      expect(hidden).toMatchObject({ type: 'ack', id: `H${index}`, side: '1', leaves: 100 });
      await maker.ask(version.order(0, { id: 'E', side: '1', price: '10.01', ext: 'T', stepUp: '0.02' }));
      await retail.ask(version.order(0, { id: 'R', side: '2', price: '10.00', ext: 'R' }));
      const taken = await retail.next();
      expect(taken).toMatchObject({ type: 'fill', id: 'R', qty: 100, price, liquidity: 'R' });
      expect(await maker.next()).toMatchObject({ id: 'E', qty: 100, price, liquidity: 'AE', execId: taken.execId });
      expect(await maker.ask(version.cancel(0, `H${index}`))).toMatchObject({
        type: 'cancelled',
        id: `H${index}`,
        reason: 'U',
      });
    }
  });

  test('modifies, rejects, and replays what the member missed', async () => {
    const venue = await startVenue();
    const port = await boePort(venue, 'ACME', version);
    const acme = await port.logIn();
    await acme.ask(
      version.order(1, { id: 'P', side: '2', price: '10.04', ext: 'T', pegDifference: '-0.002', account: 'Desk 7' }),
    );
    expect(venue.context.venue.engine.order('ACME:P')).toMatchObject({
      ranked: 100_480,
      entered: { account: 'Desk 7' },
    });
    await acme.ask(version.order(2, { id: 'A', side: '1', price: '10.00' }));
    expect(await acme.ask(version.modify(3, 'B', 'A', 200, '10.01'))).toEqual({ type: 'modified', id: 'B', seq: 3 });
    expect(await acme.ask(version.modify(4, 'C', 'A', 200, '10.01'))).toEqual({
      type: 'modify-rejected',
      id: 'C',
      reason: 'J',
      seq: 0,
    });
    expect(await acme.ask(version.cancel(5, 'Z'))).toEqual({ type: 'cancel-rejected', id: 'Z', reason: 'O', seq: 0 });
    expect(await acme.ask(version.order(9, { id: 'B', side: '1', price: '10.00' }))).toEqual({
      type: 'rejected',
      id: 'B',
      reason: 'D',
      seq: 0,
    });
    expect(await acme.ask(version.logout())).toEqual({ type: 'logout', reason: 'U' });

    await venue.submit({
      type: 'order',
      id: 'x',
      member: 'BETA',
      symbol: 'XYZ',
      side: 'sell',
      qty: 50,
      price: '10.01',
    });
    expect((await port.logIn(5)).messages).toMatchObject([{ type: 'login', status: 'Q' }, undefined]);
    const again = await port.logIn(2);
    expect(again.messages).toMatchObject([
      { type: 'login', status: 'A', lastReceived: 9 },
      { type: 'modified', seq: 3 },
      { type: 'fill', seq: 4, id: 'B', qty: 50, liquidity: 'A' },
      { type: 'replayed' },
    ]);
    expect(await again.ask(version.order(9, { id: 'D', side: '1', price: '10.00' }))).toEqual({
      type: 'logout',
      reason: '!',
    });
    expect(venue.resting()).toEqual(['ACME:A', 'ACME:P']);
  });

  test('admits one known party, keeps its password out of the log, and drops it when it falls silent', async () => {
    const venue = await startVenue();
    const port = await boePort(venue, 'ACME', version);
    expect(await port.connect().ask(version.login('EVIL', PASSWORD, 0))).toMatchObject({ status: 'N' });
    const otherSession = Buffer.from(
      version.login('ACME', PASSWORD, 0).toString('latin1').replace('0001', '0002'),
      'latin1',
    );
    expect(await port.connect().ask(otherSession)).toMatchObject({ status: 'S' });
    expect(await port.connect().ask(version.login('ACME', 'guess', 0))).toMatchObject({ status: 'N' });
    const acme = await port.logIn();
    expect((await port.logIn()).messages[0]).toMatchObject({ status: 'B' });
    expect(venue.context.db.serialize().includes(PASSWORD)).toBe(false);

    vi.advanceTimersByTime(1000);
    expect(await acme.next(true)).toEqual({ type: 'heartbeat' });
    vi.advanceTimersByTime(9000);
    expect(await acme.next()).toEqual({ type: 'logout', reason: '!' });
  });
});

test('version 3 rejects a price finer than the engine’s, and never rounds it', async () => {
  const venue = await startVenue();
  const acme = await (await boePort(venue, 'ACME', V3)).logIn();
  expect(await acme.ask(V3.order(1, { id: 'A', side: '1', price: '10.010001' }))).toMatchObject({ type: 'rejected' });
  expect(await acme.ask(V3.raw(0x0fa1, 2, 100))).toEqual({ type: 'logout', reason: '!' });
});

test('version 2 refuses bits that choose no field', async () => {
  const port = await boePort(await startVenue(), 'ACME', V2);
  expect(await port.connect().ask(V2.login('ACME', PASSWORD, 0, [0, 4]))).toMatchObject({ status: 'F' });
  const order = V2.raw(0x38, 1, 38, [10, 'A'], [30, '1'], [31, 100], [35, [2, 0, 4]]);
  expect(await (await port.logIn()).ask(order)).toMatchObject({ type: 'rejected', id: 'A' });
});

test('version 2 takes every return bit of Cboe’s table, and its response repeats each login group', async () => {
  const client = (await boePort(await startVenue(), 'ACME', V2)).connect();
  const bits = [128, 0, 0, 0, 0, 0, 0, 16 | 32 | 64, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8 | 64];
  const login = V2.login('ACME', PASSWORD, 0, bits);
  client.socket.write(login);
  const response = await client.read();
  expect(response.toString('latin1', 10, 11)).toBe('A');
  expect(response.subarray(82)).toEqual(login.subarray(28));
  await client.read();

  const optional = [
    [35, [6, 4, 1 | 64, 1, 0, 0, 4 | 8 | 16]],
    [42, 100_000n],
    [50, 'XYZ'],
    [58, 'ACaf\xe9'],
    [75, 'ROUT'],
    [81, 'RTIN'],
  ];
  client.socket.write(V2.raw(0x38, 1, 85, [10, 'A'], [30, '1'], [31, 100], ...optional));
  expect((await client.read()).toString('latin1', 48 + bits.length)).toBe('\0ROUT\0\0RTIN\0\0\0\0\0');
});

test('version 3 takes the short New Order', async () => {
  const venue = await startVenue();
  const acme = await (await boePort(venue, 'ACME', V3)).logIn();
  const order = V3.raw(
    0x0fa6,
    1,
    83,
    [12, 'A'],
    [32, '1'],
    [33, 100],
    [45, 10_000_000n],
    [56, 'XYZ'],
    [64, 'AB'],
    [76, 'I'],
  );
  expect(await acme.ask(order)).toMatchObject({ type: 'ack', id: 'A' });
  expect(venue.context.venue.engine.order('ACME:A')).toMatchObject({ limit: 100_000, interest: 'hidden' });
});
