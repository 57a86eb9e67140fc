import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { IN_FOLDER } from '../../app/store/layout.ts';
import { recover } from '../../app/venue/recovery.ts';
import { makeSnapshot } from '../../app/venue/snapshot-job.ts';
import { MIN_SNAPSHOT_INTERVAL } from '../../app/venue/snapshot-scheduler.ts';
import { startHost } from '../support/host.ts';
import { commandAt } from './load.ts';

async function running(options = {}) {
  const host = await startHost(options);
  const { db, journal, venue } = host.context;
  return {
    ...host,
    file: join(host.dataDir, IN_FOLDER.snapshot),
    play: (count: number) =>
      venue.submitAll(
        Array.from({ length: count }, (_, at) => commandAt(venue.engine.seq + at + 1)),
        'test',
      ),
    snapshotAt: (seq: number) => makeSnapshot({ path: db.name, day: venue.day, seq }),
    /** Checks that a restart now would give the live engine, and returns the command that it would start from. */
    restartsFrom() {
      const { engine, startedFrom, divergesAt } = recover(db, journal, venue.day);
      expect([engine.snapshot(), divergesAt]).toEqual([venue.engine.snapshot(), undefined]);
      return startedFrom.seq;
    },
  };
}

test('a worker makes the snapshot while trading goes on, and the live engine is never asked for one', async () => {
  const { context, play, file, restartsFrom } = await running();
  const asked = vi.spyOn(context.venue.engine, 'snapshot');
  await play(MIN_SNAPSHOT_INTERVAL + 500);
  await play(300);
  await expect.poll(() => existsSync(file), { timeout: 60_000 }).toBe(true);
  expect(asked).not.toHaveBeenCalled();
  expect(restartsFrom()).toBe(MIN_SNAPSHOT_INTERVAL + 500);
});

test('a restart takes the later of the file and the snapshot made at the last stop', async () => {
  const first = await running();
  await first.play(200);
  first.snapshotAt(100);
  const earlier = readFileSync(first.file);
  await first.close();
  expect(existsSync(first.file)).toBe(false);

  const { play, file, snapshotAt, restartsFrom } = await running({ dataDir: first.dataDir });
  writeFileSync(file, earlier);
  await play(200);
  expect(restartsFrom()).toBe(200);
  snapshotAt(300);
  expect(restartsFrom()).toBe(300);
});

test('a kill while a snapshot is being written leaves the one before, and the next replaces it', async () => {
  const { play, file, snapshotAt, restartsFrom } = await running();
  await play(300);
  snapshotAt(100);
  writeFileSync(`${file}.partial`, readFileSync(file).subarray(0, 50));
  expect(restartsFrom()).toBe(100);
  snapshotAt(200);
  expect([restartsFrom(), existsSync(`${file}.partial`)]).toEqual([200, false]);
});

test.each([
  ['is empty', () => ''],
  ['is cut short', (bytes) => bytes.subarray(0, -20)],
  ['has a changed byte', (bytes) => bytes.map((byte, at) => (at === 200 ? byte ^ 1 : byte))],
  ['is of another version', (bytes) => gzipSync(String(gunzipSync(bytes)).replace(/"version":\d+/, '"version":999'))],
])('a snapshot file that %s is passed over', async (_, damage) => {
  const { play, file, snapshotAt, restartsFrom } = await running();
  await play(300);
  snapshotAt(200);
  writeFileSync(file, damage(readFileSync(file)));
  expect(restartsFrom()).toBe(0);
});

test("a snapshot file of another folder, or from past the journal's end, is passed over", async () => {
  const other = await running({ time: '2026-11-20T11:00:00-05:00' });
  await other.play(300);
  other.snapshotAt(200);
  const { play, file, restartsFrom } = await running();
  cpSync(other.file, file);
  await play(100);
  expect(restartsFrom()).toBe(0);
  await play(200);
  expect(restartsFrom()).toBe(0);
});
