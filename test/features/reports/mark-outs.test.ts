import { describe, expect, test } from 'vitest';
import { simulateEntries } from '../../../app/features/simulator/day.ts';
import { LISTINGS } from '../../../app/features/simulator/listings.ts';
import { parseTime } from '../../../app/runtime/time/instant.ts';
import { startHost } from '../../support/host.ts';
import { reportOn } from './support.ts';
import { journalize } from './worked-session.ts';

const at = (clock, command) => ({ ...command, time: `2026-11-20T${clock}-05:00` });
const quote = (clock, bid, ask) => at(clock, { type: 'quote', symbol: 'ABC', bid, ask });
const order = (clock, id, member, side, qty, more) =>
  at(clock, { type: 'order', id, member, symbol: 'ABC', side, qty, ...more });

/**
 * Worked out on paper. Each cell is the midpoint, then the move and the mark-out in dollars for all the fill's shares.
 *
 * | Fill | Arrival | 1 s | 15 s | 60 s |
 * | AAAA sells 100 at 10.002 | 10.025 | 10.035: -1, -3.3 | 10.055: -3, -5.3 | 9.975: 5, 2.7 |
 * | PROP buys 200 at 10.05 | 10.035 | 10.055: 4, 1 | one-sided | 9.975: -12, -15 |
 * | BBBB buys 300 at 9.999 | 9.975 | 9.975: 0, -7.2 | 9.98: 1.5, -5.7 | past the close |
 */
const DAY = [
  ...['AAAA', 'BBBB', 'IDLE'].map((member) => at('09:30:00', { type: 'rmo', member, status: 'approved' })),
  quote('10:00:00', '10.00', '10.05'),
  order('10:00:00', 'p1', 'MAKA', 'buy', 100, { price: '10.002', rpi: true }),
  order('10:00:01', 'r1', 'AAAA', 'sell', 100, { retail: 1 }),
  quote('10:00:02', '10.01', '10.06'),
  order('10:00:03', 'p2', 'MAKA', 'sell', 200, { price: '10.05', display: false }),
  order('10:00:04', 't1', 'PROP', 'buy', 200, { price: '10.05', tif: 'ioc' }),
  quote('10:00:04.5', '10.03', '10.08'),
  quote('10:00:16.000000001', '10.03', undefined),
  quote('10:00:30', '9.95', '10.00'),
  order('15:59:20', 'p3', 'MAKB', 'sell', 300, { price: '9.999', rpi: true }),
  order('15:59:30', 'r2', 'BBBB', 'buy', 400, { retail: 1 }),
  quote('15:59:40', '9.98', '9.98'),
  at('16:00:00', { type: 'close' }),
  at('17:00:00', { type: 'rmo', member: 'LATE', status: 'approved' }),
];

const brief = (horizons) =>
  horizons.map((each) => [each.movePerShare, each.markOutPerShare, each.measured, each.noMidpoint, each.tooLate]);

describe('a day worked out on paper', () => {
  test('gives each flow and each RMO its mark-outs', async () => {
    const { markOuts, rmos } = await reportOn(DAY);
    expect(brief(markOuts.retail)).toEqual([
      ['-0.002500', '-0.026250', 2, 0, 0],
      ['-0.003750', '-0.027500', 2, 0, 0],
      ['0.050000', '0.027000', 1, 0, 1],
    ]);
    expect(brief(markOuts.other)).toEqual([
      ['0.020000', '0.005000', 1, 0, 0],
      [null, null, 0, 1, 0],
      ['-0.060000', '-0.075000', 1, 0, 0],
    ]);
    expect(markOuts.retail[0].markOutBps).toBeCloseTo((-10.5 / 3_999.9) * 10_000, 9);
    expect(markOuts.other[0].moveBps).toBeCloseTo((4 / 2_010) * 10_000, 9);
    expect(rmos.map(({ member, markOuts }) => [member, markOuts.map((each) => each.markOutPerShare)])).toEqual([
      ['BBBB', ['-0.024000', '-0.019000', null]],
      ['AAAA', ['-0.033000', '-0.053000', '0.027000']],
    ]);
  });

  test('lists the firms that took part, and no other', async () => {
    const { rmos, providers } = await reportOn(DAY);
    expect(rmos).toMatchObject([
      { member: 'BBBB', sharesEntered: 400, sharesExecuted: 300, improvement: '0.3000', shareOfProgram: 0.75 },
      { member: 'AAAA', sharesEntered: 100, sharesExecuted: 100, improvement: '0.2000', shareOfProgram: 0.25 },
    ]);
    expect(providers).toMatchObject([
      { member: 'MAKB', fills: 1, shares: 300, improvement: '0.3000', improvementPerShare: '0.001000' },
      { member: 'MAKA', fills: 1, shares: 100, improvement: '0.2000', improvementPerShare: '0.002000' },
    ]);
  });

  test("one RMO is compared with all of the venue's other flow", async () => {
    const report = await reportOn(DAY, { filter: { member: 'AAAA', symbol: 'abc' } });
    expect([...report.rmos, ...report.providers].map(({ member }) => member)).toEqual(['AAAA', 'MAKA']);
    expect([report.markOuts.retail[0].shares, report.markOuts.other[0].shares]).toEqual([100, 200]);
  });

  test('a broken trade is in no figure', async () => {
    const { markOuts, providers } = await reportOn([
      ...DAY.slice(0, -2),
      at('15:59:50', { type: 'break', symbol: 'ABC', tradeId: '6-1' }),
    ]);
    expect(markOuts.retail[0]).toMatchObject({ fills: 1, shares: 300, markOutPerShare: '-0.024000' });
    expect(providers.map(({ member }) => member)).toEqual(['MAKB']);
  });

  test.each([
    [{ type: 'symbol', symbol: 'ABC' }, 'trading'],
    [{ type: 'market' }, 'open'],
  ])('a halt of %o has no midpoint', async (command, resumed) => {
    const halt = [at('10:00:10', { ...command, status: 'halted' }), at('10:00:20', { ...command, status: resumed })];
    const { rmos } = await reportOn([...DAY.slice(0, 10), ...halt, ...DAY.slice(11)]);
    expect(rmos[1].markOuts.map((each) => each.markOutPerShare ?? each.noMidpoint)).toEqual([
      '-0.033000',
      1,
      '0.027000',
    ]);
  });

  test("the next day's quotes measure nothing, and neither does a file with no times", async () => {
    const tomorrow = { ...quote('09:30:00', '11.00', '11.05'), time: '2026-11-23T09:30:00-05:00' };
    const cut = await reportOn([...DAY.slice(0, 8), tomorrow]);
    expect(cut.markOuts.retail.map(({ tooLate }) => tooLate)).toEqual([0, 1, 1]);
    const untimed = await reportOn(DAY.map(({ time, ...command }) => command));
    expect(untimed.markOuts.retail[0]).toMatchObject({ fills: 2, untimed: 2, tooLate: 0, moveBps: null });
  });
});

test("a simulated day gives what a search of each fill's later quotes gives", async () => {
  const entries = [
    ...simulateEntries({ seed: 3, day: '2026-11-20', retailOrders: 800, listings: LISTINGS.slice(0, 3) }),
  ];
  const events = entries.flatMap(({ command, events }) =>
    events.map((each) => ({ ...each, at: parseTime(command.time) })),
  );
  const [quotes, trades] = ['nbbo', 'trade'].map((type) => events.filter((event) => event.type === type));
  const close = parseTime(entries.at(-1).command.time);
  const { markOuts } = await reportOn(entries.map(({ command }) => command));
  for (const flow of ['retail', 'other']) {
    for (const figures of markOuts[flow]) {
      let [measured, value, markOut, move] = [0, 0, 0, 0];
      for (const trade of trades.filter(({ retail }) => Boolean(retail) === (flow === 'retail'))) {
        const moment = trade.at + BigInt(figures.seconds * 1e9);
        if (moment >= close) continue;
        const { bid, ask } = quotes.findLast(({ symbol, at }) => at <= moment && symbol === trade.symbol);
        const signed = trade.side === 'buy' ? trade.qty : -trade.qty;
        measured++;
        value += trade.qty * trade.price;
        markOut += signed * ((bid + ask) / 2 - trade.price);
        move += (signed * (bid + ask - trade.nbb - trade.nbo)) / 2;
      }
      expect(measured).toBeGreaterThan(100);
      expect(figures.measured).toBe(measured);
      expect(figures.markOutBps).toBeCloseTo((markOut / value) * 10_000, 9);
      expect(figures.moveBps).toBeCloseTo((move / value) * 10_000, 9);
    }
  }
});

test('while today trades, an export and a list of trades are those of the report in view', async () => {
  const host = await startHost({ time: '2026-11-20T09:00:00-05:00' });
  const desk = host.as('desk');
  await journalize(host, DAY.slice(0, 8));
  const { reportId, readTo, headlines } = await desk('reports.report', {});
  expect(Object.fromEntries(headlines)).toMatchObject({
    'Price improvement': '$0.20',
    'Firms taking part': '1 RMO, 1 provider',
  });

  await journalize(host, DAY.slice(8, -2));
  const later = await host.as('reviewer')('reports.report', {});
  // The fill that was waiting at the first reading is measured in the second.
  expect(later.tables.markOuts[0].rows[4].cells[3]).toBe('0.027000');
  const csv = async (request) => String(host.download(await desk('reports.export', { format: 'csv', ...request })));
  expect(await csv({ reportId })).toContain('Price improvement,$0.20');
  expect(await csv({ reportId })).not.toContain('BBBB');
  expect(await csv({})).toContain('Price improvement,$0.50');
  await expect(csv({ reportId: 'gone' })).rejects.toThrow('Choose Refresh');

  const shares = async (drill) => (await desk('reports.fillTotals', { drill })).shares;
  const drills = [{ readTo }, {}, { provider: 'MAKB' }, { member: 'AAAA' }];
  expect(await Promise.all(drills.map(shares))).toEqual([100, 400, 300, 100]);
});
