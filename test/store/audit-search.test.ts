import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { worded } from '../../app/main/records/sentences.ts';
import { sha256 } from '../../app/store/sha256.ts';
import { order } from '../support/commands.ts';
import { startHost } from '../support/host.ts';

const SEQS = Array.from({ length: 1_234 }, (_, at) => at + 1);
const actorOf = (seq: number) => (seq % 3 === 0 ? 'Third' : 'other');
const THIRDS = SEQS.filter((seq) => actorOf(seq) === 'Third');

async function withTrail() {
  const host = await startHost();
  const { venue, audit } = host.context;
  await venue.transact(() => {
    for (const seq of SEQS) audit.record({ actor: actorOf(seq), action: 'test.made', subject: 'test' });
  });
  return host;
}

test('pages of a search join up, newest first', async () => {
  const reader = (await withTrail()).as('read-only');
  for (const [search, seqs] of Object.entries({ '': SEQS, third: THIRDS, absent: [] })) {
    for (const offset of [0, 83, 250, 400, 1_200, 5_000]) {
      const found = await reader('records.find', { search, offset, limit: 300 });
      expect(found.map(({ seq }) => seq)).toEqual(seqs.toReversed().slice(offset, offset + 300));
    }
  }
});

test('an export has one header, then every match, oldest first', async () => {
  const { as, download } = await withTrail();
  const firstColumn = async (search: string) =>
    parse(download(await as('read-only')('records.exportCsv', { search }))).map(([seq]) => seq);
  expect(await firstColumn('third')).toEqual(['seq', ...THIRDS.map(String)]);
  expect(await firstColumn('absent')).toEqual(['seq']);
});

test('an order sent during a search is acknowledged before the search ends', async () => {
  const { context, submit } = await withTrail();
  const search = context.audit.find({ search: 'absent' }, 0, 1).then(() => 'search');
  expect(await Promise.race([search, submit(order('1', 'buy', '10.00')).then(() => 'order')])).toBe('order');
  await search;
});

test('the trail is filtered by day, operator and action, and exported as filtered', async () => {
  const { as, context, setTime, download, submit } = await startHost();
  const record = (actor: string, action: string) =>
    context.venue.transact(() => context.audit.record({ actor, action, subject: 'port:A' }));
  await record('desk', 'port.enabled');
  await submit(order('1', 'buy', '10.00'), { type: 'close' });
  setTime('2026-11-21T23:30:00-05:00');
  await record('desk', 'port.disabled');
  await record('cro', 'port.disabled');
  const reader = as('read-only');
  const found = async (filter) =>
    (await reader('records.find', { search: '', offset: 0, limit: 9, ...filter })).map(({ sentence }) => sentence);
  expect(await found({ day: '2026-11-20', actor: 'desk' })).toEqual(['desk enabled port A.']);
  expect(await found({ day: '2026-11-21', actor: 'desk' })).toEqual(['desk disabled port A.']);
  expect(await found({ action: 'port.disabled' })).toEqual(['cro disabled port A.', 'desk disabled port A.']);
  expect(await found({})).toContain('The console anchored the records at the close.');
  expect((await found({ hidesAnchors: true })).join()).not.toContain('anchored');
  expect(await reader('records.choices')).toMatchObject({
    actors: ['cro', 'desk', 'system'],
    actions: expect.arrayContaining([['port.disabled', 'Port disabled']]),
  });
  const csv = parse(download(await reader('records.exportCsv', { search: '', actor: 'cro' })), { columns: true });
  expect(csv).toMatchObject([{ actor: 'cro', sentence: 'cro disabled port A.' }]);
});

test.each([
  ['application.approved', 'member:ACME', '{"application":3}', 'ann approved application 3 for member ACME.'],
  ['document.set-aside', 'member:ACME', '{"document":2}', 'ann set aside document 2 for member ACME.'],
  ['port.sequence-reset', 'port:A:1', '{}', 'ann reset the sequence of port A:1.'],
  ['panel.chair-named', 'member:ACME', '{}', 'ann named the panel chair for member ACME.'],
  ['trade.broken', 'trade:7-1', '{}', 'ann broke trade 7-1.'],
  ['backup.made', 'folder', '{}', 'ann made a backup.'],
  ['rmo-list.imported', 'venue:BYX', '{}', 'ann imported an RMO list for venue BYX.'],
  ['feed.changed', 'feed', '{}', 'ann changed the feed.'],
  ['engine.fault', 'day:4', '{}', 'ann recorded “engine fault” for day 4.'],
  ['constructor', '', 'not JSON', 'ann recorded “constructor”.'],
])('%s reads as a sentence with no wording of its own', (action, subject, detail, sentence) => {
  expect(worded({ seq: 1, time: '', hash: '', actor: 'ann', action, subject, detail }).sentence).toBe(sentence);
});

test('an upheld ruling is not worded as an upheld appeal', () => {
  const record = {
    actor: 'cro',
    action: 'appeal.upheld',
    subject: 'member:ACME',
    detail: '{"mpid":"ACME","stayed":false}',
  };
  expect(worded(record)).toMatchObject({
    sentence: 'cro recorded that the Panel upheld the decision that member ACME appealed.',
    particulars: [['Stayed', 'no']],
  });
});

test("any feature's download is recorded, with who asked for what and the file's hash", async () => {
  const { as, context, download } = await startHost();
  const file = await as('read-only')('records.exportCsv', { search: 'x' });
  await as('desk')('reports.export', { by: 'day', format: 'csv' });
  const records = await context.audit.find({ action: 'file.exported' }, 0, 9);
  expect(records.map((record) => worded(record).sentence)).toEqual([
    'desk downloaded rpi-report-2026-11-20.csv.',
    'read-only downloaded audit-trail-2026-11-20.csv.',
  ]);
  expect(JSON.parse(records[1].detail)).toEqual({
    method: 'records.exportCsv',
    asked: { search: 'x' },
    bytes: file.size,
    sha256: sha256(download(file)),
  });
});
