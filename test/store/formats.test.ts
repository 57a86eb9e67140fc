// test/fixtures/ keeps a backup written in each released format. A fixture is never rewritten.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { backUp, restore } from '../../app/store/backup.ts';
import { databasePath } from '../../app/store/database.ts';
import { FORMAT_VERSION, formatVersionOf, MIGRATIONS, migrate } from '../../app/store/migrations.ts';
import { settled } from '../features/investigation/support.ts';
import { startMembership } from '../features/membership/support.ts';
import { scratchFolder } from '../support/scratch.ts';
import { CLERK, writeEveryRecord } from './every-record.ts';

const fixture = (name = '') => packagePath('test', 'fixtures', name);
const schemaOf = (db) =>
  db.prepare("SELECT name, sql FROM sqlite_schema WHERE tbl_name <> 'packed_evidence' ORDER BY name").all();

function migrated(...stops: number[]) {
  const db = new Database(':memory:');
  for (const version of stops) migrate(db, version);
  return db;
}

test('migrations are numbered from 1, with no gap', () => {
  expect(MIGRATIONS.map(({ version }) => version)).toEqual(MIGRATIONS.map((_, index) => index + 1));
});

test.each(MIGRATIONS)('an upgrade that stopped after $file resumes to the same schema', ({ version }) => {
  expect(formatVersionOf(migrated(version))).toBe(version);
  expect(schemaOf(migrated(version, FORMAT_VERSION))).toEqual(schemaOf(migrated(FORMAT_VERSION)));
});

test('a migration that fails leaves neither its tables nor its number', () => {
  const db = migrated(6).exec('CREATE TABLE incident_bookmarks (id)');
  const before = schemaOf(db);
  expect(() => migrate(db)).toThrow('already exists');
  expect([formatVersionOf(db), schemaOf(db)]).toEqual([6, before]);
});

test("today's format has a fixture, made from a folder with a row in every table", async () => {
  const backup = join(scratchFolder(), 'backup.db');
  backUp(databasePath(await writeEveryRecord()), backup);
  const db = new Database(backup);
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  expect(tables.filter((table) => !db.prepare(`SELECT 1 FROM ${table}`).get())).toEqual([]);
  db.close();

  const kept = fixture(`format-${FORMAT_VERSION}.db.gz`);
  if (existsSync(kept)) return;
  writeFileSync(kept, gzipSync(readFileSync(backup)));
  expect.unreachable(`${kept} was missing and has been written. Commit it.`);
});

describe.each(readdirSync(fixture()).filter((name) => name.startsWith('format-')))('%s', (name) => {
  function unpacked() {
    const backup = join(scratchFolder(), 'backup.db');
    writeFileSync(backup, gunzipSync(readFileSync(fixture(name))));
    return backup;
  }

  async function opened() {
    const dataDir = scratchFolder();
    restore(unpacked(), dataDir, false, 'now');
    return startMembership({ dataDir, time: '2026-11-20T11:00:00-05:00' });
  }

  test('has the schema that its migrations still give, so none was edited', () => {
    const db = new Database(unpacked());
    expect(schemaOf(db)).toEqual(schemaOf(migrated(formatVersionOf(db))));
    db.close();
  });

  test('verifies, and trades on from its book', async () => {
    const { context, submit } = await opened();
    expect(verifyDatabase(context.db.name).faults).toEqual([]);
    const sell = { type: 'order', id: 'next', member: 'ACME', symbol: 'ABC', side: 'sell', qty: 100, retail: 1 };
    expect((await submit(sell)).filter(({ type }) => type === 'trade')).toMatchObject([
      { maker: 'first', qty: 60, price: 100_010 },
      { maker: 'second', qty: 40, price: 100_010 },
    ]);
  });

  test("keeps its operators, its member's file and its port", async () => {
    const { host, as, reviewer, standing, noticeOf } = await opened();
    const { username, passphrase } = CLERK;
    expect(await host.call({ method: 'operators.signIn', input: { username, passphrase } })).toBeTruthy();
    expect(await standing()).toMatchObject({ status: 'approved' });
    expect(await noticeOf(2)).toContain('Notice of disqualification');
    expect(await reviewer('representations')).toMatchObject([{ state: 'overdue', dueOn: '2026-06-02' }]);
    expect((await as('desk')('gateways.overview')).ports[0]).toMatchObject({ name: 'LIQD-1', enabled: false });
  });

  test('keeps its report, its alert and its incident', async () => {
    const desk = (await opened()).as('desk');
    expect((await desk('reports.report', { by: 'day' })).totals).toContainEqual(['Price improvement', '$0.0400']);
    expect(await desk('surveillance.alerts', {})).toMatchObject([{ kind: 'representation', member: 'ACME' }]);
    const id = await desk('investigation.openIncident', { incident: 1 });
    await settled(desk);
    const [{ seq, order }] = (await desk('investigation.incident', { incident: 1 })).bookmarks;
    expect((await desk('investigation.why', { id, seq, order })).answer[0].text).toContain('did not get the fill');
  });
});
