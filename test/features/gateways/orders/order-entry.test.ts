import { expect, test } from 'vitest';
import { databasePath } from '../../../../app/store/database.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { buy, sell } from '../fix/client.ts';
import { PATIENTLY, startVenue } from '../venue.ts';

test('both sides of a trade get a report, with running totals and ExecIDs that differ only in their last letter', async () => {
  const venue = await startVenue();
  const [acme, retl] = [await venue.member('ACME'), await venue.member('RETL')];
  await acme.tell('D', buy('A', '10.002', '9416=T'));
  await acme.tell('D', buy('B', '10.001', '9416=T', 200));

  const taken = await retl.tell('D', sell('A', '10.00', '9416=P', 400));
  expect(taken).toMatchObject([
    { 150: '0', 37: 'RETL:A', 59: '3', 151: '400', 14: '0' },
    { 150: '1', 39: '1', 32: '100', 31: '10.002', 151: '300', 14: '100', 6: '10.002', 9730: 'R' },
    { 150: '1', 32: '200', 31: '10.001', 151: '100', 14: '300', 6: '10.001333' },
    { 150: '4', 39: '4', 151: '0', 14: '300', 58: expect.stringMatching(/^N: /) },
  ]);
  const made = await acme.drain();
  expect(made).toMatchObject([
    { 11: 'A', 37: 'ACME:A', 150: '2', 9730: 'AE' },
    { 11: 'B', 150: '2', 9730: 'AE' },
  ]);
  expect(made.map((report) => report[17].replace(/B$/, 'S'))).toEqual([taken[1][17], taken[2][17]]);
  expect(JSON.stringify(made)).not.toContain('RETL');
});

test('a replace renames the order, and its old ClOrdID is then too late', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await acme.tell('D', buy('A', '10.00'));
  expect(await acme.tell('G', '11=B|41=A|38=300|44=10.01')).toMatchObject([
    { 150: '5', 11: 'B', 41: 'A', 37: 'ACME:A', 38: '300', 44: '10.01', 151: '300' },
  ]);
  expect(await acme.tell('F', '11=C|41=A')).toMatchObject([{ 35: '9', 102: '0', 434: '1' }]);
  for (const id of 'AB')
    expect(await acme.tell('D', buy(id, '10.00'))).toMatchObject([{ 150: '8', 103: '6', 37: 'NONE' }]);
  expect(await acme.tell('F', '11=C|41=B')).toMatchObject([{ 150: '4', 11: 'C', 41: 'B', 151: '0' }]);
  expect(await acme.tell('F', '11=D|41=B')).toMatchObject([{ 35: '9', 102: '0', 39: '4', 37: 'ACME:A' }]);
  expect(await acme.tell('D', buy('A', '10.00'))).toMatchObject([{ 150: '0' }]);
});

test('a rejected replace leaves the order as it was, unless it asks for a cancel', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await acme.tell('D', buy('A', '10.00'));
  expect(await acme.tell('G', '11=B|41=A|44=10.001')).toMatchObject([{ 35: '9', 434: '2', 11: 'B', 41: 'A', 39: '0' }]);
  expect(await acme.tell('G', '11=B|41=A|44=10.001|9619=Y')).toMatchObject([{ 35: '9' }, { 150: '4', 11: 'A' }]);
  expect(venue.resting()).toEqual([]);
});

test('a member can neither see nor touch another’s order, and their ClOrdIDs do not collide', async () => {
  const venue = await startVenue();
  const [acme, beta] = [await venue.member('ACME'), await venue.member('BETA')];
  await acme.tell('D', buy('A', '10.00'));
  for (const [type, names] of [
    ['F', '41=A'],
    ['F', '37=ACME:A'],
    ['F', '41=ACME:A'],
    ['G', '41=A|37=ACME:A|38=1'],
  ]) {
    expect(await beta.tell(type, `11=X|${names}`)).toMatchObject([{ 35: '9', 102: '1', 37: 'NONE', 39: '8' }]);
  }
  expect(await beta.tell('D', buy('A', '10.00'))).toMatchObject([{ 150: '0', 37: 'BETA:A' }]);
  await beta.tell('F', '11=X|41=A');
  expect(venue.resting()).toEqual(['ACME:A']);
  expect(await acme.drain()).toEqual([]);
});

test.each([
  [buy('A', '10.01', '9416=T|25025=100'), /^Z: /],
  [buy('A', '10.01', '9416=T|25025=0.0005'), /^Z: .*\(price-increment\)$/],
  [buy('A', '10.01', '9416=P'), /\(not-rmo\)$/],
  [buy('A', '10.01', '9416=T|110=100'), /^Z: .*MinQty/],
  [buy('A', '10.00', '9622=0.01|59=3'), /^Z: DiscretionAmount/],
  [buy('A', '10.00', '9622=0.01|9303=P'), /^Z: DiscretionAmount/],
  [sell('A', '10.05', '114=Y').replace('54=2', '54=5'), /^Z: .*LocateReqd/],
  [buy('A', '10.00', '7928=N'), /^Z: PreventMatch/],
  [buy('A', '10.00', '59=6'), /^Z: .*needs ExpireTime/],
  [buy('A', '10.00', '59=6|126=20261120-14:59:59'), /^X: ExpireTime/],
  [buy('A', '10.00', '7699=65536'), /^Z: A RiskGroupID/],
  [buy('A;B', '10.01'), /ClOrdID must be/],
  [buy('A', '9'.repeat(50)), /Price is longer than/],
  [buy('A', '10.01').replace('XYZ', 'ABCDEFGHI'), /^Y: /],
  [buy('A', '10.01').replace('XYZ', 'xyz'), /in capitals/],
  [buy('A', '10.01', '', 1_000_000), /\(invalid\)$/],
])('%s is rejected with its reason', async (fields, text) => {
  const venue = await startVenue();
  const reports = await (await venue.member('ACME')).tell('D', fields);
  expect(reports).toMatchObject([{ 150: '8', 39: '8', 151: '0', 58: expect.stringMatching(text) }]);
  expect(venue.resting()).toEqual([]);
});

test('the member hears what the desk, a moving quote and the close do to its orders', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await acme.tell('D', buy('A', '10.00'));
  expect(await acme.tell('D', buy('B', '10.06', '9479=I'))).toMatchObject([{ 150: '0', 9690: '10.05' }]);
  await venue.submit(
    { type: 'replace', id: 'ACME:A', qty: 50 },
    { type: 'replace', id: 'ACME:A', price: 'nonsense' },
    { type: 'cancel', id: 'ACME:A' },
    { type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.07' },
    { type: 'close' },
  );
  expect(await acme.drain()).toMatchObject([
    { 11: 'A', 150: 'D', 38: '50', 151: '50', 378: '4' },
    { 11: 'A', 150: '4', 58: 'A: Cancelled by the venue' },
    { 11: 'B', 150: 'D', 9690: '10.06', 378: '6' },
    { 11: 'B', 150: '4', 58: expect.stringMatching(/^X: /) },
  ]);
});

test('a Retail Order Port designates and attributes every order that does not say otherwise', async () => {
  const venue = await startVenue({ rulebook: 'edgx-2026' });
  const retl = await venue.member('RETL', { retailType: 2, attributesRetail: true });
  const entered = async (id: string, more: string) => {
    await retl.tell('D', buy(id, '10.00', more));
    const { retail, attributed, tif } = venue.context.venue.engine.order(`RETL:${id}`).entered;
    return { retail, attributed, tif };
  };
  expect(await entered('A', '')).toEqual({ retail: 2, attributed: true, tif: 'day' });
  expect(await entered('B', '9732=N')).toEqual({ retail: 2, tif: 'day' });
  expect(await entered('C', '9416=N')).toEqual({ tif: 'day' });
});

test('on BYX the same port’s orders are immediate and carry no attribution', async () => {
  const retl = await (await startVenue()).member('RETL', { retailType: 2, attributesRetail: true });
  expect(await retl.tell('D', buy('A', '10.00'))).toMatchObject([{ 150: '0', 9416: 'R', 59: '3' }, { 150: '4' }]);
});

test('cancel on disconnect takes that port’s orders and no others', async () => {
  const venue = await startVenue();
  const [wary, steady] = [await venue.member('ACME', { cancelOnDisconnect: true }), await venue.member('ACME')];
  await wary.tell('D', buy('A', '10.00'));
  await steady.tell('D', buy('B', '10.00'));
  steady.socket.destroy();
  wary.socket.resetAndDestroy();
  await expect.poll(() => venue.portView(steady.port), PATIENTLY).toMatchObject({ state: 'listening', liveOrders: 1 });
  await expect.poll(() => venue.portView(wary.port), PATIENTLY).toMatchObject({ liveOrders: 0, owed: 1 });
  expect(venue.resting()).toEqual(['ACME:B']);
});

/** ACME's offer holds its midpoint bid at 10.02. If the offer left first, the bid would take the hidden offer. */
async function restPegBehindOffer(venue, offerer, bidder) {
  await venue.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.10' });
  await offerer.tell('D', sell('S', '10.04'));
  await bidder.tell('D', '11=B|55=XYZ|54=1|38=100|40=P|18=M');
  await venue.submit({
    type: 'order',
    id: 'hidden',
    member: 'OTHR',
    symbol: 'XYZ',
    side: 'sell',
    qty: 100,
    price: '10.03',
    display: false,
  });
  expect(venue.resting()).toHaveLength(3);
}

test('no order trades on its way out after a disconnect', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME', { cancelOnDisconnect: true });
  await restPegBehindOffer(venue, acme, acme);
  await acme.close();
  await expect.poll(venue.resting, PATIENTLY).toEqual(['hidden']);
});

test('nor when a crash or a shutdown disconnects two ports', async () => {
  const venue = await startVenue();
  const wary = { cancelOnDisconnect: true };
  await restPegBehindOffer(venue, await venue.member('ACME', wary), await venue.member('ACME', wary));
  const crashed = scratchFolder();
  await venue.context.db.backup(databasePath(crashed));
  await venue.close();
  for (const dataDir of [crashed, venue.dataDir]) {
    const again = await startVenue({ dataDir });
    expect(again.resting()).toEqual(['hidden']);
    await again.close();
  }
});

test('disabling a port that is logged out cancels its orders, as the screen says', async () => {
  const venue = await startVenue();
  const acme = await venue.member('ACME');
  await acme.tell('D', buy('A', '10.00'));
  const { id, settings } = acme.port;
  await venue.admin('gateways.updatePort', { id, settings: { ...settings, cancelOnDisconnect: true } });
  expect(venue.resting()).toEqual(['ACME:A']);
  await venue.admin('gateways.setEnabled', { id, enabled: false });
  expect(venue.resting()).toEqual([]);
});

test('cancel on disconnect also follows a crash', async () => {
  const running = await startVenue();
  await (await running.member('ACME', { cancelOnDisconnect: true })).tell('D', buy('A', '10.00'));
  await (await running.member('BETA')).tell('D', buy('B', '10.00'));
  const dataDir = scratchFolder();
  await running.context.db.backup(databasePath(dataDir));
  expect((await startVenue({ dataDir })).resting()).toEqual(['BETA:B']);
});
