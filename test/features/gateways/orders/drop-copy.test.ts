import { expect, test } from 'vitest';
import { order } from '../../controls/support.ts';
import { boePort, V3 } from '../boe/client.ts';
import { buy } from '../fix/client.ts';
import { startVenue } from '../venue.ts';

const body = ({ 9: _length, 10: _sum, 34: _seq, 128: _member, 129: _port, ...fields }) => fields;

test('a drop copy has the fills and breaks of every port and of the desk, each with the ids that its port gave', async () => {
  const venue = await startVenue();
  const [fix, drop] = [await venue.member('ACME'), await venue.member('ACME', { kind: 'drop-fills' })];
  const boe = await (await boePort(venue, 'ACME', V3)).logIn();
  const rival = await venue.member('BETA', { kind: 'drop-orders' });
  await fix.tell('D', buy('F', '10.03'));
  boe.socket.write(V3.order(1, { id: 'B', side: '1', price: '10.02' }));
  const boeOrderId = (await boe.read()).readBigUInt64LE(42);
  await venue.submit(order('desk', 'buy', '10.01', { member: 'ACME' }));
  const events = await venue.submit(order('seller', 'sell', '10.01', { member: 'OTHR', qty: 250 }));

  const [[onFix], onBoe, copies] = [await fix.drain(), await boe.next(), await drop.drain()];
  const base36 = (id: bigint, width: number) => id.toString(36).toUpperCase().padStart(width, '0');
  expect(body(copies[0])).toEqual(body(onFix));
  expect(copies).toMatchObject([
    { 128: 'ACME', 129: fix.port.name },
    { 11: 'B', 37: base36(boeOrderId, 12), 17: base36(onBoe.execId, 9), 150: '2', 39: '2', 31: '10.02' },
    { 11: 'desk', 37: 'desk', 150: '1', 39: '1', 32: '50', 151: '50', 6: '10.01', 54: '1', 44: '10.01' },
  ]);
  expect(copies[1][17]).toHaveLength(9);

  for (const { tradeId } of events) if (tradeId) await venue.submit({ type: 'break', symbol: 'XYZ', tradeId });
  expect(await drop.drain()).toMatchObject(copies.map((fill) => ({ 35: 'UCC', 19: fill[17], 37: fill[37] })));
  expect(await rival.drain()).toEqual([]);
});

test('order by order it has every Execution Report, a purge’s unreported cancels too, and takes no orders', async () => {
  const venue = await startVenue();
  const [acme, drop] = [await venue.member('ACME'), await venue.member('ACME', { kind: 'drop-orders' })];
  const reports = [
    ...(await acme.tell('D', buy('A', '10.00', '1=Desk 7'))),
    ...(await acme.tell('D', buy('A', '10.00'))),
    ...(await acme.tell('G', '11=B|41=A|38=200')),
  ];
  await acme.tell('F', '11=X|41=unknown');
  expect((await drop.drain()).map(body)).toEqual(reports.map(body));
  await (await venue.member('ACME', { kind: 'purge' })).tell('F', '7700=AS|7695=P');
  expect(await drop.tell('D', buy('C', '10.00'))).toMatchObject([
    { 11: 'B', 150: '4' },
    { 11: 'C', 150: '8', 58: 'Z: A drop copy port takes no orders.' },
  ]);
});

test('it follows desk orders from before it existed, and a restart and a resend lose nothing', async () => {
  const before = await startVenue();
  await before.submit(order('desk', 'buy', '10.01', { member: 'ACME' }), order('first', 'sell', '10.01', { qty: 10 }));
  const away = await before.member('ACME', { kind: 'drop-fills' });
  await before.close();

  const venue = await startVenue({ dataDir: before.dataDir });
  await venue.submit(order('second', 'sell', '10.01', { qty: 90 }));
  const drop = venue.connect(away.port, away.seq);
  await drop.logOn();
  const fills = (await drop.tell('2', '7=1|16=0')).filter((message) => message[35] === '8');
  expect(fills).toMatchObject([{ 43: 'Y', 37: 'desk', 150: '2', 32: '90', 14: '100' }]);
});

test('a drop copy speaks only FIX, and a port keeps its kind', async () => {
  const venue = await startVenue();
  await expect(boePort(venue, 'ACME', V3, { kind: 'drop-fills' })).rejects.toThrow(/speaks FIX/);
  const { id, settings } = await venue.addPort('ACME');
  const change = venue.admin('gateways.updatePort', { id, settings: { ...settings, kind: 'purge' } });
  await expect(change).rejects.toThrow(/kind cannot change/);
});
