import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openedFileSets } from '../../../../app/features/investigation/host/investigations.ts';
import { startHost } from '../../../support/host.ts';
import { bid, offer, quote, STEP_UP, sessionText, settled } from '../support.ts';

const toSeq = (seq: number) => ({ kind: 'seq', seq });

test('a file opens for its operator alone, and leaves the live book as it was', async () => {
  const host = await startHost();
  const call = host.as('read-only');
  const id = await call('investigation.openFiles', {
    files: [await host.upload('day.jsonl.gz', gzipSync(sessionText(STEP_UP)))],
  });
  expect(await settled(call)).toMatchObject({
    id,
    title: 'day.jsonl.gz',
    summary: { steps: 5, trades: 1, members: ['A', 'B', 'RETL'] },
  });
  expect(await call('investigation.seek', { id, target: toSeq(4) })).toMatchObject({
    symbol: 'ABC',
    rli: 'buy',
    tape: [],
  });
  expect((await call('investigation.whatIf', { id, against: 'byx-2018' })).differing).toBe(2);
  expect([host.context.venue.engine.seq, host.context.journal.days()]).toEqual([0, []]);
  expect(openedFileSets(host.context)).toMatchObject([{ id, rulebook: 'byx-2025' }]);

  await expect(host.as('desk')('investigation.why', { id, seq: 5 })).rejects.toThrow('closed');
  await call('investigation.close');
  expect([await call('investigation.current'), openedFileSets(host.context)]).toEqual([null, []]);
});

test('an ambiguous file names its line and the hint that settles it', async () => {
  const host = await startHost();
  const call = host.as('desk');
  const files = [await host.upload('q.csv', 'type,time,symbol,bid,ask\nquote,01/02/2026 10:00:00,ABC,10.00,10.05\n')];
  await call('investigation.openFiles', { files });
  expect((await settled(call)).failure).toMatch(/^q\.csv, line 2: .*--date-order/);
  await call('investigation.openFiles', { files, hints: { dateOrder: 'dmy' } });
  expect((await settled(call)).summary.firstTime).toMatch(/^2026-02-01/);
});

test('closing cancels an opening', async () => {
  const host = await startHost();
  const call = host.as('desk');
  const id = await call('investigation.openFiles', {
    files: [await host.upload('long.jsonl', sessionText([quote()]).repeat(100_000))],
  });
  await expect(call('investigation.seek', { id, target: toSeq(1) })).rejects.toThrow('still being opened');
  await call('investigation.close');
  expect(await call('investigation.current')).toBeNull();
});

test('today’s journal opens while it grows, and the live tape has the same Why', async () => {
  const host = await startHost();
  const call = host.as('desk');
  const dayId = host.context.venue.day.id;
  await host.submit(...STEP_UP.slice(0, 4));
  const id = await call('investigation.openDay', { dayId });
  expect((await settled(call)).summary.steps).toBe(4);
  expect((await call('investigation.liveWhy', { dayId, seq: 4, order: 'a' })).life.state).toBe('open');

  await host.submit(STEP_UP[4]);
  expect(await call('investigation.openDay', { dayId })).toBe(id);
  expect((await settled(call)).summary).toMatchObject({ steps: 5, audit: { tradesCompared: 1, findings: 0 } });
  const why = await call('investigation.why', { id, seq: 5, order: 'a' });
  expect(why.answer[0].text).toContain('did not get the fill');
  expect(await call('investigation.liveWhy', { dayId, seq: 5, order: 'a' })).toEqual(why);
  await expect(call('investigation.liveWhy', { dayId, seq: 6 })).rejects.toThrow('end at step 5');
});

test('a journal’s recorded events are the history, and what the audit holds against the rules', async () => {
  const host = await startHost();
  const call = host.as('desk');
  await host.submit(quote(), bid('a', '10.01'), bid('b', '10.01'), offer('s', '10.01'));
  // As an earlier engine with a fault in its time priority would have written it.
  host.context.db.exec(
    `DROP TRIGGER journal_no_update; UPDATE journal SET events = replace(events, '"maker":"a"', '"maker":"b"')`,
  );
  const id = await call('investigation.openDay', { dayId: host.context.venue.day.id });
  await settled(call);
  expect(await call('investigation.findings', { id, offset: 0, limit: 9 })).toMatchObject([
    { seq: 4, kind: 'wrong-counterparty' },
  ]);
  expect(await call('investigation.seek', { id, target: toSeq(4) })).toMatchObject({
    tape: [{ maker: 'b' }],
    bids: [{ order: 'a' }],
  });
  const why = await call('investigation.why', { id, seq: 4, order: 'a' });
  expect([why.answer[0].text, why.forMember]).toEqual([
    expect.stringMatching(/^By the rules, though not by the record/),
    undefined,
  ]);
});

test('an example opens under its own rulebook, at its last command', async () => {
  const call = (await startHost()).as('read-only');
  const examples = await call('investigation.examples');
  expect(examples).toHaveLength(55);
  await call(
    'investigation.openExample',
    examples.find(({ rulebook }) => rulebook === 'edgx-2026'),
  );
  const { start, summary } = await settled(call);
  expect([summary.rulebook, start.seq]).toEqual(['edgx-2026', summary.steps]);
});

test('a long day is indexed as it runs, before anyone asks why', async () => {
  const host = await startHost();
  const scratch = join(host.dataDir, 'console.tmp');
  const scratchFiles = () =>
    (existsSync(scratch) ? readdirSync(scratch, { recursive: true }) : []).filter((name) =>
      name.endsWith('timeline.db'),
    );
  await host.submit(...Array.from({ length: 25_000 }, () => quote()));
  await expect.poll(scratchFiles, { timeout: 60_000 }).toHaveLength(1);
  await host.submit(...STEP_UP);
  const why = await host.as('desk')('investigation.liveWhy', {
    dayId: host.context.venue.day.id,
    seq: 25_005,
    order: 'a',
  });
  expect([why.answer[0].text, scratchFiles().length]).toEqual([expect.stringContaining('did not get the fill'), 1]);
});
