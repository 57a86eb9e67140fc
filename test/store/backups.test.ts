import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ANCHOR_INTERVAL_MS } from '../../app/main/records/feature.ts';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { backUp, restore } from '../../app/store/backup.ts';
import { databasePath } from '../../app/store/database.ts';
import { runCli } from '../support/cli.ts';
import { order } from '../support/commands.ts';
import { startHost } from '../support/host.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEveryRecord } from './every-record.ts';
import { faultsOf, stoppedCopies, tamper } from './tampering.ts';

const everyRecord = stoppedCopies(writeEveryRecord);
const CAPTURE = 'captures/pitch-2026-11-20-1.pcap';
const WAIT = { timeout: 30_000 };

const backupsIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.db'));
const sharedFiles = (folder: string) =>
  readdirSync(join(folder, 'files'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

/** A host whose minutes pass only when told to. */
async function startTicking() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const host = await startHost();
  const actions = async (action: string) => host.context.audit.find({ action }, 0, 99);
  return { ...host, actions, aMinute: () => vi.advanceTimersByTime(ANCHOR_INTERVAL_MS) };
}

test.each([false, true])('a backup holds the captures and the evidence (incremental: %s)', async (incremental) => {
  const [dataDir, backup, restored] = [await everyRecord(), join(scratchFolder(), 'a.db'), scratchFolder()];
  const { head } = verifyDatabase(databasePath(dataDir));
  backUp(databasePath(dataDir), backup, { incremental });
  expect(verifyDatabase(backup, head.hash).faults).toEqual([]);
  restore(backup, restored, false, 'now');
  expect(readFileSync(join(restored, CAPTURE))).toEqual(readFileSync(join(dataDir, CAPTURE)));
  await (await startHost({ dataDir: restored, time: '2026-11-20T11:00:00-05:00' })).close();
  expect(faultsOf(restored, head.hash)).toEqual([]);
});

test('an incremental backup copies only what its folder lacks, or holds spoiled', async () => {
  const [dataDir, folder] = [await everyRecord(), join(scratchFolder(), 'new')];
  expect(runCli('backup', folder, '--incremental', '--data-dir', dataDir)).toMatchObject({ status: 0, stderr: '' });
  const [spoiled, sound] = sharedFiles(folder);
  const { ino } = statSync(sound);
  appendFileSync(spoiled, 'x');
  const first = join(folder, backupsIn(folder)[0]);
  expect(verifyDatabase(first).faults).toHaveLength(1);
  backUp(databasePath(dataDir), join(folder, 'second.db'), { incremental: true });
  expect([statSync(sound).ino, verifyDatabase(first).faults, readdirSync(folder).length]).toEqual([ino, [], 3]);
});

test('a copy that does not verify is kept with a warning, and fails --strict', async () => {
  const [dataDir, folder] = [await everyRecord(), scratchFolder()];
  writeFileSync(join(dataDir, CAPTURE), 'x');
  const stderr = expect.stringContaining(`does not verify. The file ${CAPTURE}`);
  expect(runCli('backup', folder, '--data-dir', dataDir)).toMatchObject({ status: 0, stderr });
  expect(runCli('backup', folder, '--strict', '--data-dir', dataDir)).toMatchObject({ status: 1, stderr });
  expect(backupsIn(folder)).toHaveLength(2);
});

test("an operator's backup that does not verify raises an alarm", async () => {
  const { as, context, dataDir } = await startHost();
  const alarms = [];
  context.banners.onAlarm((_, text) => alarms.push(text));
  tamper(dataDir, "UPDATE operators SET name = 'x' WHERE username = 'desk'").close();
  expect((await as('administrator')('records.backUp')).size).toBeGreaterThan(0);
  expect(alarms).toEqual([expect.stringContaining('does not verify. Record "desk" of operators')]);
});

test('a scheduled backup runs once a day, raises an alarm while its disk is away, and then catches up', async () => {
  const { as, context, setTime, aMinute, dataDir, actions } = await startTicking();
  const [admin, folder] = [as('administrator'), join(scratchFolder(), 'disk')];
  const schedule = { enabled: true, folder, at: '20:30', incremental: true };
  await expect(admin('records.scheduleBackups', schedule)).rejects.toThrow('There is no folder');
  await expect(admin('records.scheduleBackups', { ...schedule, folder: dataDir })).rejects.toThrow('inside the data');
  await expect(as('desk')('records.scheduleBackups', schedule)).rejects.toThrow('Administrator role');
  mkdirSync(folder);
  await admin('records.scheduleBackups', schedule);
  const status = () => admin('records.backups');
  const until = (expected) =>
    vi.waitFor(async () => {
      aMinute();
      expect(await status()).toMatchObject(expected);
    }, WAIT);
  await until({ last: { time: expect.stringContaining('2026-11-20T10:00') } });

  renameSync(folder, `${folder}-away`);
  setTime('2026-11-20T20:31:00-05:00');
  await until({ failure: expect.stringContaining('There is no folder') });
  expect(context.banners.list()).toContainEqual(expect.objectContaining({ key: 'backup', tone: 'danger' }));

  renameSync(`${folder}-away`, folder);
  setTime('2026-11-20T21:32:00-05:00');
  await until({ failure: null, last: { time: expect.stringContaining('2026-11-20T21:32') } });
  expect(context.banners.list().map(({ key }) => key)).not.toContain('backup');
  expect([backupsIn(folder).length, (await actions('backup.failed')).length]).toEqual([2, 1]);
  expect(verifyDatabase((await status()).last.file).faults).toEqual([]);
}, 90_000);

test("a minute's anchor takes in the growing capture, which a kill and a start then carry on", async () => {
  const { as, submit, aMinute, actions, dataDir } = await startTicking();
  await as('administrator')('gateways.setFeed', { sends: false, captures: true });
  await submit(order('1', 'buy', '10.00'));
  aMinute();
  await vi.waitFor(async () => expect(await actions('records.anchored')).toHaveLength(1), WAIT);
  await submit(order('2', 'buy', '10.01'));
  expect(faultsOf(dataDir)).toEqual([]);

  const [sound, altered] = [scratchFolder(), scratchFolder()];
  for (const killed of [sound, altered]) cpSync(dataDir, killed, { recursive: true });
  writeFileSync(join(altered, CAPTURE), readFileSync(join(altered, CAPTURE)).fill(7, 30, 31));
  for (const killed of [sound, altered]) await (await startHost({ dataDir: killed })).close();
  expect([faultsOf(sound), faultsOf(altered)]).toEqual([[], [`The file ${CAPTURE} has been altered.`]]);
  appendFileSync(join(sound, CAPTURE), 'x');
  expect(faultsOf(sound)).toHaveLength(1);
});
