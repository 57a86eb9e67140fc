import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readDatabase } from '../../app/store/database.ts';
import { walBacklog } from '../../app/store/wal.ts';
import { KEPT_WAL_BYTES } from '../../app/store/wal-checkpointer.ts';
import { startHost } from '../support/host.ts';

const MEGABYTE = 2 ** 20;

async function writer() {
  const { db, venue, audit } = (await startHost()).context;
  const record = { actor: 'desk', action: 'test.large', subject: 'test', detail: { text: 'x'.repeat(MEGABYTE) } };
  async function write(megabytes: number) {
    for (let written = 0; written < megabytes; written++) await venue.transact(() => audit.record(record));
  }
  return { db, venue, write };
}

test('the write-ahead log starts over under steady writing', async () => {
  const { db, write } = await writer();
  const pagesInLog = () => db.pragma('wal_checkpoint(NOOP)')[0].log;
  await write(8);
  const before = pagesInLog();
  await expect.poll(() => write(1).then(pagesInLog), { timeout: 30_000, interval: 200 }).toBeLessThan(before);
});

test('the backlog that a long reader leaves is copied outside any commit', async () => {
  const { db, venue, write } = await writer();
  const reader = readDatabase(db.name);
  reader.exec('BEGIN').prepare('SELECT 1 FROM audit_trail').get();
  await write(12);
  reader.close();
  await write(1);
  expect(walBacklog(db)).toBeGreaterThan(3_000);
  await expect.poll(() => venue.transact(() => undefined).then(() => walBacklog(db)), { timeout: 30_000 }).toBe(0);
});

test('a log that a long reader made large is cut back, though the venue is idle', async () => {
  const { db, write } = await writer();
  const walBytes = () => statSync(`${db.name}-wal`).size;
  const reader = readDatabase(db.name);
  reader.exec('BEGIN').prepare('SELECT 1 FROM audit_trail').get();
  await write(40);
  expect(walBytes()).toBeGreaterThan(40 * MEGABYTE);
  reader.close();
  await expect.poll(walBytes, { timeout: 30_000 }).toBe(KEPT_WAL_BYTES);
});
