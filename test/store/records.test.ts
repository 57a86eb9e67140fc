import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { chainHash, EMPTY_HEAD } from '../../app/store/audit-trail.ts';
import { backUp, restore } from '../../app/store/backup.ts';
import { databasePath } from '../../app/store/database.ts';
import { runCli } from '../support/cli.ts';
import { order } from '../support/commands.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';

async function withRecords() {
  const started = await startHost();
  const { venue, audit } = started.context;
  await started.submit(order('1', 'buy', '10.00'), order('2', 'buy', '9.99'));
  await venue.transact(() => {
    for (const subject of ['=1+1', 'lone \ud800', 'c', 'd'])
      audit.record({ actor: 'desk', action: 'test.done', subject });
  });
  return { ...started, head: audit.head(), path: databasePath(started.dataDir) };
}

function tamper(path: string) {
  const db = new Database(path);
  for (const table of ['audit_trail', 'journal'])
    db.exec(`DROP TRIGGER ${table}_no_update; DROP TRIGGER ${table}_no_delete`);
  return db;
}

test.each(['audit_trail', 'journal'])('%s takes no change and no removal', async (table) => {
  const { db } = (await withRecords()).context;
  expect(() => db.exec(`UPDATE ${table} SET seq = seq + 10`)).toThrow('append-only');
  expect(() => db.exec(`DELETE FROM ${table}`)).toThrow('append-only');
});

test('verify prints the head hash of a running console', async () => {
  const { dataDir, head } = await withRecords();
  expect(runCli('verify', '--data-dir', dataDir)).toEqual({
    status: 0,
    stdout: `Intact: 4 audit records and 2 commands.\nHead hash (record 4): ${head.hash}\n`,
    stderr: '',
  });
});

test.each([
  ["UPDATE audit_trail SET actor = 'cro' WHERE seq >= 2", 'Audit record 2 has been altered'],
  ['DELETE FROM audit_trail WHERE seq = 3', 'Audit record 3 has been removed'],
  ['DELETE FROM audit_trail WHERE seq = 4', 'Audit record 4 has been removed, with any after it'],
  ['DELETE FROM journal WHERE seq = 1', 'The journal of 2026-11-20 lacks 1 of its 2 commands'],
])('after "%s", verify names the fault and exits 1', async (sql, fault) => {
  const { dataDir, path } = await withRecords();
  tamper(path).exec(sql).close();
  expect(runCli('verify', '--data-dir', dataDir)).toMatchObject({ status: 1, stdout: expect.stringContaining(fault) });
});

test('a trail rewritten with fresh hashes is exposed by a head hash kept elsewhere', async () => {
  const { path, head } = await withRecords();
  expect(verifyDatabase(path, head.hash).faults).toEqual([]);
  const db = tamper(path).exec("UPDATE audit_trail SET actor = 'cro'");
  let hash = EMPTY_HEAD.hash;
  for (const record of db.prepare('SELECT * FROM audit_trail').all()) {
    hash = chainHash(hash, record);
    db.prepare('UPDATE audit_trail SET hash = ? WHERE seq = ?').run(hash, record.seq);
  }
  db.close();
  expect(verifyDatabase(path, head.hash).faults).toEqual([expect.stringContaining('kept hash is not in')]);
});

test('a head hash that was copied in part is refused, and not taken for tampering', async () => {
  const { as, dataDir, path, head } = await withRecords();
  const advice = 'A head hash is 64 characters';
  expect(runCli('verify', '--data-dir', dataDir, '--head', head.hash.slice(0, 8))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
  await expect(as('read-only')('records.verify', { keptHash: `${head.hash}.` })).rejects.toThrow(advice);
  const wrapped = `${head.hash.slice(0, 40)}\n${head.hash.slice(40).toUpperCase()} `;
  expect(verifyDatabase(path, wrapped).faults).toEqual([]);
});

test.each(['verify', 'restore'])('%s says that a folder is not a backup', (command) => {
  const folder = scratchFolder();
  expect(runCli(command, folder, '--data-dir', scratchFolder())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${folder} is a folder. Name a database file`),
  });
});

test("a running console's backup restores to the same book and trail", async () => {
  const { dataDir, context, head, submit } = await withRecords();
  const [file, restored] = [join(scratchFolder(), 'copy.db'), join(scratchFolder(), 'new')];
  const book = context.venue.engine.book('ABC');
  expect(runCli('backup', file, '--data-dir', dataDir).status).toBe(0);
  await submit(order('3', 'buy', '10.00'));
  expect(runCli('backup', file, '--data-dir', dataDir).stderr).toContain('already exists');

  expect(runCli('restore', file, '--data-dir', restored).stdout).toContain(head.hash);
  const copy = (await startHost({ dataDir: restored })).context;
  expect([copy.venue.engine.book('ABC'), copy.audit.head()]).toEqual([book, head]);
});

test('restore overwrites only when told to and never under a running console, and keeps what it replaces', async () => {
  const { dataDir, as, download, submit, close, path } = await withRecords();
  const file = join(scratchFolder(), 'copy.db');
  writeFileSync(file, download(await as('administrator')('records.backUp')));
  await submit(order('3', 'buy', '10.00'));
  expect(runCli('restore', file, '--data-dir', dataDir, '--overwrite').stderr).toContain('Another RPI Console');
  await close();

  const before = readFileSync(path);
  expect(runCli('restore', file, '--data-dir', dataDir)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--overwrite'),
  });
  expect(runCli('restore', file, '--data-dir', dataDir, '--overwrite').status).toBe(0);
  const aside = readdirSync(dataDir).find((name) => name.startsWith('replaced-'));
  expect(readFileSync(databasePath(join(dataDir, aside))).equals(before)).toBe(true);
  expect(verifyDatabase(path).commands).toBe(2);
});

test.each([['not a database at all, though long enough to be read as one'], ['']])('restore refuses %j', (content) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'bad.db'), content);
  expect(runCli('restore', join(folder, 'bad.db'), '--data-dir', folder).status).toBe(2);
  expect(existsSync(databasePath(folder))).toBe(false);
});

test("the trail's export keeps a formula as text", async () => {
  const { as, download } = await withRecords();
  const csv = download(await as('read-only')('records.exportCsv', { search: '=1+' })).toString();
  expect(csv.trim().split('\n')).toEqual([expect.any(String), expect.stringContaining("'=1+1")]);
});

test("a restore leaves a person's own folders in the data folder alone", async () => {
  const { path } = await withRecords();
  const dataDir = scratchFolder();
  const file = join(dataDir, 'restoring', 'copy.db');
  backUp(path, file);
  restore(file, dataDir, false, 'now');
  expect(readdirSync(dataDir).filter((name) => name.startsWith('restoring'))).toEqual(['restoring']);
  expect(existsSync(file)).toBe(true);
});
