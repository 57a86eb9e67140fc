import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, onTestFinished, test } from 'vitest';
import { openFiles } from '../../../app/formats/open.ts';
import { packagePath } from '../../../app/runtime/paths.ts';
import { Engine, RULEBOOKS } from '../../../engine/index.ts';
import { venueDay } from '../../bench/venue-day.ts';
import { buy, sell } from '../../features/gateways/fix/client.ts';
import { startVenue } from '../../features/gateways/venue.ts';
import { sessionText, settled } from '../../features/investigation/support.ts';
import { endDay, filesUnder } from '../../features/sealing/support.ts';
import { runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';

const MANUAL = readFileSync(packagePath('docs', 'parquet.md'), 'utf8');
const [VIEWS, TABLE_1, BY_MEMBER] = Array.from(MANUAL.matchAll(/```sql\n(.*?)```/gs), ([, sql]) => sql);

/** Retail Orders that improve below a dollar and in an ineligible symbol, one that is rejected, and broken trades. */
function tradingDay(date: string, seed: number, rulebook: string, earlierCommands = 0) {
  const order = (id, symbol, side, price, more) => ({
    type: 'order',
    id,
    member: 'LP00',
    symbol,
    side,
    qty: 100,
    price,
    ...more,
  });
  const retail = { member: 'RET0', retail: 1 };
  const commands = [
    ...Array.from(venueDay(5_000, 10, seed), ({ time, ...command }) => ({
      ...command,
      time: time.replace('2026-11-20', date),
    })),
    { type: 'quote', symbol: 'PENNY', bid: '0.50', ask: '0.52', time: `${date}T21:00:00.123456789Z` },
    order('p1', 'PENNY', 'buy', '0.51', { display: false }),
    order('p2', 'PENNY', 'sell', '0.50', retail),
    { type: 'symbol', symbol: 'OUT', eligible: false },
    { type: 'quote', symbol: 'OUT', bid: '10.00', ask: '10.05' },
    order('x1', 'OUT', 'buy', '10.02', { display: false }),
    order('x2', 'OUT', 'sell', '10.00', retail),
    order('x3', 'OUT', 'sell', '10.00001', { member: 'NONE', retail: 1 }),
  ];
  const engine = new Engine(RULEBOOKS[rulebook]);
  const improved = commands
    .flatMap((command, at) => engine.applyAt(earlierCommands + at + 1, command))
    .filter(({ improvement }) => improvement > 0);
  const breaks = improved.slice(3, 6).map(({ symbol, tradeId }) => ({ type: 'break', symbol, tradeId }));
  return [...commands, ...breaks];
}

function sessionFile(commands, name = 'day.jsonl') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, sessionText(commands));
  return path;
}

function exported(...args: string[]) {
  const folder = join(scratchFolder(), 'study');
  expect(runCli('export', ...args, '--output', folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Wrote'),
  });
  return folder;
}

const jsonOf = (...args: string[]) => JSON.parse(runCli(...args, '--format', 'json').stdout);

async function duckDb(folder: string) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  onTestFinished(() => instance.closeSync());
  await connection.run(`SET file_search_path = '${folder}'; ${VIEWS}`);
  return async (sql: string) => (await connection.runAndReadAll(sql)).getRowObjectsJson();
}

/** DuckDB gives its 64-bit integers as text. */
const typedLike = (row, model) =>
  Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, typeof model[key] === 'number' ? Number(value) : value]),
  );

async function expectSqlToGive(folder: string, report, reportOfMember) {
  const query = await duckDb(folder);
  const months = await query(TABLE_1);
  expect(months).toHaveLength(report.months.length);
  for (const [at, month] of report.months.entries()) expect(month).toMatchObject(typedLike(months[at], month));
  const members = await query(BY_MEMBER);
  expect(members.map(({ member }) => member)).toEqual(['RET0', 'RET1', 'RET2', 'RET3']);
  const { member, ...figures } = members[0];
  const own = reportOfMember(member);
  expect(own).toMatchObject(typedLike(figures, own));
  return query;
}

test.each([
  ['byx-2025', '0.0100'],
  ['edgx-2026', '0.0000'],
])(
  "the manual's SQL gives report's figures in DuckDB, and so does the folder, under %s",
  async (rulebook, subDollar) => {
    const days = ['2026-11-19', '2026-11-20', '2026-12-01'].map((date, at) =>
      sessionFile(tradingDay(date, at + 1, rulebook)),
    );
    const folder = exported(...days, '--rulebook', rulebook);
    expect(readdirSync(join(folder, 'trades'))).toEqual(['day=2026-11-19', 'day=2026-11-20', 'day=2026-12-01']);
    const report = jsonOf('report', ...days, '--rulebook', rulebook);
    expect(jsonOf('report', folder)).toEqual(report);

    const query = await expectSqlToGive(folder, report, (member) => jsonOf('report', folder, '--member', member));
    expect(await query('SELECT count(*)::INT AS broken FROM trades WHERE broken')).toEqual([{ broken: 9 }]);
    const edges = `SELECT symbol, price, programImprovement, epoch_ns(time) AS nanos FROM trades
    WHERE run = 1 AND symbol IN ('OUT', 'PENNY') ORDER BY symbol`;
    const nanos = `${Date.parse('2026-11-19T21:00:00Z') / 1_000}123456789`;
    expect((await query(edges)).filter(({ symbol }) => symbol === 'PENNY')).toEqual([
      { symbol: 'PENNY', price: '0.5100', programImprovement: subDollar, nanos },
    ]);
    for (const { column_name } of await query('DESCRIBE trades')) expect(MANUAL).toContain(`\`${column_name}\``);
  },
  120_000,
);

test("a journal's days export, sealed or running, and report, total and audit as the journal does", async () => {
  const host = await startHost({ rulebook: 'edgx-2026' });
  const trade = (seed: number) =>
    host.submit(...tradingDay('2026-11-20', seed, 'edgx-2026', host.context.venue.engine.seq));
  const events = await trade(1);
  await endDay(host);
  await host.as('administrator')('sealing.seal', {});
  events.push(...(await trade(2)));
  const folder = exported('--journal', '--data-dir', host.dataDir);
  const report = jsonOf('report', '--data-dir', host.dataDir);
  expect(jsonOf('report', folder)).toEqual({ ...report, dayInProgress: null });
  await expectSqlToGive(folder, report, (member) => jsonOf('report', '--data-dir', host.dataDir, '--member', member));

  const shares = (type: string) => events.reduce((sum, event) => sum + (event.type === type ? event.qty : 0), 0);
  expect(jsonOf('summary', folder)).toMatchObject({ volume: shares('trade') - shares('broken'), brokenTrades: 6 });
  expect(runCli('audit', folder).status).toBe(0);
  expect(
    runCli('export', '--data-dir', host.dataDir, '--from', '2027-01-01', '--output', `${folder}2`).stderr,
  ).toContain('no command');

  const desk = host.as('desk');
  const id = await desk('investigation.openFiles', {
    files: [host.context.files.admit(join(folder, 'manifest.json'))],
    rulebook: 'edgx-2026',
  });
  expect((await settled(desk)).summary.trades).toBe(events.filter(({ type }) => type === 'trade').length - 6);
  const bookmark = { id, incident: { title: 'A call' }, label: 'Here', spot: { seq: 1 } };
  await expect(desk('investigation.bookmark', bookmark)).rejects.toThrow('this is an export');
}, 120_000);

async function readings(path: string) {
  const input = await openFiles([path]);
  return { records: (await Array.fromAsync(input.batches())).flat(), mode: input.mode, counts: input.counts() };
}

test('an export gives back the very records of a session file, a FIX log and market data', async () => {
  const venue = await startVenue();
  const [acme, retl] = [await venue.member('ACME'), await venue.member('RETL')];
  await acme.tell('D', buy('A', '10.01', '9416=T|25025=0.02'));
  await retl.tell('D', sell('R', '10.00', '9416=P'));
  const log = venue.context.files.pathOf(await venue.admin('gateways.exportLog', { contents: 'messages' }));
  const lobster = join(scratchFolder(), 'ABC_2026-11-20_34200000_57600000_message_1.csv');
  writeFileSync(lobster, '34200.000000001,1,7,100,100100,1\n34201.5,4,7,40,100100,1\n34202,3,7,60,100100,1\n');
  const [first, second] = [tradingDay('2026-11-20', 1, 'byx-2025'), tradingDay('2026-11-19', 2, 'byx-2025')];
  const session = sessionFile([{ type: 'rmo', member: 'EARLY', status: 'approved' }, ...first, ...second]);

  for (const path of [log, lobster, session]) {
    const expected = await readings(path);
    const folder = exported(path);
    expect(await readings(folder)).toEqual(expected);
    expect(jsonOf('summary', folder)).toEqual(jsonOf('summary', path));
    if (path !== session) continue;
    expect(expected.records.some(({ kind }) => kind === 'gap')).toBe(true);
    for (const [command, ...options] of [
      ['replay', '--format', 'jsonl'],
      ['explain', '--order', 'p2'],
      ['book', '--symbol', 'AAAA'],
    ]) {
      expect(runCli(command, folder, ...options)).toEqual(runCli(command, path, ...options));
    }
  }
}, 120_000);

test('a damaged, partial or foreign export is refused, and a failed one leaves nothing', async () => {
  const session = sessionFile(tradingDay('2026-11-20', 1, 'byx-2025').slice(0, 500));
  const whole = exported(session);
  const flip = (path: string) =>
    writeFileSync(
      path,
      readFileSync(path).map((byte, at) => (at === 99 ? byte ^ 1 : byte)),
    );
  const cases: [(files: string[]) => void, RegExp][] = [
    [([commands]) => flip(commands), /commands.*00001\.parquet is damaged/],
    [([, events]) => writeFileSync(events, readFileSync(events).subarray(0, 999)), /events.*parquet is damaged/],
    [(files) => rmSync(dirname(files[4]), { recursive: true }), /trades.*parquet is missing/],
    [([commands]) => copyFileSync(commands, join(dirname(commands), 'theirs.parquet')), /theirs\.parquet is no part/],
    [([, , manifest]) => rmSync(manifest), /manifest\.json is missing/],
    [([, , manifest]) => writeFileSync(manifest, '{"name":"theirs"}'), /is not the manifest of an export/],
    [([, , manifest]) => writeFileSync(manifest, '{"format":"rpi-console export","version":2}'), /newer RPI Console/],
    [(files) => flip(files[3]), /00001\.json is damaged/],
  ];
  for (const [damage, refusal] of cases) {
    const folder = scratchFolder();
    cpSync(whole, folder, { recursive: true });
    damage(filesUnder(folder));
    await expect(openFiles([folder])).rejects.toThrow(refusal);
  }
  await expect(openFiles([filesUnder(whole)[0]])).rejects.toThrow(/Parquet.*folder/);

  expect(runCli('export', session, '--output', whole)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already exists'),
  });
  writeFileSync(session, '{"type":"nonsense"}\n', { flag: 'a' });
  const output = join(scratchFolder(), 'study');
  expect(runCli('export', session, '--output', output)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('line 501'),
  });
  expect([existsSync(output), readdirSync(dirname(output))]).toEqual([false, []]);
}, 60_000);
