import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { databasePath } from '../../app/store/database.ts';
import { sha256 } from '../../app/store/sha256.ts';
import { order, quote } from '../support/commands.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';

async function stoppedFolder(alteration = '') {
  const { submit, close, dataDir, context } = await startHost();
  await submit(quote('10.00', '10.05'), order('1', 'buy', '10.01'), order('2', 'buy', '10.04', { peg: 'midpoint' }));
  const book = context.venue.engine.book('ABC');
  await close();
  const path = databasePath(dataDir);
  new Database(path).exec(`DROP TRIGGER journal_no_update; DROP TRIGGER journal_no_delete; ${alteration}`).close();
  return { dataDir, path, book };
}

const snapshotOf = (state: string) => `UPDATE snapshots SET state = '${state}', sha256 = '${sha256(state)}'`;

test.each([
  ['its snapshot', ''],
  ['the journal alone', 'DELETE FROM snapshots'],
  ['the journal, when the snapshot is damaged', "UPDATE snapshots SET state = replace(state, '100', '900')"],
  ['the journal, when the snapshot is not JSON', snapshotOf('{')],
  ['the journal, when the snapshot is of another version', snapshotOf('{"version":999,"seq":3}')],
  ['the journal, when the snapshot lacks its parts', snapshotOf('{"version":1,"seq":3}')],
])('a restart restores the day from %s', async (_, alteration) => {
  const { dataDir, book } = await stoppedFolder(alteration);
  const { context } = await startHost({ dataDir });
  expect(context.venue.engine.book('ABC')).toEqual(book);
  expect(context.banners.list()).toEqual([]);
});

test('recorded events that the engine no longer gives are kept, and the desk is told', async () => {
  const { dataDir } = await stoppedFolder("DELETE FROM snapshots; UPDATE journal SET events = '[]' WHERE seq = 2");
  const { context } = await startHost({ dataDir });
  expect(context.banners.list()).toMatchObject([{ text: expect.stringContaining('from command 2') }]);
  expect(context.journal.page(1, 1, 1)[0].events).toEqual([]);
});

test.each([
  ['a newer version', 'PRAGMA user_version = 999', /newer RPI Console \(format 999\)/],
  ['another program', 'PRAGMA application_id = 7', /another program's database/],
  ['a gap in its journal', 'DELETE FROM snapshots; DELETE FROM journal WHERE seq = 2', /lacks command 2/],
  ['a journal that stops short of its snapshot', 'DELETE FROM journal WHERE seq = 3', /lacks command 3/],
  ['a garbled command', "DELETE FROM snapshots; UPDATE journal SET command = '{' WHERE seq = 1", /cannot be read/],
])('a database from or with %s is refused and left as it is', async (_, alteration, message) => {
  const { dataDir, path } = await stoppedFolder(alteration);
  const before = readFileSync(path);
  await expect(startHost({ dataDir })).rejects.toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.each([0, 100, 4096])('a database damaged at byte %i is refused and left as it is', async (offset) => {
  const { dataDir, path } = await stoppedFolder();
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.alloc(20_000, 0xee), 0, 20_000, offset);
  closeSync(file);
  const before = readFileSync(path);
  await expect(startHost({ dataDir })).rejects.toThrow(/is damaged.*restore/);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a second instance is refused, the first goes on, and the folder is free once it stops', async () => {
  const first = await startHost();
  await expect(startHost({ dataDir: first.dataDir })).rejects.toThrow(/Another RPI Console is using/);
  await first.submit(order('1', 'buy', '10.00'));
  await first.close();
  expect((await startHost({ dataDir: first.dataDir })).context.venue.engine.order('1')).toBeDefined();
});

test('a folder is real or demo for life', async () => {
  const [live, demo] = [await startHost(), await startHost({ mode: 'demo' })];
  await Promise.all([live.close(), demo.close()]);
  await expect(startHost({ dataDir: live.dataDir, mode: 'demo' })).rejects.toThrow(/holds real data/);
  await expect(startHost({ dataDir: demo.dataDir })).rejects.toThrow(/holds the demo market/);
});

test('a data folder that is a file is named as the cause', async () => {
  const dataDir = `${scratchFolder()}/file`;
  writeFileSync(dataDir, '');
  await expect(startHost({ dataDir })).rejects.toThrow(`${dataDir} cannot be opened for writing`);
});
