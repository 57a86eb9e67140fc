import { mkdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { verifyDatabase } from '../../../app/main/records/verify-folder.ts';
import { packagePath } from '../../../app/runtime/paths.ts';
import { backUp, restore } from '../../../app/store/backup.ts';
import { databasePath } from '../../../app/store/database.ts';
import { Journal } from '../../../app/store/journal.ts';
import { drainWal } from '../../../app/store/wal.ts';
import { KEPT_WAL_BYTES } from '../../../app/store/wal-checkpointer.ts';
import { runCli } from '../../support/cli.ts';
import { startHost } from '../../support/host.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { buy, sell } from '../gateways/fix/client.ts';
import { PATIENTLY, startVenue } from '../gateways/venue.ts';
import { settled } from '../investigation/support.ts';
import { busyDay, endDay, filesUnder, rowCount } from './support.ts';

const entriesOf = (db, dayId: number) => JSON.stringify([...new Journal(db).entries(dayId)]);

async function endedDay(commands = 2_000) {
  const host = await startHost();
  await host.submit(...busyDay(commands));
  const dayId = await endDay(host);
  return { ...host, dayId, db: host.context.db, admin: host.as('administrator') };
}

test('every screen and command reads a sealed day as it read the journal', async () => {
  const venue = await startVenue();
  const { admin, context, dataDir } = venue;
  const [acme, retl] = [await venue.member('ACME'), await venue.member('RETL')];
  await acme.tell('D', buy('Ord-7', '10.01', '9416=T|25025=0.02'));
  await acme.tell('0', '58=Ørsted');
  await venue.submit(...busyDay(2_000));
  await retl.tell('D', sell('R1', '10.00', '9416=P'));
  for (const { port } of [acme, retl]) await admin('gateways.disconnect', { id: port.id });
  const dayId = await endDay(venue);
  const desk = venue.as('desk');
  const trade = context.journal
    .page(dayId, 0, 10_000)
    .findLast(({ events }) => events.some(({ type }) => type === 'trade'));
  const opened = await desk('investigation.openDay', { dayId });
  await settled(desk);
  const bookmark = { id: opened, incident: { title: 'A call' }, label: 'The fill', spot: { seq: trade.seq } };
  const incident = await desk('investigation.bookmark', bookmark);

  async function readings() {
    await desk('investigation.close');
    const id = await desk('investigation.openDay', { dayId });
    const { summary } = await settled(desk);
    const messages = await admin('gateways.messages', { dayId, heartbeats: true });
    const archive = unzipSync(venue.download(await desk('investigation.exportIncident', { incident })));
    const search = (more) => admin('gateways.messages', { dayId, ...more });
    const { commandsRead: _, reportId: __, ...report } = await desk('reports.report', { filter: { to: '2026-11-20' } });
    const { faults, commands } = verifyDatabase(context.db.name);
    return {
      entries: entriesOf(context.db, dayId),
      days: await desk('investigation.days'),
      summary,
      why: await desk('investigation.why', { id, seq: trade.seq }),
      liveWhy: await desk('investigation.liveWhy', { dayId, seq: trade.seq }),
      whatIf: await desk('investigation.whatIf', { id, against: 'byx-2018' }),
      report,
      // A copy of the folder has no summaries yet, so this reads the day itself.
      reported: runCli('report', '--data-dir', restored(dataDir), '--format', 'json').stdout,
      archived: Object.entries(archive).flatMap(([name, bytes]) =>
        name.endsWith('.jsonl') ? [[name, Buffer.from(bytes).toString()]] : [],
      ),
      pastDays: await admin('gateways.pastDays'),
      messages,
      found: [
        await search({ search: 'ORD-7 |150=2|' }),
        await search({ search: 'ØRSTED', heartbeats: true }),
        await search({ search: 'ørsted', heartbeats: true }),
        await search({ port: retl.port.id, offset: 1, limit: 2 }),
      ],
      message: await admin('gateways.message', { id: messages[5].id }),
      log: venue.download(await admin('gateways.exportLog', { dayId })).toString('latin1'),
      faults,
      commands,
    };
  }

  const before = await readings();
  expect([before.faults, before.found.map(({ length }) => length), before.archived.length > 0]).toEqual([
    [],
    [1, 1, 0, 2],
    true,
  ]);
  expect(JSON.parse(before.reported).sharesExecuted).toBeGreaterThan(0);
  const { head } = verifyDatabase(context.db.name);
  expect(await admin('sealing.seal', {})).toEqual({ days: 1 });
  expect(rowCount(context.db, 'journal', dayId)).toBe(0);
  expect(rowCount(context.db, 'port_messages', dayId)).toBeLessThan(before.messages.length);
  for (const [name, reading] of Object.entries(await readings())) expect.soft(reading, name).toEqual(before[name]);
  expect(verifyDatabase(context.db.name, head.hash).faults).toEqual([]);
}, 120_000);

function restored(dataDir: string) {
  const [backup, copy] = [join(scratchFolder(), 'backup.db'), scratchFolder()];
  backUp(databasePath(dataDir), backup);
  expect(verifyDatabase(backup).faults).toEqual([]);
  restore(backup, copy, false, '');
  return copy;
}

test('nothing is sealed until an administrator asks, and then each day is as it ends', async () => {
  const { admin, as, db, dayId, context, ...host } = await endedDay(500);
  expect(await admin('sealing.days')).toMatchObject([{ id: dayId, state: 'in-database', commands: 503 }]);
  await expect(as('desk')('sealing.seal', {})).rejects.toThrow(/role/i);
  await expect(admin('sealing.seal', { dayIds: [context.venue.day.id] })).rejects.toThrow('2026-11-23 has not ended');
  expect(() => db.exec('DELETE FROM journal')).toThrow('append-only');

  await admin('sealing.setAutomatic', { isAutomatic: true });
  await expect.poll(() => rowCount(db, 'journal', dayId), PATIENTLY).toBe(0);
  const next = await endDay({ context, ...host }, '2026-11-24T10:00:00-05:00');
  await expect.poll(() => rowCount(db, 'journal', next), PATIENTLY).toBe(0);
  expect(await admin('sealing.days')).toMatchObject([{ state: 'sealed' }, { state: 'sealed', commands: 503 }]);
  expect(context.audit.about(`day:${dayId}`).map(({ action }) => action)).toContain('day.sealed');
});

test('a day that does not read back exactly is left in the database', async () => {
  const { admin, db, dayId, dataDir } = await endedDay(500);
  db.exec(`DROP TRIGGER journal_no_update; UPDATE journal SET command = command || ' ' WHERE seq = 321`);
  await expect(admin('sealing.seal', {})).rejects.toThrow('Row 321 of its journal table did not read back');
  expect([rowCount(db, 'journal', dayId), filesUnder(join(dataDir, 'sealed'))]).toEqual([503, []]);
});

test('what a member can still ask for is resent after sealing, and leaves once it cannot', async () => {
  const venue = await startVenue();
  const { admin, context } = venue;
  const acme = await venue.member('ACME', { cancelOnDisconnect: false });
  await acme.tell('D', buy('A', '10.01'));
  await admin('gateways.disconnect', { id: acme.port.id });
  await venue.submit({ type: 'order', id: 's', member: 'SELL', symbol: 'XYZ', side: 'sell', qty: 100, price: '10.01' });
  const dayId = await endDay(venue);
  const lastId = context.db.prepare('SELECT max(id) FROM port_messages').pluck().get();
  await admin('sealing.seal', {});

  const again = venue.connect(acme.port, (await venue.portView(acme.port)).nextIn);
  await again.logOn();
  const resent = await again.tell('2', '7=1|16=0');
  expect(resent.filter((message) => message[35] === '8').map((message) => message[150])).toEqual(['0', '2']);
  expect((await admin('gateways.messages', { heartbeats: true })).at(-1).id).toBeGreaterThan(lastId);

  await admin('gateways.disconnect', { id: acme.port.id });
  await expect.poll(async () => (await venue.portView(acme.port)).state, PATIENTLY).not.toBe('logged-on');
  await admin('gateways.resetSequence', { id: acme.port.id });
  await admin('sealing.seal', {});
  expect(rowCount(context.db, 'port_messages', dayId)).toBe(0);
  expect(verifyDatabase(context.db.name).faults).toEqual([]);
});

test('a sealed day moves to another disk and back, and a missing or changed file is an error', async () => {
  const { admin, db, dayId, dataDir } = await endedDay();
  const entries = entriesOf(db, dayId);
  const [disk, home] = [scratchFolder(), join(dataDir, 'sealed')];
  const move = (place) => admin('sealing.move', { dayIds: [dayId], place });
  await expect(move(disk)).rejects.toThrow('Seal it first');
  await admin('sealing.seal', {});
  await expect(move(join(disk, 'unmounted'))).rejects.toThrow('There is no folder');
  await expect(move('archive')).rejects.toThrow('whole path');
  await expect(move(home)).rejects.toThrow('is in the data folder');

  await move(disk);
  expect([filesUnder(home), filesUnder(disk).length, entriesOf(db, dayId)]).toEqual([[], 2, entries]);
  // The same folder under another name: the one copy must not be taken for the old one.
  const link = join(scratchFolder(), 'link');
  symlinkSync(disk, link, 'junction');
  await move(link);
  await move(disk);
  expect(await admin('sealing.days')).toMatchObject([{ state: 'sealed', place: disk }]);
  const copy = restored(dataDir);
  expect(filesUnder(join(copy, 'sealed'))).toHaveLength(2);

  renameSync(join(disk, 'sealed'), join(disk, 'away'));
  expect(await admin('sealing.days')).toMatchObject([{ state: 'missing', place: disk }]);
  const missing = /2026-11-20 is sealed, and its file .* is missing\. Connect the disk/;
  await expect(move(null)).rejects.toThrow(missing);
  rmSync(join(dataDir, 'derived'), { recursive: true, force: true });
  expect(runCli('report', '--data-dir', dataDir)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(missing),
  });
  expect(verifyDatabase(db.name).faults.join()).toContain('is missing');
  renameSync(join(disk, 'away'), join(disk, 'sealed'));

  const [file] = filesUnder(disk);
  const bytes = readFileSync(file);
  writeFileSync(
    file,
    bytes.map((byte, at) => (at === 500 ? byte ^ 1 : byte)),
  );
  expect(() => entriesOf(db, dayId)).toThrow('is damaged or has been changed');
  await expect(move(null)).rejects.toThrow('is damaged or has been changed');
  expect(verifyDatabase(db.name).faults.join()).toContain('commands/00001.parquet');
  writeFileSync(file, bytes);

  await move(null);
  expect([filesUnder(disk), entriesOf(db, dayId), verifyDatabase(db.name).faults]).toEqual([[], entries, []]);
}, 60_000);

test('a move does not write over another folder’s day', async () => {
  const [{ admin, dayId, dataDir }, disk] = [await endedDay(300), scratchFolder()];
  await admin('sealing.seal', {});
  const taken = join(disk, 'sealed', `2026-11-20-${dayId}`, 'commands');
  mkdirSync(taken, { recursive: true });
  writeFileSync(join(taken, '00001.parquet'), 'theirs');
  await expect(admin('sealing.move', { dayIds: [dayId], place: disk })).rejects.toThrow('is another file');
  expect(filesUnder(join(dataDir, 'sealed'))).toHaveLength(2);
});

const sizeOf = (dataDir: string, ending = '') => statSync(databasePath(dataDir) + ending).size;

test('the database and its log shrink while the console runs', async () => {
  const { admin, dataDir } = await endedDay(40_000);
  await expect.poll(() => drainWal(databasePath(dataDir)), PATIENTLY).toBe(true);
  const before = sizeOf(dataDir);
  await admin('sealing.seal', {});
  await expect.poll(() => sizeOf(dataDir), PATIENTLY).toBeLessThan(before / 10);
  await expect.poll(() => sizeOf(dataDir, '-wal'), PATIENTLY).toBeLessThanOrEqual(KEPT_WAL_BYTES);
}, 90_000);

test('a database of version 1.0 is sealed whole, and shrinks when the console next stops', async () => {
  const [backup, dataDir] = [join(scratchFolder(), 'backup.db'), scratchFolder()];
  writeFileSync(backup, gunzipSync(readFileSync(packagePath('test', 'fixtures', 'format-8.db.gz'))));
  restore(backup, dataDir, false, '');
  const host = await startHost({ dataDir, time: '2027-01-04T10:00:00-05:00' });
  const { db, journal } = host.context;
  await host.submit(...busyDay(15_000));
  await endDay(host, '2027-01-05T10:00:00-05:00');
  const ended = journal.days().filter((day) => day.ended);
  const entries = ended.map(({ id }) => entriesOf(db, id));
  expect(await host.as('administrator')('sealing.status')).toMatchObject({ isAutomatic: false, shrinksAtStop: true });
  await host.as('administrator')('sealing.seal', {});
  expect(ended.map(({ id }) => entriesOf(db, id))).toEqual(entries);
  const before = db.pragma('page_count', { simple: true }) * db.pragma('page_size', { simple: true });
  await host.close();
  expect(sizeOf(dataDir)).toBeLessThan(before / 4);
  expect(verifyDatabase(databasePath(dataDir)).faults).toEqual([]);
  const again = await startHost({ dataDir, time: '2027-01-05T11:00:00-05:00' });
  expect(await again.as('administrator')('sealing.status')).toMatchObject({ shrinksAtStop: false });
}, 60_000);
