import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { packagePath } from '../../app/runtime/paths.ts';
import { Journal } from '../../app/store/journal.ts';
import { recover } from '../../app/venue/recovery.ts';
import { scratchFolder } from '../support/scratch.ts';

test('trades journalled without a tradeId are read with one, and recovery reproduces them', () => {
  const path = join(scratchFolder(), 'backup.db');
  writeFileSync(path, gunzipSync(readFileSync(packagePath('test', 'fixtures', 'format-8.db.gz'))));
  const db = new Database(path).exec('DELETE FROM snapshots');
  expect(db.prepare("SELECT count(*) FROM journal WHERE events LIKE '%tradeId%'").pluck().get()).toBe(0);

  const journal = new Journal(db);
  const entries = journal.days().flatMap(({ id }) => [...journal.entries(id)]);
  const trades = entries.flatMap(({ events }) => events).filter(({ type }) => type === 'trade');
  expect(trades).toMatchObject([{ tradeId: `${trades[0].seq}-1` }]);
  for (const day of journal.days()) expect(recover(db, journal, day).divergesAt).toBeUndefined();
  db.close();
});
