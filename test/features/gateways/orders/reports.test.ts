import { describe, expect, test } from 'vitest';
import { order } from '../../controls/support.ts';
import { boePort, V2, V3 } from '../boe/client.ts';
import { buy, sell } from '../fix/client.ts';
import { complete, SOH } from '../fix/wire.ts';
import { startVenue } from '../venue.ts';

const reason = (letter: string) => expect.stringMatching(new RegExp(`^${letter}: `));

test('a reused ClOrdID gets a new OrderID, on any of the member’s ports, and an unused one keeps the plain form', async () => {
  const venue = await startVenue();
  const [one, two] = [await venue.member('ACME'), await venue.member('ACME')];
  const acks = [];
  for (const client of [one, one, two]) acks.push((await client.tell('D', buy('A', '10.00', '59=3')))[0]);
  expect(acks[0][37]).toBe('ACME:A');
  for (const tag of [37, 198]) expect(new Set(acks.map((ack) => ack[tag])).size).toBe(3);

  const [live] = await one.tell('D', buy('A', '10.00'));
  expect(await one.tell('F', '11=X|37=ACME:A')).toMatchObject([{ 35: '9', 102: '0', 39: '4' }]);
  expect(await one.tell('F', `11=X|37=${live[37]}`)).toMatchObject([{ 150: '4' }]);
  expect(await one.tell('D', buy('X', '10.00'))).toMatchObject([{ 37: 'ACME:X' }]);
});

test('a cancel goes through whatever it names, and a late one gives the order’s last status', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await acme.tell('D', buy('A', '10.00'));
  expect(await acme.tell('F', '11=X|41=A|55=OTHER|54=2')).toMatchObject([{ 150: '4', 55: 'XYZ', 54: '1' }]);
  await acme.tell('D', buy('B', '10.00'));
  await acme.tell('G', '11=C|41=B|44=10.01');
  await venue.submit(order('seller', 'sell', '10.01'));
  await acme.drain();
  expect(await acme.tell('F', '11=Y|41=B')).toMatchObject([{ 35: '9', 102: '0', 39: '2', 37: 'ACME:B' }]);
});

test('a replace changes MaxFloor, the short mark and a limit to the market, and says that Account stays', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  const onBook = () => venue.context.venue.engine.order('ACME:A');
  await acme.tell('D', sell('A', '10.04', '111=100|1=one', 500));
  expect(await acme.tell('G', '11=B|41=A|111=200|54=5|1=two')).toMatchObject([
    { 150: '5', 111: '200', 54: '5', 1: 'one', 9730: 'A', 58: expect.stringContaining('Account') },
  ]);
  expect(onBook().entered).toMatchObject({ maxFloor: 200, short: 'short', account: 'one' });
  await venue.submit(order('buyer', 'buy', '10.01'));
  const reports = await acme.tell('G', '11=C|41=B|40=1');
  expect(reports).toMatchObject([{ 150: '5', 40: '1', 9730: 'R' }, { 150: '1', 31: '10.01' }, { 150: '4' }]);
  expect(reports[0][44]).toBeUndefined();
});

test.each([
  ['a displayed order', buy('A', '10.01'), 'A'],
  ['a hidden order', buy('A', '10.01', '9479=I'), 'AH'],
  ['a hidden order inside its limit', buy('A', '10.07', '9479=I'), 'AI'],
  ['a displayed order inside its limit', buy('A', '10.07', '9479=P'), 'AV'],
  ['a midpoint peg', '11=A|55=XYZ|54=1|38=100|40=P|18=M', 'Am'],
])('the fill of %s has its liquidity flag and a contra broker', async (_, fields, flag) => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  expect(await acme.tell('D', fields)).toMatchObject([{ 150: '0', 9730: 'A' }]);
  await venue.submit(order('seller', 'sell', '10.00'));
  const fill = (await acme.read()).toString().replaceAll(SOH, '|');
  expect(fill).toContain(`|9730=${flag}|`);
  expect(fill).toContain('|382=1|375=BYXX|');
});

test('an Account comes back as the bytes that it came in, and second 60 is a time', async () => {
  const acme = await (await startVenue()).member('ACME');
  for (const account of ['Caf\xe9', 'Caf\xc3\xa9']) {
    const fields = buy(`A${acme.seq}`, '10.00', `60=20161231-23:59:60|1=${account}`);
    const text = `8=FIX.4.2|35=D|34=${acme.seq++}|49=ACME|52=20261120-15:00:00|56=BYXX|${fields}`;
    acme.socket.write(Buffer.from(complete(text.replaceAll('|', SOH)), 'latin1'));
    expect((await acme.read()).toString('latin1')).toContain(`${SOH}1=${account}${SOH}`);
  }
});

test('PreventMatch cancels with V and restates a decrement, and d leaves OrderQty as it was', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await acme.tell('D', buy('A', '10.01', '7928=DF', 300));
  const [, ...decremented] = await acme.tell('D', sell('B', '10.01', '7928=DF'));
  expect(decremented).toMatchObject([
    { 11: 'A', 150: 'D', 378: '5', 38: '200', 151: '200' },
    { 11: 'B', 150: '4', 58: reason('V') },
  ]);
  expect((await acme.tell('D', sell('C', '10.01', '7928=dF', 500))).slice(1)).toMatchObject([
    { 11: 'A', 150: '4', 58: reason('V') },
    { 11: 'C', 150: 'D', 38: '500', 151: '300' },
  ]);
  expect(await acme.tell('G', '11=D|41=C|38=500|44=10.02')).toMatchObject([{ 150: '5', 38: '500', 151: '300' }]);
});

test('a short sale is held above the bid under the price test, and an exempt one is not', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await venue.submit({ type: 'symbol', symbol: 'XYZ', shortSaleTest: true }, order('buyer', 'buy', '10.01'));
  const short = (id, side, more = '') => acme.tell('D', sell(id, '10.01', more).replace('54=2', `54=${side}`));
  expect(await short('A', 5)).toMatchObject([{ 150: '0', 9690: '10.02' }]);
  expect(await short('B', 5, '9479=R')).toMatchObject([{ 150: '0' }, { 150: '4', 58: reason('S') }]);
  expect((await short('C', 6))[1]).toMatchObject({ 150: '2', 54: '6' });
});

test.each([
  [{ type: 'member', member: 'ACME', maxQty: 99 }, 'M', '3'],
  [{ type: 'member', member: 'ACME', maxValue: '500' }, 'm', '3'],
  [{ type: 'member', member: 'ACME', status: 'blocked' }, 'f', '0'],
  [{ type: 'market', collar: '0.1' }, 'm', '3'],
  [{ type: 'market', status: 'closed' }, 'A', '2'],
  [{ type: 'market', status: 'halted' }, 'H', '0'],
  [{ type: 'market', listedOnly: true }, 'Y', '1'],
])('after %j an order is rejected with %s', async (control, letter, code) => {
  const venue = await startVenue();
  await venue.submit(control);
  const reports = await (await venue.member('ACME')).tell('D', buy('A', '10.50'));
  expect(reports).toMatchObject([{ 150: '8', 58: reason(letter), 103: code }]);
});

test('a break reaches both sides after a restart, as each knew the trade, unless a port declines', async () => {
  const before = await startVenue();
  const [acme, beta] = [await before.member('ACME'), await before.member('BETA')];
  const quiet = await before.member('QUIT', { sendsBreaks: false });
  await acme.tell('D', buy('A', '10.01', '439=CLRF', 200));
  await beta.tell('D', sell('S', '10.01'));
  await quiet.tell('D', sell('S', '10.01'));
  const fills = await acme.drain();
  await before.close();

  const venue = await startVenue({ dataDir: before.dataDir, time: '2026-11-20T10:10:00-05:00' });
  const [buyer, seller, decliner] = [acme, beta, quiet].map(({ port, seq }) => venue.connect(port, seq));
  for (const client of [buyer, seller, decliner]) await client.logOn();
  for (const fill of fills)
    await venue.submit({ type: 'break', symbol: 'XYZ', tradeId: `${fill[17].split('-')[1]}-1` });
  const trade = {
    35: 'UCC',
    20: '1',
    55: 'XYZ',
    32: '100',
    31: '10.01',
    42: fills[0][60],
    60: '20261120-15:10:00.000',
  };
  expect(await buyer.drain()).toMatchObject(
    fills.map((fill) => ({ ...trade, 19: fill[17], 11: 'A', 37: 'ACME:A', 54: '1', 9730: 'A', 439: 'CLRF' })),
  );
  expect(await seller.drain()).toMatchObject([{ ...trade, 19: fills[0][17].replace('B', 'S'), 11: 'S', 9730: 'R' }]);
  expect(await decliner.drain()).toEqual([]);
});

describe.each([V2, V3])('$protocol', (version) => {
  test('carries PreventMatch, a short side, ExpireTime, a limit’s letter and a break', async () => {
    const venue = await startVenue();
    const acme = await (await boePort(venue, 'ACME', version)).logIn();
    const expires = BigInt(Date.parse('2026-11-20T10:05:00-05:00')) * 1_000_000n;
    await acme.ask(version.order(0, { id: 'A', side: '5', price: '10.04', preventMatch: 'DF', expires }));
    expect(venue.context.venue.engine.order('ACME:A').entered).toMatchObject({ short: 'short' });
    await venue.submit(order('own', 'buy', '10.04', { member: 'ACME', qty: 30, selfTrade: 'decrement' }));
    expect(await acme.next()).toMatchObject({ type: 'restated', id: 'A', reason: 'W' });
    await acme.ask(version.order(0, { id: 'B', side: '1', price: '10.04', preventMatch: 'NF' }));
    expect(await acme.next()).toMatchObject({ type: 'cancelled', id: 'B', reason: 'V' });

    const { tradeId } = (await venue.submit(order('other', 'buy', '10.04', { qty: 20 }))).find(
      (event) => event.tradeId,
    );
    const { execId } = await acme.next();
    await venue.submit({ type: 'break', symbol: 'XYZ', tradeId });
    expect(await acme.next()).toEqual({
      type: 'broken',
      seq: 6,
      id: 'A',
      execId,
      qty: 20,
      price: '10.04',
      corrected: '0',
    });

    venue.setTime('2026-11-20T10:05:00-05:00');
    await venue.submit({ type: 'member', member: 'ACME', maxQty: 99 });
    expect(await acme.next()).toMatchObject({ type: 'cancelled', id: 'A', reason: 'X' });
    expect(await acme.ask(version.order(0, { id: 'C', side: '1', price: '10.00' }))).toMatchObject({ reason: 'M' });
  });
});
