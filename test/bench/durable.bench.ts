// The plain stream through the whole host with 1,000 commands in flight, beside bare inserts of the very rows that it
// wrote: the same table, WAL at full sync, 1,000 rows a transaction, their text ready beforehand. A gateway hands the
// host all that one read of its socket brought, so the host is measured at 50 commands a call and at one.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openHost } from '../../app/main/host/host.ts';
import { openDatabase } from '../../app/store/database.ts';
import { type Finding, median, quick } from './measure.ts';
import { toCommand, workload } from './workload.ts';

const COUNT = quick ? 20_000 : 300_000;
const BATCH = 1_000;
const TARGET = 0.5;

async function throughHost(dataDir: string, commands, aCall: number) {
  const host = await openHost({ dataDir, mode: 'live' });
  const { venue, db } = host.context;
  const start = performance.now();
  for (let at = 0; at < COUNT; at += BATCH) {
    const calls = [];
    for (let from = at; from < at + BATCH; from += aCall) {
      calls.push(venue.submitAll(commands.slice(from, from + aCall), 'bench'));
    }
    await Promise.all(calls);
  }
  const ms = performance.now() - start;
  const rows = db.prepare('SELECT * FROM journal').raw().all();
  await host.close();
  return { ms, rows };
}

function bareInserts(dataDir: string, rows) {
  const db = openDatabase(dataDir);
  const insert = db.prepare('INSERT INTO journal VALUES (?, ?, ?, ?, ?)');
  const commit = db.transaction((batch) => {
    for (const row of batch) insert.run(...row);
  });
  const start = performance.now();
  for (let at = 0; at < rows.length; at += BATCH) commit(rows.slice(at, at + BATCH));
  const ms = performance.now() - start;
  db.close();
  return ms;
}

export default async function (): Promise<Finding[]> {
  const commands = Array.from(workload(COUNT), toCommand);
  const times = { fifty: [], one: [], bare: [] };
  for (let round = 0; round < (quick ? 1 : 5); round++) {
    const folder = mkdtempSync(join(tmpdir(), 'rpi-bench-'));
    times.fifty.push((await throughHost(join(folder, 'fifty'), commands, 50)).ms);
    const { ms, rows } = await throughHost(join(folder, 'one'), commands, 1);
    times.one.push(ms);
    times.bare.push(bareInserts(folder, rows));
    rmSync(folder, { recursive: true });
  }
  const bare = median(times.bare);
  const rate = (ms: number) => `${Math.round(COUNT / ms)},000 a second`;
  const finding = (how: string, host: number): Finding => ({
    work: `Durable commands through the host, ${how}`,
    measured: `host ${rate(host)}; bare inserts ${rate(bare)}`,
    result: `${(bare / host).toFixed(2)} of the bare rate`,
    target: `${TARGET} or better`,
    met: bare / host >= TARGET,
  });
  return [finding('50 a call', median(times.fifty)), finding('one a call', median(times.one))];
}
