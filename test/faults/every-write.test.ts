// Short operations, with a fault at each of their writes in turn.
import { appendFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { makeVerifiedBackup } from '../../app/main/records/verified-backup.ts';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { Refusal } from '../../app/runtime/refusal.ts';
import { backUp, restore } from '../../app/store/backup.ts';
import { databasePath, openDatabase } from '../../app/store/database.ts';
import { claimFolder, longestStopSetting } from '../../app/venue/folder-mode.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';
import { interceptWrites, type Write } from './writes.ts';

afterEach(() => interceptWrites(undefined));

const failure = () => Object.assign(new Error('Simulated'), { code: 'EIO' });

/** Runs `work` on a disk that fails for good after `count` writes of these kinds. Gives what it threw. */
function failingAfter(count: number, kinds: Write['kind'][], work: () => unknown) {
  interceptWrites((write) => {
    if (count < 0 || (kinds.includes(write.kind) && count-- === 0)) throw failure();
    return write.run();
  });
  try {
    work();
  } catch (error) {
    return error;
  } finally {
    interceptWrites(undefined);
  }
}

async function stoppedFolder() {
  const { dataDir, close } = await startHost();
  await close();
  return dataDir;
}

test('a restore that is cut short says why, lets no console start on half of it, and can be run again', async () => {
  const dataDir = await stoppedFolder();
  const backup = join(scratchFolder(), 'backup.db');
  backUp(databasePath(dataDir), backup);
  const { head } = verifyDatabase(backup);
  let refusals = 0;
  for (let count = 0; ; count++) {
    const error = failingAfter(count, ['rename', 'removal'], () => restore(backup, dataDir, true, `cut-${count}`));
    if (!error) break;
    expect(error).toBeInstanceOf(Refusal);
    if (!existsSync(databasePath(dataDir))) {
      expect(() => openDatabase(dataDir)).toThrow('was cut short');
      refusals++;
    }
    restore(backup, dataDir, true, `again-${count}`);
    openDatabase(dataDir).close();
    expect(verifyDatabase(databasePath(dataDir), head.hash).faults).toEqual([]);
    expect(readdirSync(dataDir).filter((name) => name.startsWith('restor'))).toEqual([]);
  }
  expect(refusals).toBeGreaterThan(0);
});

test('a backup on a failing disk says why, and is whole or absent', async () => {
  const source = databasePath(await stoppedFolder());
  for (let count = 0; ; count++) {
    const target = join(scratchFolder(), 'backup.db');
    const error = failingAfter(count, ['file', 'rename'], () => backUp(source, target, { incremental: true }));
    if (existsSync(target)) expect(verifyDatabase(target).faults).toEqual([]);
    if (!error) return expect(count).toBeGreaterThan(2);
    expect(error).toBeInstanceOf(Refusal);
  }
});

test('a backup stands though its working folder cannot be removed', async () => {
  const request = { path: databasePath(await stoppedFolder()), target: join(scratchFolder(), 'backup.db') };
  interceptWrites((write) => {
    if (write.kind === 'removal') throw failure();
    return write.run();
  });
  expect((await makeVerifiedBackup(request)).faults).toEqual([]);
});

test('a stop is clean though its temporary files cannot be removed', async () => {
  const { close } = await startHost();
  interceptWrites((write) => {
    if (write.kind === 'removal') throw failure();
    return write.run();
  });
  await expect(close()).resolves.toBeUndefined();
});

test('a capture that cannot be synced at the stop is not called altered, and is taken in whole later', async () => {
  const { as, close, dataDir } = await startHost();
  await as('administrator')('gateways.setFeed', { sends: false, captures: true });
  interceptWrites((write) => {
    if (write.name === 'fsyncSync') throw failure();
    return write.run();
  });
  await close();
  interceptWrites(undefined);
  expect(verifyDatabase(databasePath(dataDir)).faults).toEqual([]);

  await (await startHost({ dataDir })).close();
  appendFileSync(join(dataDir, 'captures', readdirSync(join(dataDir, 'captures'))[0]), 'more');
  expect(verifyDatabase(databasePath(dataDir)).faults).toEqual([expect.stringContaining('has been altered')]);
});

test("a first start that is cut short still gets a new folder's limit on a stop", () => {
  const dataDir = scratchFolder();
  let settings = 0;
  interceptWrites((write) => {
    if (write.name.includes('INTO settings') && ++settings === 2) throw failure();
    return write.run();
  });
  expect(() => claimFolder(dataDir, 'live')).toThrow('Simulated');
  const { db } = claimFolder(dataDir, 'live');
  expect(longestStopSetting(db).get()).toBe(10);
  db.close();
});
