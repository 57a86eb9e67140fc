import { appendFileSync, existsSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { verifyDatabase } from '../../../../app/main/records/verify-folder.ts';
import { backUp, restore } from '../../../../app/store/backup.ts';
import { databasePath } from '../../../../app/store/database.ts';
import { sha256 } from '../../../../app/store/sha256.ts';
import { textOf } from '../../../formats/pdf/read.ts';
import { startHost } from '../../../support/host.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { recordedText, STEP_UP, settled } from '../support.ts';

const TEXT = recordedText(STEP_UP);
const BOOKMARK = {
  incident: { title: 'Żółć <b>called</b>' },
  label: 'The fill',
  note: 'Rang at noon.',
  spot: { seq: 5, symbol: 'ABC', order: 'a' },
};

async function withFileOpen() {
  const host = await startHost();
  const call = host.as('desk');
  const path = join(scratchFolder(), 'día 1.jsonl');
  writeFileSync(path, TEXT);
  const id = await call('investigation.openFiles', { files: [host.context.files.admit(path)] });
  await settled(call);
  return { host, call, id, path };
}

async function openElsewhere(bytes: Uint8Array) {
  const other = await startHost();
  const call = other.as('read-only');
  await call('investigation.openFiles', { files: [await other.upload('proof.zip', bytes)] });
  return { call, view: await settled(call) };
}

test('every change to an incident is in the audit trail, and needs a working role', async () => {
  const { host, call, id } = await withFileOpen();
  await expect(host.as('read-only')('investigation.bookmark', { id, ...BOOKMARK })).rejects.toThrow('role');
  await expect(call('investigation.bookmark', { id, ...BOOKMARK, note: ' ' })).rejects.toThrow('Give the note.');
  const incident = await call('investigation.bookmark', { id, ...BOOKMARK });
  const details = { incident, title: 'Answered', owner: 'reviewer', state: 'closed' };
  await expect(call('investigation.updateIncident', { ...details, owner: 'nobody' })).rejects.toThrow('no operator');
  await call('investigation.removeBookmark', { incident, bookmark: 1 });
  await call('investigation.updateIncident', details);
  await expect(call('investigation.addNote', { incident, text: 'More' })).rejects.toThrow('is closed');

  expect(await call('investigation.incidents')).toMatchObject([
    { title: 'Answered', owner: 'reviewer', state: 'closed', isOnShow: true },
  ]);
  const trail = host.context.audit.about('incident:1');
  expect(trail.map(({ action }) => action.slice(9))).toEqual([
    'opened',
    'bookmarked',
    'noted',
    'bookmark-removed',
    'changed',
  ]);
  expect(trail[0].detail).toContain(sha256(TEXT));
});

test('a bookmark reopens its moment after a restart, with the original file gone', async () => {
  const { host, call, id, path } = await withFileOpen();
  const incident = await call('investigation.bookmark', { id, ...BOOKMARK });
  await host.close();
  rmSync(path);

  const again = (await startHost({ dataDir: host.dataDir })).as('reviewer');
  const reopened = await again('investigation.openIncident', { incident });
  await settled(again);
  const [{ seq, order }] = (await again('investigation.incident', { incident })).bookmarks;
  expect((await again('investigation.why', { id: reopened, seq, order })).answer[0].text).toContain(
    'did not get the fill',
  );

  await again('investigation.close');
  const kept = join(host.dataDir, 'evidence', sha256(TEXT));
  appendFileSync(join(kept, readdirSync(kept)[0]), '\n');
  await again('investigation.openIncident', { incident });
  expect((await settled(again)).failure).toContain('missing or altered');
});

test('a file that changed after it was opened is not taken as evidence', async () => {
  const { call, id, path } = await withFileOpen();
  utimesSync(path, 0, 0);
  await expect(call('investigation.bookmark', { id, ...BOOKMARK })).rejects.toThrow('has changed or gone');
  expect(await call('investigation.incidents')).toEqual([]);
});

test('an archive opens elsewhere to the same result, and shows any tampering', async () => {
  const { host, call, id } = await withFileOpen();
  const incident = await call('investigation.bookmark', { id, ...BOOKMARK });
  const bytes = host.download(await call('investigation.exportIncident', { incident }));
  expect(host.context.audit.about('incident:1').at(-1).detail).toContain(sha256(bytes));

  const parts = unzipSync(bytes);
  const input = 'inputs/1/día 1.jsonl';
  expect(Object.keys(parts)).toEqual(['rpi-incident.json', 'report.pdf', 'findings.json', 'SHA256SUMS', input]);
  for (const line of strFromU8(parts.SHA256SUMS).trim().split('\n'))
    expect(sha256(parts[line.slice(66)])).toBe(line.slice(0, 64));
  const report = await textOf(parts['report.pdf'].slice());
  for (const text of ['Żółć <b>called</b>', 'did not get the fill', '11.24(g)(1)(A)', 'Rang at noon.', 'No divergence'])
    expect(report).toContain(text);

  const { call: there, view } = await openElsewhere(bytes);
  expect(view).toMatchObject({
    archived: { isReproduced: true, incident: { notes: [{ text: 'Rang at noon.' }] } },
    start: { seq: 5, order: 'a' },
  });
  const question = { seq: 5, order: 'a' };
  expect(await there('investigation.why', { id: view.id, ...question })).toEqual(
    await call('investigation.why', { id, ...question }),
  );

  const edited = (part: string, from: string, to: string) =>
    zipSync({ ...parts, [part]: strToU8(strFromU8(parts[part]).replace(from, to)) });
  expect((await openElsewhere(edited(input, '10.02', '10.03'))).view.failure).toMatch(/does not match its SHA-256/);
  expect(
    (await openElsewhere(edited('rpi-incident.json', '"byx-2025"', '"byx-2018"'))).view.archived.isReproduced,
  ).toBe(false);
  expect((await openElsewhere(edited('rpi-incident.json', '"format": 1', '"format": 2'))).view.failure).toMatch(
    /newer RPI Console/,
  );
  expect((await openElsewhere(bytes.subarray(0, 900))).view.failure).toMatch(/^proof\.zip: the archive is damaged/);
});

test('a journal day travels with its recorded events', async () => {
  const host = await startHost({ rulebook: 'edgx-2026' });
  const call = host.as('desk');
  await host.submit(...STEP_UP);
  const id = await call('investigation.openDay', { dayId: host.context.venue.day.id });
  await settled(call);
  const incident = await call('investigation.bookmark', { id, ...BOOKMARK });
  const { view } = await openElsewhere(host.download(await call('investigation.exportIncident', { incident })));
  expect(view).toMatchObject({
    archived: { isReproduced: true },
    summary: { rulebook: 'edgx-2026', steps: 5, audit: { tradesCompared: 1, findings: 0 } },
  });
});

async function backedUpIncident() {
  const { host, call, id } = await withFileOpen();
  const incident = await call('investigation.bookmark', { id, ...BOOKMARK });
  const backup = join(scratchFolder(), 'copy.db');
  backUp(databasePath(host.dataDir), backup);
  return { host, incident, backup };
}

test("a backup carries an incident's files, and verify misses them where they are gone", async () => {
  const { host, incident, backup } = await backedUpIncident();
  rmSync(join(host.dataDir, 'evidence'), { recursive: true });
  expect(verifyDatabase(databasePath(host.dataDir)).faults).toEqual([
    "An incident's copy of día 1.jsonl is missing or altered.",
  ]);
  expect(verifyDatabase(backup).faults).toEqual([]);

  const dataDir = scratchFolder();
  restore(backup, dataDir, false, 'now');
  expect(verifyDatabase(databasePath(dataDir)).faults).toEqual([]);
  const again = (await startHost({ dataDir })).as('reviewer');
  await again('investigation.openIncident', { incident });
  expect((await settled(again)).summary.steps).toBe(STEP_UP.length);
});

test("a restore over a folder mends an incident's altered file, and sets the altered one aside", async () => {
  const { host, backup } = await backedUpIncident();
  await host.close();
  appendFileSync(join(host.dataDir, 'evidence', sha256(TEXT), 'día 1.jsonl'), 'more');
  const aside = restore(backup, host.dataDir, true, 'now');
  expect([host.dataDir, aside].map((folder) => verifyDatabase(databasePath(folder)).faults.length)).toEqual([0, 1]);
});

test('a backup whose incident names a path is refused, and writes nothing', async () => {
  const { backup } = await backedUpIncident();
  new Database(backup)
    .exec("UPDATE incidents SET evidence = json_set(evidence, '$.inputs[0].name', '../../stray')")
    .close();
  const dataDir = scratchFolder();
  expect(() => restore(backup, dataDir, false, 'now')).toThrow('cannot be in a data folder');
  expect(['stray', 'console.db'].filter((name) => existsSync(join(dataDir, name)))).toEqual([]);
});

test("a database that was set aside restores with the incidents' files beside it", async () => {
  const { host, backup } = await backedUpIncident();
  await host.close();
  const aside = restore(backup, host.dataDir, true, 'now');
  const dataDir = scratchFolder();
  restore(databasePath(aside), dataDir, false, 'now');
  expect(readdirSync(join(dataDir, 'evidence', sha256(TEXT)))).toEqual(['día 1.jsonl']);
  expect(verifyDatabase(databasePath(dataDir)).faults).toEqual([]);
});
