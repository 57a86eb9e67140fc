import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fills, report, summarise } from '../../../app/features/reports/jobs.ts';
import { documentOf } from '../../../app/features/reports/present/document.ts';
import { textOf } from '../../formats/pdf/read.ts';
import { startHost } from '../../support/host.ts';
import { reportOn } from './support.ts';
import { APPROVALS, CONSOLIDATED_CSV, DAYS, journalize, SESSION } from './worked-session.ts';

async function hostWith(commands, options = {}) {
  const host = await startHost({ time: '2026-10-30T09:30:00-04:00', ...options });
  await journalize(host, commands);
  return { ...host, desk: host.as('desk') };
}

const totalsOf = (report) => Object.fromEntries(report.totals);

test('the journal gives what the same commands give from a file, and no command is read twice', async () => {
  const host = await hostWith([...APPROVALS, ...DAYS[0], ...DAYS[1].slice(0, 3)]);
  const { journal } = host.context;
  const journalled = () => journal.days().reduce((sum, { id }) => sum + journal.lastSeq(id), 0);
  const early = journalled();
  expect((await host.desk('reports.report', {})).commandsRead).toBe(early);

  await journalize(host, [...DAYS[1].slice(3), ...DAYS[2]]);
  const report = await host.desk('reports.report', { by: 'day' });
  expect(report.commandsRead).toBe(journalled() - early);
  const fromFile = documentOf(await reportOn(SESSION), { source: '', filter: {}, by: 'day', cautions: [] });
  const { rli, ...tables } = JSON.parse(JSON.stringify(fromFile.tables));
  expect(report.tables).toMatchObject(tables);
  // The RLI of XYZ was on across the two readings.
  expect(report.tables.rli.rows[0].cells[2]).toBeCloseTo(rli.rows[0].cells[2]);

  await host.close();
  const restarted = await hostWith([], { dataDir: host.dataDir, time: '2026-11-03T11:00:00-05:00' });
  const again = await restarted.desk('reports.report', { filter: { member: 'MOCK' } });
  expect([again.commandsRead, totalsOf(again)['Price improvement']]).toEqual([0, '$13.0000']);
});

test('a filter finds a symbol however it is spelled', async () => {
  const { desk } = await hostWith([...APPROVALS, ...DAYS[0], ...DAYS[1]]);
  const totalsIn = async (symbol: string) => totalsOf(await desk('reports.report', { filter: { symbol } }));
  expect(await totalsIn('xyz')).toEqual(await totalsIn('XYZ'));
  expect(await totalsIn('xyz')).not.toEqual(await totalsIn('none'));
});

test('a backlog is read in turns, each of which ends with a day', async () => {
  const { context, dataDir } = await hostWith(SESSION);
  const job = { store: join(dataDir, 'turns.db'), source: { database: context.db.name, budget: 1 } };
  const turns = [];
  for (let turn = 0; turn < 4; turn++) turns.push((await summarise(job)).commandsRead);
  expect(turns).toEqual([...context.journal.days().map(({ id }) => context.journal.lastSeq(id)), 0]);
});

test('large days that are read on a thread each give what they give one by one', async () => {
  const quotes = Array(10_000).fill({ type: 'quote', symbol: 'PAD', bid: '1.00' });
  const host = await hostWith([...APPROVALS, ...DAYS[0]]);
  await host.submit(...quotes);
  await journalize(host, DAYS[1]);
  await host.submit(...quotes);
  await journalize(host, DAYS[2]);
  const database = host.context.db.name;
  const read = async (name, budget = undefined) => {
    const job = { store: join(host.dataDir, name), source: { database, budget }, database, filter: {}, cautions: [] };
    return [await report(job), await fills({ ...job, drill: {}, offset: 0, limit: 100 })];
  };
  const together = await read('together.db');
  expect(totalsOf(together[0])['Price improvement']).toBe('$20.1000');
  expect(together).toEqual(await read('one-by-one.db', 1e9));
});

test('a summary that is damaged, or is of another journal, is made again', async () => {
  const other = await hostWith(SESSION);
  await other.desk('reports.report', {});
  const host = await hostWith([...APPROVALS, ...DAYS[0]]);
  const store = (each) => join(each.dataDir, 'derived', 'reports.db');
  const improvement = async () => totalsOf(await host.desk('reports.report', {}))['Price improvement'];
  expect(await improvement()).toBe('$7.0000');
  copyFileSync(store(other), store(host));
  expect(await improvement()).toBe('$7.0000');
  writeFileSync(store(host), 'not a database, '.repeat(100));
  expect(await improvement()).toBe('$7.0000');
});

test("a figure's trades name their place in the journal", async () => {
  const { desk, context, download } = await hostWith(SESSION);
  await desk('reports.report', {});
  const request = { drill: { stepUps: ['past-order'] } };
  const [fill, ...rest] = await desk('reports.fills', request);
  expect([fill, ...rest]).toMatchObject([
    { order: 'retail-2', qty: 400, price: 200_200, contra: 'LIQD', time: '2026-11-02T09:50:00.000-05:00' },
  ]);
  expect(context.journal.page(fill.session, fill.seq - 1, 1)[0].command.id).toBe('retail-2');
  expect(String(download(await desk('reports.exportFills', request)))).toContain(
    'retail-2,buy,400,400,20.0200,19.9500,20.0500,0.0300,12.0000,enhanced-rpi,past-order,LIQD',
  );
});

test('consolidated figures are imported by role, whole, and into the audit trail', async () => {
  const { desk, as, upload, context } = await hostWith(SESSION);
  const file = await upload('market.csv', CONSOLIDATED_CSV);
  await expect(as('read-only')('reports.importConsolidated', { file })).rejects.toThrow('This needs the');
  const bad = await upload('bad.csv', `${CONSOLIDATED_CSV}2026-11-04,lots\n`);
  await expect(desk('reports.importConsolidated', { file: bad })).rejects.toThrow('line 5');
  expect(context.db.prepare('SELECT count(*) FROM consolidated_days').pluck().get()).toBe(0);

  expect(await desk('reports.importConsolidated', { file })).toMatchObject({ days: 3, from: '2026-10-30' });
  expect(context.audit.about('reports')).toMatchObject([{ actor: 'desk', action: 'consolidated.imported' }]);
  const { charts } = await as('read-only')('reports.report', { by: 'month' });
  expect(charts[2].bars.values).toEqual([0.0003, 0.0003]);
});

test('exports hold the same figures, and keep a name as text', async () => {
  const renamed = JSON.parse(JSON.stringify(SESSION).replaceAll('XYZ', '=1+1'));
  const { desk, download } = await hostWith(renamed);
  const exported = async (format) => download(await desk('reports.export', { format, by: 'month' }));

  const csv = String(await exported('csv'));
  expect(csv).toContain('Nov 2026,750,2,274.67,286.67,0.96,0.008733,9.68');
  expect(csv).toContain("\n'=1+1,");

  const sheets = Object.values(unzipSync(await exported('xlsx'))).map((bytes) => strFromU8(bytes));
  expect(sheets.join('')).toContain('<v>20.1</v>');
  expect(sheets.join('')).not.toContain('<f>');

  const pdf = await textOf(await exported('pdf'));
  for (const text of ['$20.1000', '=1+1', 'BYX Rule 11.24', 'Needs consolidated figures']) expect(pdf).toContain(text);
  for (const number of [1, 2, 3, 4, 5, 6]) expect(pdf).toContain(`Table ${number}:`);
  for (const number of [1, 2, 3]) expect(pdf).toContain(`Chart ${number}:`);
});

test('a range that runs backwards, and files that are not open, are refused', async () => {
  const { desk } = await hostWith([]);
  const filter = { from: '2026-11-03', to: '2026-11-02' };
  await expect(desk('reports.report', { filter })).rejects.toThrow('The first day is after the last.');
  await expect(desk('reports.report', { source: 'gone' })).rejects.toThrow('no longer open');
});
