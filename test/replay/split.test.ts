import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { openFiles } from '../../app/formats/open.ts';
import { dayFinder } from '../../app/replay/core/numbering.ts';
import { needsEverySymbol, reachOf } from '../../app/replay/core/reach.ts';
import type { Step } from '../../app/replay/core/step.ts';
import { filesSource } from '../../app/replay/files-source.ts';
import { onlySymbol, project, stepAtTime, symbolOfOrder, symbolOfStep } from '../../app/replay/runner.ts';
import { NameTable } from '../../app/replay/split/name-table.ts';
import { SymbolIndex } from '../../app/replay/split/symbol-index.ts';
import { parseTime } from '../../app/runtime/time/instant.ts';
import { SELF_TRADES } from '../../engine/index.ts';
import { symbolName, venueDay } from '../bench/venue-day.ts';
import { type Files, jsonLines, saved } from '../formats/files.ts';
import { EVERY_STEP } from './every-step.ts';

const SYMBOLS = 40;

function dice(seed: number) {
  let state = seed;
  return (sides: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 8) / 2 ** 24) * sides);
  };
}

/** A venue's day, with all that crosses symbols mixed in. */
function crossedDay(seed: number, count = 2_500) {
  const roll = dice(seed);
  const commands = [];
  const ids: string[] = [];
  for (const command of venueDay(count, SYMBOLS, seed)) {
    const { time } = command;
    // Live or dead, in this symbol or another.
    if (command.type === 'order' && ids.length > 0 && roll(60) === 0) command.id = ids[roll(ids.length)];
    if (command.type === 'order') ids.push(command.id);
    if (command.retail === 2 && roll(2) === 0) Object.assign(command, { tif: 'day', price: '1.00', side: 'buy' });
    if (command.type === 'order' && roll(3) === 0) command.selfTrade = SELF_TRADES[roll(5)];
    if (command.side === 'sell' && roll(3) === 0) command.short = 'short';
    commands.push(command);
    if (command.retail && roll(4) === 0)
      commands.push({ type: 'break', time, symbol: command.symbol, tradeId: `${commands.length}-1` });
    const { symbol = symbolName(roll(SYMBOLS)), member = `RET${roll(4)}`, price } = command;
    const odd = [
      { type: 'replace', time, id: ids.at(-1 - roll(20)) ?? 'none', qty: 100 * roll(9) },
      { type: 'cancel', time, id: `o${commands.length + roll(3)}` },
      { type: 'rmo', time, member: `RET${roll(4)}`, status: roll(3) ? 'approved' : 'disqualified' },
      { type: 'symbol', time, symbol: symbolName(roll(SYMBOLS)), status: roll(4) ? 'trading' : 'halted' },
      roll(8) === 0 && { type: 'close', time },
      { type: 'cancel-all', time, ...[{ member }, { symbol }, { symbol, member }][roll(3)] },
      // A list sends its page to the spill file, so only early pages have one.
      ids.length > 0 &&
        commands.length < 2_000 && { type: 'cancel-all', time, ids: [ids[roll(ids.length)], ids.at(-1)] },
      [
        { type: 'member', time, member, status: 'blocked' },
        { type: 'replace', time, id: ids.at(-1) ?? 'none', qty: 100 },
        { type: 'member', time, member, status: 'active', maxQty: 500 * roll(3) },
      ],
      [
        { type: 'market', time, status: roll(2) ? 'halted' : 'closed' },
        { ...command, id: command.id && `${command.id}x` },
        { type: 'market', time, status: 'open', collar: String(10 * roll(2)), listedOnly: false },
      ],
      { type: 'symbol', time, symbol, ...[{ stale: true }, { eligible: false }, { shortSaleTest: true }][roll(3)] },
      { type: 'symbol', time, symbol, upperBand: price ?? '0' },
    ][roll(200)];
    if (odd) commands.push(...[odd].flat());
  }
  return commands;
}

/** Changes a line in about every thousand, so that some pages are read from the file and some from the spill file. */
function oddly(commands, seed: number) {
  const roll = dice(seed);
  const spellings = [
    (command) => JSON.stringify({ ...command, symbol: command.symbol?.toLowerCase() }),
    (command) => JSON.stringify({ ...command, member: command.member?.toLowerCase() }),
    (command) => JSON.stringify({ ...command, time: undefined }),
    (command) => JSON.stringify({ ...command, time: '2026-11-20T09:45:00-05:00' }),
    (command) => JSON.stringify({ ...command, time: command.time.slice(11, -6) }),
    (command) => JSON.stringify({ ...command, account: command.member && 'Zoë "Z"' }),
    (command) => JSON.stringify(command).replace('"AA', '"\\u0041A').replace('"o', '"\\u006f'),
    (command) => JSON.stringify(command, null, 2),
    (command) => ` ${JSON.stringify(command)}\r`,
    (command) => `${JSON.stringify(command)}\n`,
    (command) => `# a remark\n\uFEFF${JSON.stringify(command)}`,
  ];
  const lines = commands.map((command, at) => ((at > 0 && spellings[roll(5_000)]) || JSON.stringify)(command));
  for (const [at, spell] of spellings.entries()) lines[100 + at] = spell(commands[100 + at]);
  return `${lines.join('\n')}\n`;
}

function csv(commands) {
  const keys = [...new Set(commands.flatMap(Object.keys))];
  return [keys, ...commands.map((command) => keys.map((key) => command[key]?.join?.(' ') ?? command[key] ?? ''))].join(
    '\n',
  );
}

const FILES: Record<string, (commands, seed: number) => Files> = {
  plain: (commands) => ({ 'a.jsonl': jsonLines(...commands) }),
  'CRLF, a mark and spaces': (commands) => ({
    'a.jsonl': `\uFEFF${jsonLines(...commands)
      .replaceAll('\n', '\r\n')
      .replaceAll(',"', ', "')
      .trimEnd()}`,
  }),
  'no times': (commands) => ({ 'a.jsonl': jsonLines(...commands.map((each) => ({ ...each, time: undefined }))) }),
  'odd lines': (commands, seed) => ({ 'a.jsonl': oddly(commands, seed) }),
  gzip: (commands, seed) => ({ 'a.jsonl.gz': gzipSync(oddly(commands, seed)) }),
  'UTF-16': (commands) => ({ 'a.jsonl': Buffer.from(`\uFEFF${jsonLines(...commands)}`, 'utf16le') }),
  CSV: (commands) => ({ 'a.csv': csv(commands) }),
  'two files': (commands) => ({
    'orders.jsonl': jsonLines(...commands.filter(({ type }) => type !== 'quote')),
    'quotes.csv': csv(commands.filter(({ type }) => type === 'quote')),
  }),
};

/** The same files as a source that is split however small it is, or as one that never is. */
async function opened(paths: string[], isSplit: boolean, rulebook = 'edgx-2026') {
  const told: unknown[] = [];
  const tell = (...what: unknown[]) => void told.push(what);
  const input = await openFiles(paths, { onWarning: tell, onGap: tell, onEnd: tell });
  return { told, source: { ...filesSource(input, rulebook), isWorthSplitting: async () => isSplit } };
}

async function played(source) {
  const gaps: unknown[] = [];
  const { result, extent } = await project(source, EVERY_STEP, undefined, (gap) => gaps.push(gap));
  return { groups: result, extent, gaps };
}

const reachesAll = ({ command }: Step) => command !== undefined && reachOf(command) === 'every-symbol';

/** What one engine's steps look like to a group that holds these of them. */
function seenBy(group: readonly Step[], all: readonly Step[]) {
  const seqs = new Set(group.map(({ seq }) => seq));
  const symbols = new Set(group.map(({ command }) => command.symbol));
  return all
    .filter((step) => reachesAll(step) || seqs.has(step.seq))
    .map((step) => (reachesAll(step) ? { ...step, events: step.events.filter((e) => symbols.has(e.symbol)) } : step));
}

// As text, which is quicker to compare and holds the order of keys too.
const text = (steps: readonly Step[]) =>
  JSON.stringify(steps, (_, value) => (typeof value === 'bigint' ? `${value}n` : value)).replaceAll('{"seq"', '\n$&');

describe.each(Object.keys(FILES))('a day split by symbol (%s)', (kind) => {
  test.each([1, 2])('gives the steps, events, gaps and warnings of one engine, seed %i', async (round) => {
    const seed = 10 * Object.keys(FILES).indexOf(kind) + round;
    const rulebook = round === 1 ? 'byx-2025' : 'edgx-2026';
    const commands = crossedDay(seed);
    const paths = saved(FILES[kind](commands, seed));
    const [one, split] = [await opened(paths, false, rulebook), await opened(paths, true, rulebook)];
    const [expected, actual] = [await played(one.source), await played(split.source)];
    const [all] = expected.groups;

    expect(actual.groups.length).toBeGreaterThan(3);
    for (const group of actual.groups) expect(text(group)).toBe(text(seenBy(group, all)));
    const seqsOf = (steps: Step[]) => steps.filter((step) => !reachesAll(step)).map(({ seq }) => seq);
    expect(seqsOf(actual.groups.flat()).sort((a, b) => a - b)).toEqual(seqsOf(all));
    expect([actual.extent, actual.gaps, split.told]).toEqual([expected.extent, expected.gaps, one.told]);

    const roll = dice(seed);
    for (let question = 0; question < 3; question++) {
      const orders = all.filter(({ command }) => command?.type === 'order');
      const { seq, command, time } = orders[roll(orders.length)];
      const naming = all.filter((step) => step.command.id === command.id);
      const symbol = (await symbolOfOrder(split.source, command.id)) as string;
      expect(symbol).toBe(naming.find((step) => step.command?.type === 'order').command.symbol);
      expect(await symbolOfStep(split.source, seq)).toBe(command.symbol);
      const part = await played(await onlySymbol(split.source, symbol));
      const [steps] = part.groups;
      expect(text(steps)).toBe(text(seenBy(steps, all)));
      expect(steps.length).toBeLessThan(all.length);
      const needed = [...naming, ...all.filter((step) => step.command.symbol === symbol)];
      expect(new Set(needed.map((step) => step.seq)).difference(new Set(steps.map((step) => step.seq))).size).toBe(0);
      expect([part.extent, part.gaps]).toEqual([expected.extent, expected.gaps]);
      const later = all.findIndex((step) => step.time !== undefined && step.time > (time ?? 0n));
      expect(await stepAtTime(split.source, time ?? 0n)).toBe(later < 0 ? all.length : later);
    }
  });
});

test('those days have duplicate ids across symbols, closes, and pages of both kinds', async () => {
  const paths = saved(FILES['odd lines'](crossedDay(32, 8_000), 32));
  const { source } = await opened(paths, false);
  const { groups, gaps } = await played(source);
  const reasons = new Set(groups[0].flatMap(({ events }) => events.map((event) => event.reason)));
  expect([...reasons]).toEqual(expect.arrayContaining(['duplicate-id', 'unknown-order', 'not-rmo', 'close', 'halted']));
  expect([...reasons]).toEqual(
    expect.arrayContaining(['mass-cancel', 'blocked', 'ineligible', 'closed', 'self-trade']),
  );
  expect(groups[0].filter(({ events }) => events[0]?.type === 'broken').length).toBeGreaterThan(5);
  expect(gaps).not.toEqual([]);
  const pages = (await source.index?.())?.layout.pages ?? [];
  expect(new Set(pages.map(({ firstLine }) => firstLine === undefined)).size).toBe(2);
});

test.each(['{"type":"quote","time":"2026-11-31T10:00:00Z","symbol":"AAAB","bid":"1.00","ask":"1.01"}', '{"type":"quo'])(
  'a bad line in any symbol is refused with its place: %s',
  async (bad) => {
    const lines = crossedDay(1).map((command) => JSON.stringify(command));
    const paths = saved({ 'a.jsonl': lines.with(1_999, bad).join('\n') });
    const refusal = await played((await opened(paths, false)).source).catch((error) => error);
    expect(refusal.message).toContain('a.jsonl, line 2000: ');
    await expect(played((await opened(paths, true)).source)).rejects.toThrow(refusal.message);
    await expect(onlySymbol((await opened(paths, true)).source, 'AAAA')).rejects.toThrow(refusal.message);
  },
);

describe('a file indexed on several threads', () => {
  // A mass cancel's list of ids is never read as a clean line.
  const day = (seed: number) => crossedDay(seed, 4_000).filter((command) => !command.ids);

  async function indexed(lines: string, threads: number) {
    const told: unknown[] = [];
    const tell = (...what: unknown[]) => void told.push(what);
    const input = await openFiles(saved({ 'a.jsonl': lines }), { onWarning: tell, onGap: tell, onEnd: tell });
    let read = 0;
    async function* outlines(hasRest) {
      for await (const outline of input.outlines(hasRest)) {
        read += outline.records.length;
        yield outline;
      }
    }
    const index = (await SymbolIndex.of({ ...input, outlines }, '2026-11-20', threads)) as SymbolIndex;
    const symbols = Array.from({ length: SYMBOLS }, (_, at) => symbolName(at));
    const seqs = symbols.map((symbol) => [...index.read([symbol])].flatMap(({ steps }) => steps.map(({ seq }) => seq)));
    const steps = [...index.read(symbols)].flatMap((batch) => batch.steps);
    const orders = steps.map(({ command }) => index.symbolOfOrder(command.id ?? ''));
    const all = text([steps, seqs, orders, index.extent, index.gaps, index.isOneDay, told]);
    return { read, all: all.replaceAll(JSON.stringify(input.sources[0].path).slice(1, -1), 'a.jsonl') };
  }

  test.each([2, 3])('is indexed as on one, with %i', async (threads) => {
    const lines = jsonLines(...day(threads));
    const [one, several] = [await indexed(lines, 1), await indexed(lines, threads)];
    expect(several.all).toBe(one.all);
    expect(several.read).toBeLessThan(0.7 * one.read);
  });

  const later = (change: (command) => object) => (command, at: number) => (at > 3_000 ? change(command) : command);
  test.each([
    ['a member is spelt another way', (command) => ({ ...command, member: command.member?.toLowerCase() })],
    ['the day turns', (command) => ({ ...command, time: command.time.replace('-20T', '-23T') })],
    ['time runs backwards', (command) => ({ ...command, time: command.time.replace(/T\d\d/, 'T09') })],
    ['there is a silence', (command) => ({ ...command, time: '2026-11-20T16:00:00-05:00' })],
    ['times stop', (command) => ({ ...command, time: undefined })],
  ])('is read to its end from the start if %s', async (_, change) => {
    const lines = jsonLines(...day(4).map(later(change)));
    expect(await indexed(lines, 2)).toEqual(await indexed(lines, 1));
  });

  test('names the line of a refusal in a later stretch', async () => {
    const lines = jsonLines(...day(5).with(3_499, { type: 'order' }));
    await expect(indexed(lines, 2)).rejects.toThrow('a.jsonl, line 3500: ');
  });
});

describe('one engine plays it all', () => {
  const day = crossedDay(2, 300);
  const onOneEngine = async (commands: object[]) => {
    const paths = saved({ 'a.jsonl': jsonLines(...commands) });
    const actual = await played((await opened(paths, true)).source);
    expect(actual).toEqual(await played((await opened(paths, false)).source));
    return actual.groups[0];
  };
  const nextDay = '2026-11-21T10:00:00-05:00';

  test('if the file holds what a venue recorded', () => onOneEngine([...day, { type: 'accepted', id: 'o50' }]));
  test('if orders span two days', () => onOneEngine([...day, { type: 'cancel', time: nextDay, id: 'o50' }]));
  test('if a day comes back', () => onOneEngine([...day, { type: 'close', time: nextDay }, day[10]]));

  test('if there is no temporary folder', async () => {
    const paths = saved({ 'a.jsonl': jsonLines(...day) });
    for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, paths[0]);
    const { groups } = await played((await opened(paths, true)).source).finally(() => vi.unstubAllEnvs());
    expect(groups.map(({ length }) => length)).toEqual([day.length]);
  });

  test('if a disqualification brings about trades, which are numbered across symbols', async () => {
    // The Retail bid holds the midpoint above the hidden buy. Once it is cancelled, the pegged sell moves onto that.
    const market = (symbol: string) => {
      const order = (id: string, terms: object) => ({ type: 'order', id: symbol + id, symbol, qty: 100, ...terms });
      return [
        { type: 'quote', symbol, bid: '10.00', ask: '10.10' },
        order('r', { member: 'RET', side: 'buy', price: '10.06', retail: 2, tif: 'day' }),
        order('h', { member: 'A', side: 'buy', price: '10.05', display: false }),
        order('m', { member: 'B', side: 'sell', peg: 'midpoint' }),
      ];
    };
    const rmo = (status: string) => ({ type: 'rmo', member: 'RET', status });
    const last = (await onOneEngine([rmo('approved'), ...market('X'), ...market('Y'), rmo('disqualified')]))[9];
    expect(last.events.flatMap((event) => (event.type === 'trade' ? event.tradeId : []))).toEqual(['10-1', '10-2']);
    expect(needsEverySymbol(last)).toBe(true);
  });
});

test('an open file may grow, but a change to what was indexed is refused', async () => {
  const [path] = saved({ 'a.jsonl': jsonLines(...venueDay(4_000, 3)) });
  const part = await onlySymbol((await opened([path], true)).source, 'AAAA');
  const before = await played(part);
  appendFileSync(path, jsonLines({ type: 'close' }));
  expect(text((await played(part)).groups[0])).toBe(text(before.groups[0]));
  writeFileSync(path, readFileSync(path, 'utf8').replaceAll('"qty":300', '"qty":400'));
  await expect(played(part)).rejects.toThrow('a.jsonl has changed since it was opened');
});

test('order ids are remembered as their table grows', () => {
  const ids = new NameTable();
  const numbers = Array.from({ length: 50_000 }, (_, at) => 2 + (at % 999));
  for (const [at, number] of numbers.entries()) ids.set(`o${at}`, number);
  expect(numbers.map((_, at) => ids.get(`o${at}`))).toEqual(numbers);
  expect(ids.get('o50000')).toBe(0);
});

test('a day is found on both sides of midnight when the clocks change', () => {
  const dayOf = dayFinder();
  const times = [
    '03-08T00:00:00-05',
    '03-08T23:59:59-04',
    '03-09T00:00:00-04',
    '11-01T00:00:00-04',
    '11-01T23:59:59-05',
  ];
  for (const time of [...times, '11-02T00:00:00-05', ...times.toReversed()]) {
    expect(dayOf(parseTime(`2026-${time}`))).toBe(`2026-${time.slice(0, 5)}`);
  }
});
