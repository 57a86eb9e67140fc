// These queries run on the thread that matches, so none may take longer as the years of records grow.
import Database from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../app/store/database.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEveryRecord } from './every-record.ts';

const GROWS_WITH_TRADING = [
  'journal',
  'port_messages',
  'spent_cl_ord_ids',
  'finished_orders',
  'port_fills',
  'market_index',
];
/** Hashed while nothing trades. They read one day's ids, and the replies that members have yet to ask for. */
const AT_START_AND_STOP = [
  'SELECT * FROM spent_cl_ord_ids',
  'SELECT * FROM finished_orders',
  'SELECT * FROM port_fills',
  'SELECT id, owed FROM port_messages WHERE owed',
];

function planOf(db, sql: string): string[] {
  const named = Object.fromEntries([...sql.matchAll(/@(\w+)/g)].map(([, name]) => [name, 1]));
  const steps = db.prepare(`EXPLAIN QUERY PLAN ${sql}`).all(...(sql.match(/\?/g) ?? []), named);
  return steps.map(({ detail }) => detail);
}

test('trading, a restart and the turn of the day scan no table that grows with trading', async () => {
  const prepare = vi.spyOn(Database.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  const dataDir = await writeEveryRecord();
  const host = await startHost({ dataDir, time: '2026-11-20T11:00:00-05:00' });
  host.setTime('2026-11-23T09:30:00-05:00');
  await host.submit({ type: 'quote', symbol: 'ABC', bid: '10.00', ask: '10.05' });
  await host.close();

  const { calls, contexts } = prepare.mock;
  const queries = new Set(calls.filter((_, call) => contexts[call].name.endsWith('console.db')).map(([sql]) => sql));
  const db = openDatabase(dataDir);
  onTestFinished(() => void db.close());
  const steps = [...queries].flatMap((sql) => planOf(db, sql).map((step) => ({ sql, step })));
  for (const table of GROWS_WITH_TRADING) {
    expect(
      steps.filter(({ step }) => step.startsWith(`SEARCH ${table} `)),
      table,
    ).not.toEqual([]);
    const scans = steps.filter(({ sql, step }) => step.startsWith(`SCAN ${table}`) && !AT_START_AND_STOP.includes(sql));
    expect(scans).toEqual([]);
  }
});

test("removing a port does not scan the other ports' messages", () => {
  const db = openDatabase(scratchFolder());
  onTestFinished(() => void db.close());
  const steps = planOf(db, 'DELETE FROM ports WHERE id = ?').filter((step) => step.includes('port_messages'));
  expect(steps).toEqual([expect.stringMatching(/^SEARCH/)]);
});
