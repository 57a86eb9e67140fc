import { expect, test } from 'vitest';
import { toXlsx } from '../../../app/formats/tables/export.ts';
import { eventually, order, startControlled } from './support.ts';

async function startListing(options = {}) {
  const host = await startControlled({ listedOnly: true }, options);
  const preview = async (content, effectiveDay?, name = 'list.csv') => {
    const source = { file: await host.upload(name, content), effectiveDay };
    const plan = await host.desk('controls.previewSymbols', source);
    return {
      ...plan,
      confirm: () => host.desk('controls.importSymbols', { ...source, fingerprint: plan.fingerprint }),
    };
  };
  const load = async (content, effectiveDay?, name?) => (await preview(content, effectiveDay, name)).confirm();
  const circular = async (format, effectiveDay?) =>
    host.download(await host.desk('controls.circular', { format, effectiveDay }));
  return { ...host, preview, load, circular };
}

test('a preview says what would change, and a blank cell changes nothing', async () => {
  const { preview, load, venue } = await startListing();
  await load('Symbol,Tick,Round lot,Eligible\nAAA,0.005,40,yes\nBBB,,,\nGONE,,,');
  const plan = await preview('Ticker;Tick size;Lot;RPI eligible\naaa;;;N\nBBB;0,01;100;Y\nBRK B;$0,01;1;Eligible');
  expect(plan).toMatchObject({ counts: { add: 1, change: 1, none: 1, fault: 0 }, absent: 1 });
  expect(plan.rows[0]).toMatchObject({
    symbol: 'AAA',
    tick: '0.005',
    roundLot: 40,
    note: expect.stringMatching(/^Leaves/),
  });
  await plan.confirm();
  await eventually(() => venue.engine.symbol('BRK.B')?.roundLot).toBe(1);
  expect(venue.engine.symbol('AAA')).toMatchObject({ tick: 50, roundLot: 40, eligible: false });
});

test('every bad row is named, and nothing is imported', async () => {
  const { preview, desk } = await startListing();
  const plan = await preview(
    'Symbol,Tick,Round lot,Eligible\nAAA,,,\nBBB,0.02,,\nCCC,,0,\nDDD,,,maybe\naaa,,,\n=1+1,,,\n,0.01,,',
  );
  expect(plan.rows.map(({ line, note }) => `${line} ${note}`)).toEqual(
    [/^3 tick/, /^4 round lot/, /^5 eligible/, /^6 AAA is on line 2/, /^7 .*no symbol/, /^8 symbol is missing/].map(
      (each) => expect.stringMatching(each),
    ),
  );
  await expect(plan.confirm()).rejects.toThrow('6 bad rows');
  await expect(preview('Symbol\nAAA', '2026-11-19')).rejects.toThrow('has passed');
  expect((await desk('controls.symbols', {})).listed).toBe(0);
});

test("a list in the layout of Nasdaq's directory is read, without its last line", async () => {
  const { preview } = await startListing();
  const plan = await preview(
    'Symbol|Security Name|Round Lot Size|ETF\nAAAA|A, Inc. - Common|100|N\nTRUE|T Corp|40|N\nFile Creation Time: 1120202608:02|||\n',
  );
  expect(plan.rows).toMatchObject([{ symbol: 'AAAA' }, { symbol: 'TRUE', roundLot: 40 }]);
});

test('a list waits for its day across a restart, is in force for the first order, and can be withdrawn', async () => {
  const first = await startListing();
  await first.load('Symbol,Tick\nNEW,0.005', '2026-11-23');
  await first.load('Symbol\nOOPS', '2026-11-23');
  await first.desk('controls.withdrawList', { id: (await first.desk('controls.pendingLists'))[1].id });
  expect(await first.outcomeOf(order('a', 'buy', '10.005', { symbol: 'NEW' }))).toBe('unknown-symbol');
  await first.close();
  const { at, outcomeOf, desk } = await startListing({ dataDir: first.dataDir });
  at('2026-11-23T00:00');
  expect(await outcomeOf(order('a', 'buy', '10.005', { symbol: 'NEW' }))).toBe('accepted');
  expect(await outcomeOf(order('b', 'buy', '10.00', { symbol: 'OOPS' }))).toBe('unknown-symbol');
  expect(await desk('controls.pendingLists')).toEqual([]);
});

test('12,000 symbols from a workbook go in by slices', async () => {
  const { load, venue, outcomeOf } = await startListing();
  const rows = Array.from({ length: 12_000 }, (_, at) => ({ symbol: `S${at}`, tick: 0.005 }));
  const commits = [];
  venue.onCommit((entries) => commits.push(entries.length));
  await load(
    await toXlsx([{ name: 'List', columns: [{ key: 'symbol' }, { key: 'tick' }], rows }]),
    undefined,
    'list.xlsx',
  );
  expect(await outcomeOf(order('a', 'buy', '10.005', { symbol: 'S11999' }))).toBe('accepted');
  expect(venue.engine.symbols().length).toBeLessThan(1_000);
  await eventually(() => venue.engine.symbols().length).toBe(12_001);
  expect(Math.max(...commits)).toBeLessThan(250);
});

test('the circular names the securities that are eligible on its day', async () => {
  const { load, circular, preview } = await startListing();
  await expect(circular('pdf')).rejects.toThrow('Import the symbol list first');
  await load('Symbol,Eligible\nBBB,yes\nAAA,yes\nOUT,no');
  await load('Symbol,Eligible\nAAA,no\nOUT,yes', '2026-12-01');
  expect(String(await circular('csv'))).toBe('Symbol,Tick,Round lot,Eligible\nAAA,0.01,100,Yes\nBBB,0.01,100,Yes\n');
  const later = await preview(await circular('xlsx', '2026-12-01'), '2026-12-01', 'back.xlsx');
  expect(later.rows).toMatchObject([
    { symbol: 'BBB', effect: 'none' },
    { symbol: 'OUT', effect: 'none' },
  ]);
  expect(String(await circular('pdf'))).toMatch(/^%PDF/);
});
