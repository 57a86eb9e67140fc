import { randomBytes } from 'node:crypto';
import { truncateSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { checkDocuments } from '../../../app/features/membership/documents/check.ts';
import { CHUNK_BYTES, Staging } from '../../../app/features/membership/documents/chunks.ts';
import { MAX_DOCUMENT_BYTES } from '../../../app/features/membership/records/vocabulary.ts';
import { sha256 } from '../../../app/store/sha256.ts';
import { textOf } from '../../formats/pdf/read.ts';
import { ACME, startMembership } from './support.ts';

const chunkCount = ({ db }) => db.prepare('SELECT count(*) FROM document_chunks').pluck().get();

test('a large document is stored over many commits, and comes back whole', async () => {
  const { reviewer, apply, upload, download, context, history } = await startMembership();
  const bytes = randomBytes(10 * CHUNK_BYTES + 1);
  const id = await apply();
  const counts = [];
  context.venue.onCommit(() => counts.push(chunkCount(context)));
  await reviewer('attach', { id, kind: 'supporting', files: [await upload('Отчёт.bin', bytes)] });
  expect(new Set(counts).size).toBe(11);

  const saved = await reviewer('document', { id: 1 });
  expect([saved.name, sha256(download(saved))]).toEqual(['Отчёт.bin', sha256(bytes)]);
  expect(JSON.parse(history().at(-1).detail)).toMatchObject({
    name: 'Отчёт.bin',
    size: bytes.length,
    sha256: sha256(bytes),
  });
});

test('an empty or oversized file is refused, and a refused step keeps no bytes and can be tried again', async () => {
  const { reviewer, apply, upload, papers, context } = await startMembership();
  const id = await apply();
  const attach = (files, to = id) => reviewer('attach', { id: to, kind: 'form', files });
  const huge = await context.files.create('huge.pdf', (path) => {
    writeFileSync(path, '');
    truncateSync(path, MAX_DOCUMENT_BYTES + 1);
  });
  const files = await papers();
  await expect(attach([...files, huge])).rejects.toThrow('huge.pdf is larger than the limit of 100 MB');
  await expect(attach([...files, { ...(await upload('empty.pdf', '')), size: 5 }])).rejects.toThrow(
    'empty.pdf is empty',
  );
  await expect(attach(files, 99)).rejects.toThrow('There is no application 99.');
  expect(chunkCount(context)).toBe(0);
  await attach(files);
  expect(chunkCount(context)).toBe(1);
});

test('bytes that a crash left unfiled are swept at the next start', async () => {
  const { context, apply, complete, close, dataDir } = await startMembership();
  await complete(await apply());
  await new Staging(context.db, context.venue).store('half.pdf', [randomBytes(9), randomBytes(9)]);
  await close();
  expect(chunkCount((await startMembership({ dataDir })).context)).toBe(4);
});

test('the check names a document that was altered, even with its hash, or removed', async () => {
  const { reviewer, approved, context } = await startMembership();
  const { db } = context;
  await approved();
  expect(checkDocuments(db)).toEqual([]);
  for (const sql of ['DELETE FROM documents', 'DELETE FROM document_chunks', "UPDATE decisions SET reasons = ''"]) {
    expect(() => db.exec(sql)).toThrow('is kept as it was');
  }

  db.exec('DROP TRIGGER document_chunks_no_update; DROP TRIGGER documents_no_update; DROP TRIGGER documents_no_delete');
  db.exec(
    "UPDATE document_chunks SET bytes = x'78' WHERE content IN (SELECT content FROM documents WHERE id IN (1, 5))",
  );
  db.exec(`UPDATE documents SET sha256 = '${sha256('x')}' WHERE id = 5; DELETE FROM documents WHERE id = 2`);
  expect(checkDocuments(db)).toEqual([
    'Document 1 of ACME (paper.txt) has been altered since it was filed.',
    'Document 5 of ACME (BYX-ACME-1 Notice of approval.pdf) has been altered since it was filed.',
    'Document 2 (paper.txt) has been removed.',
  ]);
  await expect(reviewer('document', { id: 1 })).rejects.toThrow('no longer matches');
  await expect(reviewer('exportFile', { mpid: 'ACME' })).rejects.toThrow('no longer matches');
});

test('a notice keeps the name that the member had when it was issued', async () => {
  const { reviewer, approved, noticeOf } = await startMembership();
  const name = '=1+1 <img src=x> Łódź Ωμέγα Ценные';
  await reviewer('updateMember', { ...ACME, name });
  const decision = await approved();
  await reviewer('updateMember', ACME);
  expect(await noticeOf(decision)).toContain(`Member ${name} MPID`);
});

test("a member's whole file is one archive, with the hash of every part", async () => {
  const { by, disapproved, appeal, seat, rule, download, history } = await startMembership();
  await rule(await seat(await appeal(await disapproved())), 'overturned');
  const { SHA256SUMS, ...parts } = unzipSync(download(await by('read-only')('exportFile', { mpid: 'ACME' })));
  const read = (bytes) => Buffer.from(bytes).toString();

  expect(Object.keys(parts)).toEqual([
    'summary.pdf',
    'file.json',
    'history.csv',
    ...[1, 2, 3, 4].map((id) => `documents/${id} paper.txt`),
    'documents/5 BYX-ACME-1 Notice of disapproval.pdf',
    'documents/6 BYX-ACME-2 Notice of RPI Panel decision.pdf',
  ]);
  expect(read(SHA256SUMS)).toBe(
    Object.entries(parts)
      .map(([name, bytes]) => `${sha256(bytes)}  ${name}\n`)
      .join(''),
  );
  expect(JSON.parse(read(parts['file.json'])).history).toEqual(history());
  expect(read(parts['history.csv']).trim().split('\n')).toHaveLength(history().length + 1);
  expect(await textOf(parts['summary.pdf'])).toMatch(
    /BYX approved since 2026-11-20.*Demo COO panel officers designated/,
  );
});
