import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buy, sell } from '../gateways/fix/client.ts';
import { startVenue } from '../gateways/venue.ts';
import { RATES, rowsIn } from './support.ts';

const order = (id, member, side, price, more = {}) => ({
  ...{ type: 'order', id, member, symbol: 'XYZ', side, qty: 100, price },
  ...more,
});
const cross = (id, qty = 100) => [
  order(`${id}-rests`, 'MAKE', 'buy', '10.01', { qty }),
  order(id, 'TAKE', 'sell', '10.01', { qty }),
];
const withAdding = (rate) => ({ ...RATES, add: { code: 'B', rate } });

test('each kind of fill is priced exactly, and a statement is net of breaks, before and after sealing', async () => {
  const { admin, submit, setTime, context } = await startVenue();
  await submit(...cross('free'));
  await admin('fees.setSchedule', { effectiveDay: '2026-11-20', rates: RATES });
  await submit(
    order('rpi', 'MAKE', 'buy', '10.021', { rpi: true, qty: 33 }),
    order('hidden', 'MAKE', 'buy', '10.02', { display: false }),
    order('shown', 'MAKE', 'buy', '10.00'),
    order('retail', 'RETL', 'sell', '10.00', { retail: 2, qty: 233 }),
    order('hidden-2', 'MAKE', 'buy', '10.02', { display: false }),
    order('ordinary', 'TAKE', 'sell', '10.02'),
  );
  const { tradeId } = (await submit(...cross('wrong', 700))).find(({ type }) => type === 'trade');
  const statements = () => admin('fees.statements', { month: '2026-11' });
  expect((await statements())[0].amount).toBe('2.12283');
  await submit({ type: 'break', symbol: 'XYZ', tradeId });

  const net = await statements();
  expect(net.flatMap(({ lines }) => lines.map((l) => `${l.member} ${l.code} ${l.shares} ${l.amount}`))).toEqual([
    'MAKE ZP 33 0.08283',
    'MAKE ZH 100 0.24000',
    'MAKE A 100 0.00000',
    'MAKE B 200 0.40000',
    'RETL ZA 233 -0.58250',
    'TAKE BB 100 -0.02000',
    'TAKE R 100 0.00000',
  ]);
  expect(net[0]).toMatchObject({ fills: 5, brokenFills: 1, brokenShares: 700, fees: '0.72283', amount: '0.72283' });

  setTime('2026-12-01T10:00:00-05:00');
  await admin('fees.setSchedule', { effectiveDay: '2026-12-01', rates: withAdding('0.003') });
  await submit(...cross('december'));
  expect(await admin('sealing.seal', {})).toMatchObject({ days: 1 });
  expect(await statements()).toEqual(net);
  expect(await admin('fees.months')).toEqual(['2026-12', '2026-11']);
  expect((await admin('fees.statements', { month: '2026-12' }))[0].amount).toBe('0.30000');

  const fills = rowsIn(context, await admin('fees.exportFills', { month: '2026-11', member: 'MAKE' }));
  expect(fills.map(({ amount }) => amount).join(' ')).toBe('0.00000 0.08283 0.24000 0.20000 0.20000 1.40000 -1.40000');
  expect(fills.at(-1)).toMatchObject({ event: 'break', tradeId, qty: '-700', execId: fills.at(-2).execId });
  const exported = (format) => admin('fees.exportStatements', { month: '2026-11', member: 'RETL', format });
  expect(rowsIn(context, await exported('csv'))).toMatchObject([
    { kind: 'Retail Order', rate: '-0.00250', shares: '233' },
    { kind: 'Total', member: 'RETL', amount: '-0.58250' },
  ]);
  expect(readFileSync(context.files.pathOf(await exported('xlsx')), 'latin1')).toMatch(/^PK/);
});

test('a fill carries its code and amount, at the schedule in force', async () => {
  const { admin, member, setTime } = await startVenue();
  const acme = await member('ACME');
  let orders = 0;
  async function fees(client) {
    await client.tell('D', buy(`B${++orders}`, '10.01', '', 7));
    const replies = await client.tell('D', sell(`S${orders}`, '10.01', '', 7));
    return replies.filter((reply) => reply[150] === '2').map((fill) => `${fill[9882]} ${fill[9621]}`);
  }
  const set = (effectiveDay, rate, venue?) =>
    admin('fees.setSchedule', { venue, effectiveDay, rates: withAdding(rate) });
  await set('2026-11-21', '.001');
  await set('2026-11-20', '0.009', 'EDGX');
  await admin('fees.withdrawSchedule', { id: await set('2026-11-21', '0.005') });
  expect(await fees(acme)).toEqual(['R 0.00000', 'A 0.00000']);
  await set('2026-11-20', '-0.00001');
  expect(await fees(acme)).toEqual(['BB -0.00140', 'B -0.00007']);
  expect((await admin('fees.schedules')).map(({ state }) => state)).toEqual(['pending', 'in-force', 'in-force']);
  setTime('2026-11-21T10:00:00-05:00');
  expect(await fees(await member('NEXT'))).toEqual(['BB -0.00140', 'B 0.00700']);
});

test('nothing can reprice a past fill, and a mistyped rate is refused', async () => {
  const { admin, as } = await startVenue();
  const set = (rate, effectiveDay = '2026-11-20') =>
    admin('fees.setSchedule', { effectiveDay, rates: withAdding(rate) });
  await expect(set('0.001', '2026-11-19')).rejects.toThrow('never changes');
  await expect(admin('fees.withdrawSchedule', { id: await set('0.001') })).rejects.toThrow('may have priced fills');
  await expect(set('0.25')).rejects.toThrow('at most $0.01');
  for (const rate of ['0.000001', '', '-', '1e-3', '0,002']) await expect(set(rate)).rejects.toThrow('five decimals');
  await expect(as('desk')('fees.setSchedule', {})).rejects.toThrow('Administrator');
});
