import { describe, expect, test } from 'vitest';
import { documentOf, tablesOf } from '../../../app/features/reports/present/document.ts';
import { exportReport } from '../../../app/features/reports/present/export.ts';
import { drillOf, shownRows } from '../../../app/features/reports/present/vocabulary.ts';
import { readConsolidated } from '../../../app/features/reports/statistics/consolidated.ts';
import { totalsOfFills } from '../../../app/features/reports/statistics/fills.ts';
import { reportOf } from '../../../app/features/reports/statistics/report.ts';
import { bucketOf } from '../../../app/features/reports/statistics/vocabulary.ts';
import { simulateDay } from '../../../app/features/simulator/day.ts';
import { textOf } from '../../formats/pdf/read.ts';
import { reportOn, scratchFile, withReportStore } from './support.ts';
import { APPROVALS, CONSOLIDATED_CSV, SESSION } from './worked-session.ts';

const consolidatedOf = (csv: string) => readConsolidated(scratchFile('market.csv', csv), {});
const layOut = (report, by = 'month') => documentOf(report, { source: 'test', filter: {}, by, cautions: [] });
const printed = (table) => shownRows(table).map((row) => row.join(' | '));

describe('the worked session', () => {
  const worked = async (by?: string) =>
    layOut(await reportOn(SESSION, { consolidated: await consolidatedOf(CONSOLIDATED_CSV) }), by);

  test('totals', async () => {
    expect(await reportOn(SESSION)).toMatchObject({
      retailOrders: 5,
      sharesEntered: 16_001,
      sharesExecuted: 1_800,
      improvement: '20.1000',
      tradingDays: 3,
      venueVolume: 4_000,
    });
  });

  test('Table 1', async () => {
    const { month, day } = (await worked()).tables.summary;
    // November: 1,500 shares and 4 orders over 2 days; 412,000 and 430,000 over 1,500 shares; $13.10; 1,500 of 15,501.
    expect(printed(month)).toEqual([
      'Oct 2026 | 300 | 1 | 53.33 | 100.00 | 0.53 | $0.023333 | 60.00%',
      'Nov 2026 | 750 | 2 | 274.67 | 286.67 | 0.96 | $0.008733 | 9.68%',
      'Whole period | 600 | 2 | 237.78 | 255.56 | 0.93 | $0.011167 | 11.25%',
    ]);
    expect(printed(day).slice(0, 3)).toEqual([
      '2026-10-30 | 300 | 1 | 53.33 | 100.00 | 0.53 | $0.023333 | 60.00%',
      '2026-11-02 | 400 | 2 | 20.00 | 50.00 | 0.40 | $0.030000 | 5.06%',
      '2026-11-03 | 1,100 | 2 | 367.27 | 372.73 | 0.99 | $0.001000 | 14.47%',
    ]);
  });

  test('Tables 2 to 5', async () => {
    // November's orders are of 100, 400, 7,500 and 7,501 shares, and filled 100, 400, none and 1,000.
    expect((await worked()).tables.sizes.map((table) => printed(table)[1])).toEqual([
      'Nov 2026 | 25.00% | 0.00% | 25.00% | 0.00% | 0.00% | 0.00% | 25.00% | 25.00% | 0.00%',
      'Nov 2026 | 0.65% | 0.00% | 2.58% | 0.00% | 0.00% | 0.00% | 48.38% | 48.39% | 0.00%',
      'Nov 2026 | 6.67% | 0.00% | 26.67% | 0.00% | 0.00% | 0.00% | 0.00% | 66.67% | 0.00%',
      'Nov 2026 | 100.00% | – | 100.00% | – | – | – | 0.00% | 13.33% | –',
    ]);
  });

  test('Charts 1 to 3', async () => {
    expect((await worked()).charts.map(({ bars, line }) => [bars.values, line?.values])).toEqual([
      [
        ['7.0000', '13.1000'],
        ['7.0000', '20.1000'],
      ],
      [[300 / 1_000, 1_500 / 3_000], undefined],
      [[300 / 1_000_000, 1_500 / 5_000_000], undefined],
    ]);
  });

  test('Table 6', async () => {
    // Less their means, the market's days are in proportion to (-1, 0, 1) for inside size, (1, 0, -1) for spread,
    // (-1, 1, 0) for midpoint volume and (0, -1, 1) for lit volume. So each coefficient is a difference of two of our
    // days over the root of twice our sum of squares: 383.204 for effective spread, 0.251661 for share of volume
    // (30%, 40%, 55%) and 347.403 for quoted spread.
    const { rows, needs } = (await worked()).tables.correlations;
    const expected = [313.939 / 383.204, 0.25 / 0.251661, -0.25 / 0.251661, -33.333 / 383.204, 322.727 / 347.403];
    expect(rows.map(({ cells }) => cells)).toEqual(expected.map((value) => [expect.closeTo(value, 4), 3]));
    expect(needs).toBeUndefined();
  });

  test('improvement by interest, step-ups, and fills outside the Program', async () => {
    expect((await worked()).tables.improvement.map(printed)).toEqual([
      [
        'RPI Orders | 1,100 | $1.1000 | $0.001000',
        'Enhanced RPI Orders | 500 | $13.0000 | $0.026000',
        'Other hidden interest | 200 | $6.0000 | $0.030000',
        'Displayed inside the NBBO | 0 | $0.0000 | –',
        'The Program | 1,800 | $20.1000 | $0.011167',
      ],
      [
        'RPI Orders | 100 | $1.0000 | $0.010000 | 1,000 | $0.1000 | $0.000100',
        'Enhanced RPI Orders | 500 | $13.0000 | $0.026000 | 0 | $0.0000 | –',
        'Other hidden interest | 200 | $6.0000 | $0.030000 | 0 | $0.0000 | –',
        'Displayed inside the NBBO | 0 | $0.0000 | – | 0 | $0.0000 | –',
        'The Program | 800 | $20.0000 | $0.025000 | 1,000 | $0.1000 | $0.000100',
      ],
      [
        'Past another order, $1.00 and up | 1 | 400 | $12.0000 | $4.0000 | $0.010000',
        'Past another order, below $1.00 | 0 | 0 | $0.0000 | $0.0000 | –',
        "To the Retail Order's limit, $1.00 and up | 1 | 100 | $1.0000 | – | –",
        "To the Retail Order's limit, below $1.00 | 0 | 0 | $0.0000 | – | –",
      ],
      ['Type 2 fills at the quote | 1 | 600 | 0 | 600'],
    ]);
  });

  test('RLI time on', async () => {
    expect(printed((await worked()).tables.rli)).toEqual([
      'XYZ | 0:00:00 | 0:20:00 | 0:20:00 | 11.11%',
      'ABC | 0:10:00 | 0:00:00 | 0:10:00 | 5.56%',
      'PNY | 0:05:00 | 0:00:00 | 0:05:00 | 2.78%',
    ]);
  });

  test.each([
    [{ member: 'MOCK' }, [2, 500, '13.0000', 3, 4_000]],
    [{ symbol: 'ABC' }, [2, 400, '8.0000', 3, 2_000]],
    [{ symbol: 'ABC', member: 'RETL' }, [1, 300, '7.0000', 3, 2_000]],
    [{ from: '2026-11-02', to: '2026-11-02' }, [2, 400, '12.0000', 1, 1_000]],
    [{ venue: 'EDGX' }, [0, 0, '0.0000', 0, 0]],
  ])('filtered by %j', async (filter, expected) => {
    const { retailOrders, sharesExecuted, improvement, tradingDays, venueVolume } = await reportOn(SESSION, { filter });
    expect([retailOrders, sharesExecuted, improvement, tradingDays, venueVolume]).toEqual(expected);
  });

  test('the trades behind every sum of money add up to it', () =>
    withReportStore(SESSION, (db) => {
      const cells = tablesOf(layOut(reportOf(db, {}, []), 'day')).flatMap(({ rows, columns }) =>
        rows.flatMap((row) => columns.map((column, at) => ({ row, column, value: row.cells[at] }))),
      );
      const sums = cells.filter(({ column }) => column.unit === 'money' && column.title !== 'Added');
      expect(sums.length).toBeGreaterThan(20);
      for (const { row, column, value } of sums) {
        expect(totalsOfFills(db, {}, drillOf(row, column)).improvement, `${row.label}, ${column.title}`).toBe(value);
      }
      expect(totalsOfFills(db, {}, { bucket: 7 })).toEqual({ fills: 1, shares: 1_000, improvement: '0.1000' });
      expect(totalsOfFills(db, {}, { kinds: ['at-quote'] }).shares).toBe(600);
    }));
});

test("a bucket's fill rate is its Table 4 share times the overall rate over its Table 3 share", async () => {
  const report = await reportOn([...simulateDay({ seed: 7, day: '2026-11-02', retailOrders: 2_000 })]);
  for (const { fillRate, shareOfExecuted, shareOfEntered } of report.buckets) {
    expect(shareOfEntered).toBeGreaterThan(0);
    expect(fillRate).toBeCloseTo((shareOfExecuted * report.fillRate) / shareOfEntered, 12);
  }
});

test('the edges of the nine buckets', () => {
  const tops = [100, 300, 500, 1_000, 2_000, 4_000, 7_500, 15_000];
  expect(tops.map(bucketOf)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  expect(tops.map((top) => bucketOf(top + 1))).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

describe('consolidated figures', () => {
  test('without them, Chart 3 and Table 6 say what they need', async () => {
    const { charts, tables } = layOut(await reportOn(SESSION));
    expect(charts[2].bars.values).toEqual([null, null]);
    expect(charts[2].note).toContain('"date" and "consolidated volume"');
    expect(tables.correlations.rows.map(({ cells }) => cells[0])).toEqual(Array(5).fill(null));
    expect(tables.correlations.needs).toContain(
      '"inside size", "effective spread", "midpoint volume", and "lit volume"',
    );
  });

  test('a day without them is left out of both sides of the share', async () => {
    const report = await reportOn(SESSION, { consolidated: await consolidatedOf('Day;Volume\n2026-11-02;2000000\n') });
    expect(report.months.map((month) => month.shareOfConsolidated)).toEqual([null, 400 / 2_000_000]);
    expect(layOut(report).charts[2].note).toContain('known for 1 of 3 trading days');
  });

  test.each([
    ['date,volume\n2026-11-02,5\n2026-11-02,6\n', /line 3.*also on line 2/],
    ['date,volume\n2026-11-02,-5\n', /line 2.*below zero/],
    ['date,volume\n2026-11-02,many\n', /line 2.*many/],
    ['date,price\n2026-11-02,5\n', /has no figure/],
    ['date,volume\n', /no days/],
  ])('%j is refused', (csv, cause) => expect(consolidatedOf(csv)).rejects.toThrow(cause));
});

const base = { type: 'order', symbol: 'ABC', member: 'LIQD' };
const retail = { ...base, member: 'RETL', retail: 1 };

test('money past the precision of a double adds up exactly', async () => {
  const trades = [1, 2, 3].flatMap((id) => [
    { ...base, id: `rpi-${id}`, side: 'buy', qty: 999_999, price: '9999999.991', rpi: true },
    { ...retail, id: `retail-${id}`, side: 'sell', qty: 999_999 },
  ]);
  const report = await reportOn([...APPROVALS, { type: 'quote', symbol: 'ABC', bid: '1.00' }, ...trades]);
  // 2,999,997 shares at $9,999,998.991 each. With no offer there is no midpoint, and so no spread.
  expect(report).toMatchObject({ improvement: '29999966973003.0270', effectiveSpreadBps: null, fillRate: 1 });

  // However long, a figure is printed whole, on one line.
  const document = layOut(report);
  const pdf = await textOf(await exportReport(document, 'pdf', 0n));
  for (const row of tablesOf(document).flatMap(shownRows)) expect(pdf).toContain(row.slice(1).join(' '));
});

test('on EDGX, a Retail Order that is filled after it posts is outside the Program', async () => {
  const commands = [
    ...APPROVALS,
    { type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.10' },
    { ...retail, id: 'posts', retail: 2, tif: 'day', side: 'buy', qty: 400, price: '10.02' },
    { ...base, id: 'hits', side: 'sell', qty: 100, price: '10.02' },
    { ...base, id: 'rpi', side: 'sell', qty: 100, price: '10.09', rpi: true },
    { type: 'replace', id: 'posts', price: '10.09' },
  ];
  const { retailOrders, buckets, fills, improvement } = await reportOn(commands, { rulebook: 'edgx-2026' });
  expect([retailOrders, fills.resting.all.shares, improvement]).toEqual([1, 100, '1.0000']);
  expect(buckets[2]).toMatchObject({ sharesEntered: 400, sharesExecuted: 100 });
});
