import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { systemClock } from '../../app/runtime/time/clock.ts';
import { restore } from '../../app/store/backup.ts';
import { databasePath } from '../../app/store/database.ts';
import { provingMigrations } from '../../app/store/upgrade.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';
import { faultsOf, tamper } from './tampering.ts';

const CAPTURE = 'captures/pitch-2026-11-19-1.pcap';

async function upgradedRelease() {
  const [backup, dataDir] = [join(scratchFolder(), 'backup.db'), scratchFolder()];
  writeFileSync(backup, gunzipSync(readFileSync(packagePath('test', 'fixtures', 'format-8.db.gz'))));
  restore(backup, dataDir, false, 'now');
  mkdirSync(join(dataDir, 'captures'));
  writeFileSync(join(dataDir, CAPTURE), 'datagrams');
  const before = verifyDatabase(databasePath(dataDir));
  const { context, close } = await startHost({ dataDir, time: '2026-11-20T11:00:00-05:00' });
  const [first] = context.audit.about('records');
  await close();
  return { dataDir, before, first };
}

test("a released folder's records are sealed as they stand, and its old head still verifies", async () => {
  const { dataDir, before, first } = await upgradedRelease();
  expect(before).toMatchObject({ faults: [], anchor: null });
  expect(first).toMatchObject({ seq: before.head.seq + 1, action: 'records.sealed-as-found' });
  expect(faultsOf(dataDir, before.head.hash)).toEqual([]);

  tamper(dataDir, "UPDATE journal SET source = 'x' WHERE seq = 2; UPDATE port_messages SET note = 'x' WHERE id = 1")
    .exec("UPDATE findings SET result = 'satisfactory'")
    .close();
  appendFileSync(join(dataDir, CAPTURE), '!');
  expect(faultsOf(dataDir, before.head.hash)).toEqual([
    'Command 2 in the journal of 2026-11-20 has been altered.',
    'Message 1 in the port messages of 2026-11-20 has been altered.',
    'Record 1 of findings (ACME) has been altered.',
    `The file ${CAPTURE} has been altered.`,
  ]);
});

test('a later migration may add, change and drop columns, and launders nothing', async () => {
  const { dataDir } = await upgradedRelease();
  const { head } = verifyDatabase(databasePath(dataDir));
  tamper(dataDir, "UPDATE findings SET result = 'satisfactory'; UPDATE port_sessions SET next_in = 1").close();
  const db = new Database(databasePath(dataDir));
  db.transaction(provingMigrations(db, systemClock))(() =>
    db.exec(`
      ALTER TABLE members ADD COLUMN lei TEXT NOT NULL DEFAULT '';
      UPDATE members SET name = upper(name);
      ALTER TABLE findings DROP COLUMN examiner;
      ALTER TABLE journal ADD COLUMN port INTEGER;
      ALTER TABLE port_sessions ADD COLUMN idle INTEGER NOT NULL DEFAULT 0;
      CREATE TABLE firms (crd TEXT PRIMARY KEY) STRICT;
      INSERT INTO firms SELECT DISTINCT crd FROM members;`),
  );
  db.close();
  // This migration is in no file, so the schema's own check objects to it.
  const faults = () => faultsOf(dataDir, head.hash).filter((fault) => !fault.startsWith('The table '));
  const altered = [
    'Record 1 of findings (ACME) has been altered, before the console next wrote it.',
    expect.stringMatching(/^Found at the start .* Record 1 of port_sessions has been altered/),
  ];
  expect(faults()).toEqual(altered);
  tamper(dataDir, "UPDATE members SET lei = 'x'; DELETE FROM firms; UPDATE journal SET port = 1 WHERE seq = 1").close();
  expect(faults().join('\n')).toMatch(/Command 1 in the journal.*of members .* altered.*of firms has been removed/s);
});
