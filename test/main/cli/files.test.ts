import { describe, expect, test } from 'vitest';
import { jsonLines, saved } from '../../formats/files.ts';
import { runCli } from '../../support/cli.ts';

const at = (time: string) => `2026-03-20T${time}-04:00`;
const order = { type: 'order', member: 'USR1', symbol: 'ABC', side: 'buy', qty: 100 };
const SESSION = jsonLines(
  { type: 'rmo', time: '2026-01-05T09:00:00-05:00', member: 'RETL', status: 'approved' },
  { type: 'quote', time: at('10:00:00'), symbol: 'ABC', bid: '10.00', ask: '10.05' },
  { ...order, id: '=1+1', price: '10.001', rpi: true },
  { ...order, id: 'B\u001b[2J', price: '9.99', time: at('10:31:07') },
  { ...order, id: 'R', member: 'RETL', side: 'sell', qty: 60, retail: 1, time: at('10:31:07.000000001') },
  { type: 'close', time: at('16:00:00') },
);

const run = (name: string, ...args: string[]) => runCli(name, saved({ 'day.jsonl': SESSION })[0], ...args);
const parsed = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('replay', { timeout: 30_000 }, () => {
  test('prints events with four decimals, the number of their command and its exact time', () => {
    const trade = parsed(run('replay', '--format', 'jsonl').stdout).find(({ type }) => type === 'trade');
    expect(trade).toMatchObject({
      seq: 5,
      time: at('10:31:07.000000001'),
      taker: 'R',
      qty: 60,
      price: '10.0010',
      improvement: '0.0010',
    });
  });

  test("keeps users' text harmless in a table and in CSV", () => {
    const table = run('replay').stdout;
    expect(table).toContain('60 at 10.001 (ranked): R sells to =1+1, improved by 0.001');
    expect(table).toContain('B\\x1b[2J');
    expect(run('replay', '--format', 'csv').stdout).toContain(",R,'=1+1,sell,60,10.0010,");
  });

  test('prints CSV that can be opened again as recorded events', () => {
    const paths = saved({ 'day.jsonl': SESSION, 'events.csv': run('replay', '--format', 'csv').stdout });
    expect(JSON.parse(runCli('summary', ...paths, '--format', 'json').stdout)).toMatchObject({
      volume: 60,
      recordedVolume: 60,
    });
  });

  test('stops at a line that is not a command, after the events before it', () => {
    const [path] = saved({ 'day.jsonl': `${SESSION}oops\n` });
    const { status, stdout, stderr } = runCli('replay', path, '--format', 'jsonl');
    expect([status, parsed(stdout).at(-1).seq]).toEqual([2, 6]);
    expect(stderr).toContain(`${path}, line 7: "oops" is not valid JSON`);
  });
});

test('summary gives the volume in all and by symbol', { timeout: 30_000 }, () => {
  expect(JSON.parse(run('summary', '--format', 'json').stdout)).toMatchObject({
    volume: 60,
    records: 6,
    symbols: [{ symbol: 'ABC', volume: 60 }],
  });
  expect(run('summary').stdout).toMatch(/^Volume +60$/m);
});

describe('book', { timeout: 30_000 }, () => {
  const book = (...args: string[]) => parsed(run('book', '--symbol', 'abc', '--format', 'jsonl', ...args).stdout);

  test('shows displayed size up to and including a time', () => {
    const expected = [{ seq: 4, bids: [{ price: '9.9900', qty: 100 }], asks: [] }];
    expect(book('--at', '10:31:07')).toEqual(expected);
    expect(book('--at', '2026-03-20T14:31:07Z')).toEqual(expected);
  });

  test('prints after every record', () => {
    expect(book('--each').map(({ seq, bids }) => `${seq}:${bids.length}`)).toEqual([
      '1:0',
      '2:0',
      '3:0',
      '4:1',
      '5:1',
      '6:0',
    ]);
  });

  test('names the symbols when given another, and refuses a bad option', () => {
    expect(run('book', '--symbol', 'XYZ').stderr).toContain('no record is about XYZ. Symbols: ABC.');
    expect(run('book', '--symbol', 'ABC', '--at', 'noon').status).toBe(2);
    expect(run('book', '--symbol', 'ABC', '--depth', '0').status).toBe(2);
  });
});
