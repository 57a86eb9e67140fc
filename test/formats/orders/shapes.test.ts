import { describe, expect, test } from 'vitest';
import { Timeline } from '../../../app/features/investigation/timeline/timeline.ts';
import { openFiles } from '../../../app/formats/open.ts';
import { WINDOW } from '../../../app/formats/orders/window.ts';
import { BOE2 } from '../../../app/protocol/boe/v2.ts';
import { BOE3 } from '../../../app/protocol/boe/v3.ts';
import { filesSource } from '../../../app/replay/files-source.ts';
import { summarize } from '../../../app/replay/summary.ts';
import { dice, quotesCsv, simulateDay, withWrongFill } from './day.ts';
import { asBoe, asFix, pcap, pcapng, segmentsOf } from './writers.ts';

const SEEDS = Array.from({ length: Number(process.env.LOG_SEEDS ?? 2) }, (_, at) => at + 1);

const log = (messages, end = '\n') => messages.map(({ text }) => text + end).join('');
const logsBy = (messages, nameOf, write = log) =>
  Array.from(Map.groupBy(messages, nameOf).values(), (own) => write(own));
const reports = (messages) => messages.filter(({ isRequest }) => !isRequest);
const dropCopy = (messages) =>
  log(
    asFix(
      messages.filter(({ kind }) => kind === 'fill'),
      'DROP',
    ),
  );
const perSession = (messages) => logsBy(asFix(messages), ({ member }) => member);

/** Each gives the contents of some files. */
const WHOLE = {
  'one log': (messages) => [log(asFix(messages))],
  'one log a session': perSession,
  'the sessions’ logs joined end to end': (messages) => [perSession(messages).join('')],
  'requests and reports apart': (messages) => logsBy(asFix(messages), ({ isRequest }) => isRequest),
  'message stores, one a session and direction': (messages) =>
    logsBy(
      asFix(messages),
      ({ member, isRequest }) => `${member} ${isRequest}`,
      (own) => log(own, ''),
    ),
  'one log, rotated': (messages) => logsBy(asFix(messages), ({ time, arrival = time }) => arrival / 4_000_000_000n),
  'one log and the sessions’ logs too': (messages) => [log(asFix(messages)), ...perSession(messages)],
  'the sessions’ logs and a drop copy': (messages) => [...perSession(messages), dropCopy(messages)],
  'a service bureau': (messages) => [log(asFix(messages, 'BURO'))],
  'an order-by-order drop copy alone': (messages) => [log(asFix(reports(messages), 'DROP'))],
  'FIX in a pcap': (messages, rolls) => [pcap(segmentsOf(asFix(messages), rolls))],
  'FIX in a pcapng a session': (messages, rolls) =>
    logsBy(
      asFix(messages),
      ({ member }) => member,
      (own) => pcapng(segmentsOf(own, rolls)),
    ),
  'BOE 2 in a pcapng': (messages, rolls) => [pcapng(segmentsOf(asBoe(messages, BOE2), rolls))],
  'BOE 3 in a pcap, and a FIX drop copy': (messages, rolls) => [
    pcap(segmentsOf(asBoe(messages, BOE3), rolls)),
    dropCopy(messages),
  ],
  'BOE 3 as it was on the wire': (messages) =>
    logsBy(
      asBoe(messages, BOE3),
      ({ member }) => member,
      (own) => Buffer.concat(own.map(({ bytes }) => bytes)),
    ),
  'FIX for some members and BOE for the others': (messages, rolls) => [
    ...perSession(messages.filter(({ member }) => member < 'C')),
    pcap(
      segmentsOf(
        asBoe(
          messages.filter(({ member }) => member > 'C'),
          BOE2,
        ),
        rolls,
      ),
    ),
  ],
};

/** The files get names that say nothing, and are named in any order. */
async function investigate(contents, day, rolls) {
  const files = rolls.shuffled([...contents, quotesCsv(day)]).map((content, at) => {
    return { name: `file-${at}`, bytes: Buffer.from(content, 'latin1') };
  });
  const input = await openFiles(rolls.shuffled(files));
  using timeline = await Timeline.open(filesSource(input, 'byx-2025'));
  const tape = timeline.tape.between(0, timeline.totals.steps, undefined, 100_000);
  return { input, tape, findings: [...timeline.findings.all()], summary: timeline.summary() };
}

const told = (trades) =>
  trades.map(({ symbol, qty, price, taker, maker }) => [symbol, qty, price, taker, maker].join(' '));
/** Two symbols' trades in one millisecond may come in either order. */
const bySymbol = (trades) => told(trades.toSorted((a, b) => a.symbol.localeCompare(b.symbol)));

describe.each(Object.entries(WHOLE))('a day kept as %s', (name, write) => {
  test.each(SEEDS)('gives its trades and a clean audit, and shows a wrong fill (seed %i)', async (seed) => {
    const [day, rolls] = [simulateDay(seed), dice(seed)];
    const { input, tape, findings, summary } = await investigate(write(day.messages, rolls), day, rolls);
    expect(day.trades.length).toBeGreaterThan(20);
    expect(findings).toEqual([]);
    expect(bySymbol(tape)).toEqual(bySymbol(day.trades));
    expect(summary.audit).toMatchObject({ tradesCompared: day.trades.length, tradesUnchecked: undefined });
    if (!name.includes('joined')) expect(summary.gaps).toBe(0);
    const volume = day.trades.reduce((sum, { qty }) => sum + qty, 0);
    expect(await summarize(input, 'byx-2025')).toMatchObject({ volume, recordedVolume: volume });

    const wrong = withWrongFill(day);
    expect((await investigate(write(wrong.messages, rolls), day, rolls)).findings).toMatchObject([
      { kind: 'trade-through', order: wrong.planted.taker },
    ]);
  });
});

/**
 * Without the others' displayed orders the NBBO is wider than it was, so the rules may price a trade between two of a
 * member's own orders otherwise. Such a finding must say so.
 */
const stated = (findings) =>
  findings.filter(({ kind, doubts }) => kind !== 'wrong-price' || !doubts.join().includes('only some of the orders'));

describe.each(SEEDS)('part of a day (seed %i)', (seed) => {
  const day = simulateDay(seed);
  const wrong = withWrongFill(day);
  const [maker] = wrong.planted.maker.split(':');
  const only = (member: string) => (messages) => perSession(messages.filter((each) => each.member === member));

  test.each([
    ['a drop copy of fills', (messages) => [dropCopy(messages)], () => true],
    ['the retail member’s log', only('RETL'), ({ taker }) => taker.startsWith('RETL')],
    ['a maker’s log', only(maker), (trade) => `${trade.taker} ${trade.maker}`.includes(maker)],
  ])('%s alone gives its own trades and no false finding, and shows a wrong fill', async (_, write, isOwn) => {
    const priced = (trades) => trades.map(({ symbol, qty, price }) => `${symbol} ${qty} ${price}`).sort();
    const { tape, findings, summary } = await investigate(write(day.messages), day, dice(seed));
    expect(stated(findings)).toEqual([]);
    expect(priced(tape)).toEqual(priced(day.trades.filter(isOwn)));
    expect(summary.audit.tradesUnchecked).toBeGreaterThan(0);
    expect(stated((await investigate(write(wrong.messages), day, dice(seed))).findings)).toMatchObject([
      { kind: 'trade-through', doubts: expect.arrayContaining([expect.stringContaining('only some of the orders')]) },
    ]);
  });
});

test('two days in the sessions’ logs give each day’s trades, though every id is used again', async () => {
  const days = [simulateDay(1), simulateDay(2, { day: '2026-03-23' })];
  const logs = logsBy(
    days.flatMap(({ messages }) => asFix(messages)),
    ({ member }) => member,
  );
  const { tape, findings, summary } = await investigate(
    logs,
    { quotes: days.flatMap(({ quotes }) => quotes) },
    dice(1),
  );
  expect([findings, summary.gaps]).toEqual([[], 0]);
  expect(bySymbol(tape)).toEqual(bySymbol(days.flatMap(({ trades }) => trades)));
});

test('a day far longer than what is held back is still put in order', { timeout: 120_000 }, async () => {
  const day = simulateDay(5, { length: WINDOW });
  const logs = WHOLE['message stores, one a session and direction'](day.messages);
  const { tape, findings, summary } = await investigate([...logs, dropCopy(day.messages)], day, dice(5));
  expect(day.messages.length).toBeGreaterThan(2.5 * WINDOW);
  expect([findings.slice(0, 3), summary.gaps]).toEqual([[], 0]);
  expect(bySymbol(tape)).toEqual(bySymbol(day.trades));
});
