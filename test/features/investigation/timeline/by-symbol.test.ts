import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { audit } from '../../../../app/features/investigation/audit/audit.ts';
import { whatIf } from '../../../../app/features/investigation/compare/what-if.ts';
import { explain } from '../../../../app/features/investigation/explain/explain.ts';
import { timelineQueries } from '../../../../app/features/investigation/host/timeline-queries.ts';
import { openScratchDb } from '../../../../app/features/investigation/input/scratch-db.ts';
import { SymbolTimelines } from '../../../../app/features/investigation/timeline/by-symbol.ts';
import { findTime, findTimeIn } from '../../../../app/features/investigation/timeline/find.ts';
import { momentAt } from '../../../../app/features/investigation/timeline/moment.ts';
import { Timeline } from '../../../../app/features/investigation/timeline/timeline.ts';
import { openFiles } from '../../../../app/formats/open.ts';
import { filesSource } from '../../../../app/replay/files-source.ts';
import { symbolName, venueDay } from '../../../bench/venue-day.ts';
import { seeded } from '../../../bench/workload.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { sessionText } from '../support.ts';

const SYMBOLS = 40;

/** A venue's day with all that crosses symbols: reused ids, unknown orders, RMO changes, late times and a close. */
function tangledDay(seed: number, count: number) {
  const random = seeded(seed);
  const commands = [];
  for (const command of venueDay(count, SYMBOLS, seed)) {
    const [draw, earlier] = [random(), commands[Math.floor(random() * commands.length)]];
    if (!earlier || commands.length < 100) commands.push(command);
    else if (draw < 0.004 && command.type === 'order' && earlier.id) commands.push({ ...command, id: earlier.id });
    else if (draw < 0.006) commands.push({ ...command, time: earlier.time });
    else if (draw > 0.999) commands.push({ type: 'cancel', id: 'never-entered' });
    else if (draw > 0.997)
      commands.push({ type: 'rmo', member: 'RET1', status: draw > 0.998 ? 'approved' : 'withdrawn' });
    else if (draw > 0.95 && earlier.id) commands.push({ type: 'replace', id: earlier.id, qty: 150 });
    else commands.push(command);
  }
  return [...commands, { type: 'close' }];
}

async function sourceOf(commands) {
  const path = join(scratchFolder(), 'day.jsonl');
  writeFileSync(path, sessionText(commands));
  return { ...filesSource(await openFiles([path]), 'byx-2025'), isWorthSplitting: async () => true };
}

async function wholeTimeline(source) {
  const whole = await Timeline.open(source);
  onTestFinished(() => whole[Symbol.dispose]());
  return whole;
}

test.each([1, 2])('one symbol gives the answers of the whole day (seed %i)', async (seed) => {
  const commands = tangledDay(seed, 12_000);
  const source = await sourceOf(commands);
  const whole = await wholeTimeline(source);
  using parts = new SymbolTimelines(source);
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const orders = commands.filter(({ type }) => type === 'order');
  const trades = whole.tape.between(0, commands.length, undefined, 10_000);
  const questions = Array.from({ length: 8 }, () => {
    const [seq, trade, order] = [1 + Math.floor(random() * commands.length), pick(trades), pick(orders)];
    return [
      { seq: trade.seq, order: trade.maker },
      { seq: trade.seq, member: order.member },
      { seq, order: order.id, symbol: order.symbol },
      { seq, member: order.member },
    ];
  }).flat();

  let split = 0;
  for (const question of questions) {
    const part = await parts.about(question);
    if (!part) continue;
    if (part.totals.symbols.size < SYMBOLS / 2) split++;
    expect(explain(part, question)).toEqual(explain(whole, question));
  }
  expect(split).toBeGreaterThan(questions.length / 2);
  expect(await parts.about({ seq: commands.length })).toBeUndefined();

  for (const { symbol, member, time } of Array.from({ length: 6 }, () => pick(orders))) {
    const [part, clock] = [await parts.about({ symbol }), time.slice(11, 19)];
    const place = await findTimeIn(source, part, clock, { symbol, member });
    expect(place).toEqual(findTime(whole, clock, { symbol, member }));
    expect(momentAt(whole, place.seq, symbol, member, part)).toEqual(momentAt(whole, place.seq, symbol, member));
  }
});

test('what if and the audit give the same grouped by symbol as on one engine', async () => {
  const source = await sourceOf(tangledDay(3, 6_000));
  const unsplit = { ...source, index: undefined };
  const expected = await whatIf(unsplit, 'byx-2018', 50);
  expect(expected.differing).toBeGreaterThan(50);
  // So few are described at first that a second run is needed.
  expect(await whatIf(source, 'byx-2018', 50, undefined, 300)).toEqual(expected);
  expect(await audit(source, openScratchDb(''))).toEqual(await audit(unsplit, openScratchDb('')));
});

/** Queries on a source whose indexing stops after its first batch, until `finish` is called. */
async function halfIndexed(source) {
  const [started, gate] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  async function* read(reading) {
    for await (const batch of source.read(reading)) {
      yield batch;
      if (batch.steps.length === 0) continue;
      started.resolve();
      await gate.promise;
    }
  }
  const queries = timelineQueries({ source: { ...source, read }, files: [], warnings: new Set() }, '');
  await started.promise;
  return { queries, finish: gate.resolve, readUpTo: queries.summarySoFar().steps };
}

test('an order far beyond what has been indexed is found and explained in full', async () => {
  const source = await sourceOf([...venueDay(20_000, SYMBOLS)]);
  const { queries, finish, readUpTo } = await halfIndexed(source);
  const whole = await wholeTimeline(source);
  const [{ seq, taker, symbol }] = whole.tape.upTo(20_000, { symbol: symbolName(3) }, 1);
  expect(seq).toBeGreaterThan(readUpTo);

  const found = await queries.seek({ target: { kind: 'text', text: taker }, symbol: symbolName(0) });
  expect(found).toMatchObject({ seq, symbol, isOneSymbol: true, bids: momentAt(whole, seq, symbol).bids });
  expect(await queries.why({ seq, order: taker })).toEqual(explain(whole, { seq, order: taker }));
  expect(queries.summarySoFar()).toMatchObject({ steps: 20_000, shareRead: readUpTo / 20_000 });
  const atNoon = await queries.seek({ target: { kind: 'text', text: '12:00:00', anySymbol: true }, symbol });
  expect(atNoon.note).toContain(`Only ${symbol} was searched`);
  await expect(queries.seek({ target: { kind: 'text', text: '#9999' }, symbol })).rejects.toThrow('read so far');
  finish();
  expect([await queries.digest(), (await queries.summary()).steps]).toEqual([whole.digest(), 20_000]);
});

test('a source that cannot be split answers from the part that has been read, and says so', async () => {
  const source = { ...(await sourceOf([...venueDay(20_000, SYMBOLS)])), index: undefined };
  const { queries, finish, readUpTo } = await halfIndexed(source);
  const whole = await wholeTimeline(source);
  const [{ seq, maker }] = whole.tape.between(0, readUpTo, undefined, 1);
  const expected = explain(whole, { seq, order: maker });
  expect(await queries.why({ seq, order: maker })).toMatchObject({
    answer: expected.answer,
    forMember: undefined,
    readUpTo,
  });
  const end = await queries.seek({ target: { kind: 'seq', seq: 20_000 } });
  expect([end.seq, end.note]).toEqual([readUpTo, expect.stringContaining('read so far')]);

  const last = queries.why({ seq: 20_000 });
  finish();
  expect(await last).toEqual(explain(whole, { seq: 20_000 }));
  expect(await queries.why({ seq, order: maker })).toEqual(expected);
});
