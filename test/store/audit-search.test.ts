import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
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
  const search = context.audit.find('absent', 0, 1).then(() => 'search');
  expect(await Promise.race([search, submit(order('1', 'buy', '10.00')).then(() => 'order')])).toBe('order');
  await search;
});
