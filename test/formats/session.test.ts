import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { commandLine, eventLine } from '../../app/formats/session/write.ts';
import { toXlsx } from '../../app/formats/tables/export.ts';
import { jsonLines, lines, play } from './files.ts';

const time = '2026-03-20T10:31:07.250-04:00';
const order = { type: 'order', symbol: 'ABC' };
const COMMANDS = [
  { type: 'rmo', time, member: 'RÉTL', status: 'approved' },
  { type: 'quote', symbol: 'ABC', bid: '1210.5', ask: '1210.55' },
  { ...order, id: '1', member: 'USR1', side: 'buy', qty: 1500, price: '1210.511', rpi: true, stepUp: '0.02' },
  { ...order, id: '2', member: 'RÉTL', side: 'sell', qty: 100, retail: 1 },
  { type: 'cancel', id: '1' },
];
const KEYS = [...new Set(COMMANDS.flatMap(Object.keys))];
const ROWS = [KEYS, ...COMMANDS.map((command) => KEYS.map((key) => String(command[key] ?? '')))];
const table = (delimiter = ',', dress = (cell: string, _key: string) => cell) =>
  lines(...ROWS.map((row) => row.map((cell, at) => dress(cell, KEYS[at])).join(delimiter)));
const CSV = table();
const JSONL = jsonLines(...COMMANDS);

describe('the same commands come from', () => {
  test.each(
    Object.entries({
      'JSON Lines': JSONL,
      'a byte-order mark and CRLF': `\uFEFF${JSONL.replaceAll('\n', '\r\n')}`,
      'a JSON array': JSON.stringify(COMMANDS),
      'an indented JSON array': JSON.stringify(COMMANDS, null, 2),
      'JSON numbers for prices, and text for counts': JSONL.replace('"1210.511"', '1210.511').replace('1500', '"1500"'),
      'nulls, comments and blank lines': `// exported\n\n${JSONL.replace('"qty":100', '"qty":100,"price":null')}  \n`,
      CSV,
      gzip: gzipSync(CSV),
      'old Mac line ends': CSV.replaceAll('\n', '\r'),
      'UTF-16 with tabs': iconv.encode(table('\t'), 'utf-16le', { addBOM: true }),
      'UTF-16 with no mark': iconv.encode(JSONL, 'utf-16be'),
      'Windows-1252': iconv.encode(CSV, 'windows-1252'),
      'accents as separate characters': CSV.normalize('NFD'),
      'quotation marks and spaces': table(', ', (cell) => `"${cell}"`),
      'dollars and thousands': table(',', (cell, key) =>
        cell.replace(/^1(\d{3}.*)/, `"${key === 'qty' ? '' : '$$'}1,$1"`),
      ),
      'semicolons and decimal commas': `sep=;\n${table(';', (cell) => cell.replace(/^(\d+)\./, '$1,').replace(/^1(\d{3})/, '1.$1'))}`,
      capitals: CSV.toUpperCase(),
      'headers as words': CSV.replace('stepUp', 'Step-Up ($)').replace('qty', 'Quantity'),
      'a title, empty rows and a repeated header': `"Orders, day 1"\n\n${CSV.replace('\norder', `\n,,,\n${KEYS}\norder`)},,\n`,
      'a row of totals': `${CSV}Total,,,,,,,,,1600\n`,
      'columns in reverse': lines(...ROWS.map((row) => row.toReversed().join())),
      'another spelling of the time': CSV.replace(time, '3/20/2026 10:31:07.25 AM'),
    }),
  )('%s', async (_, content) => {
    expect((await play({ file: content })).commands).toEqual(COMMANDS);
  });

  test('a workbook whose first sheet holds notes', async () => {
    const columns = KEYS.map((key) => ({
      key,
      kind: /bid|ask|price|stepUp/.test(key) ? ('money' as const) : undefined,
    }));
    const notes = { name: 'Notes', columns: [{ key: 'note' }], rows: [{ note: 'For the desk' }] };
    const xlsx = await toXlsx([notes, { name: 'Orders', columns, rows: COMMANDS }]);
    for (const file of [xlsx, gzipSync(xlsx)]) expect((await play({ file })).commands).toEqual(COMMANDS);
  });

  test('lines written by commandLine', async () => {
    expect((await play({ file: lines(...COMMANDS.map(commandLine)) })).commands).toEqual(COMMANDS);
  });
});

test('a command with no time takes that of the one before', async () => {
  const { records } = await play({ file: jsonLines({ type: 'close' }, ...COMMANDS) });
  expect(records.map((record) => record.time)).toEqual([undefined, ...COMMANDS.map(() => 1774017067250000000n)]);
});

test('a date may have a column of its own', async () => {
  const file = lines('type,id,date,time', 'cancel,1,2026-03-20,15:00', 'cancel,2,,15:30', 'cancel,3,2026-03-23,9:30');
  const times = (await play({ file })).commands.map((command) => command.time.slice(8, 16));
  expect(times).toEqual(['20T15:00', '20T15:30', '23T09:30']);
});

test('symbols and members are the same in any case, and ids are not', async () => {
  const { commands, warnings } = await play({
    file: JSONL + jsonLines({ ...COMMANDS[2], id: 'a', member: 'usr1', symbol: 'abc' }),
  });
  expect(commands.at(-1)).toMatchObject({ id: 'a', member: 'USR1', symbol: 'ABC' });
  expect(warnings).toHaveLength(2);
});

test('values that break a rule are left for the engine to reject', async () => {
  const { events } = await play({ file: jsonLines({ ...COMMANDS[2], qty: 0 }, { ...COMMANDS[2], price: '10.00001' }) });
  expect(events).toMatchObject([{ reason: 'invalid' }, { reason: 'price-increment' }]);
});

test('whatever is passed over or presumed is a warning', async () => {
  const text = lines('Désk export', 'type,id,note,qty,time', 'cancel,1,late,5,2026-03-20 10:00');
  expect((await play({ 'a.csv': iconv.encode(text, 'windows-1252') })).warnings).toEqual([
    expect.stringMatching(/^a.csv, line 2: "note" is not a field/),
    expect.stringMatching(/^a.csv, line 1: .*Windows-1252/),
    expect.stringMatching(/^a.csv, line 1: "Désk export" is above the table/),
    expect.stringMatching(/^a.csv, line 3: .*read as Eastern/),
    expect.stringMatching(/^a.csv, line 3: qty means nothing to cancel/),
  ]);
});

test.each([
  [`${JSONL}{"type":"cancel"`, /line 6: the line is not valid JSON/],
  [`${JSONL}[1]`, /line 6: .* is not a command/],
  [`${JSONL}{"type":"launch"}`, /line 6: type "launch" is not one of/],
  [`${JSONL}{"type":"constructor"}`, /line 6: type "constructor" is not one of/],
  [`${JSONL}{"type":"cancel"}`, /line 6: this cancel has no id/],
  [`${JSONL}{"type":"cancel","id":["1"]}`, /line 6: id must be one value/],
  [`${JSONL}{"type":"cancel","id":"${'x'.repeat(129)}"}`, /line 6: id .* limit of 128/],
  [`${JSONL}{"type":"cancel","id":12345678901234567891}`, /line 6: id .* has lost digits/],
  [`${JSONL}{"type":"trade"}`, /line 6: this trade line is a recorded event/],
  [JSONL.replace('"price"', '"prise"'), /line 3: "prise" is not a field. Write price/],
  [JSONL.replace('"buy"', '"hold"'), /line 3: side "hold" is not one of buy, sell/],
  [CSV.replace('1210.511', 'n/a'), /line 4: price "n\/a" is not a number/],
  [CSV.replace('1500', '1,500,000'), /line 4: the row has more cells than the header/],
  [CSV.replace('USR1', '"USR1'), /line 4: a quotation mark opens a cell and none closes it/],
  [CSV.replace('bid', 'Price'), /line 1: price is given twice/],
  [CSV.replace(time, '03/04/2026 10:00'), /line 2: time .* is ambiguous.*--date-order/],
  [lines('type,symbol,bid', 'quote,ABC,"10,025"'), /line 2: bid "10,025" is ambiguous.*--decimal/],
  [iconv.encode(CSV.replace('USR1', 'Брокер'), 'windows-1251'), /line 4: the text is not UTF-8.*--encoding/],
  ['name,colour\nA,red\n', /the format is not known/],
])('a line that is not a command stops the run (%#)', async (content, message) => {
  await expect(play({ file: content })).rejects.toThrow(message);
});

test.each([
  ['quote;ABC;10,025;', '10.025'],
  ['quote;ABC;10.025;10,05', '10025'],
])('a doubtful reading of %s is a warning', async (row, bid) => {
  const { commands, warnings } = await play({ file: lines('type;symbol;bid;ask', row) });
  expect(commands).toMatchObject([{ bid }]);
  expect(warnings).toEqual([expect.stringContaining(`is read as ${bid}. If that is wrong, use --decimal`)]);
});

test('a row that may have been cut short is a warning', async () => {
  const { warnings } = await play({ file: 'type,id,member,symbol,side,qty,price\norder,1,A,ABC,buy,10' });
  expect(warnings[0]).toMatch(/line 2: a row has fewer cells/);
});

test('a named code page is used', async () => {
  const file = iconv.encode(lines('type,id', 'cancel,表示'), 'shift_jis');
  expect((await play({ file }, { encoding: 'shift_jis' })).commands).toEqual([{ type: 'cancel', id: '表示' }]);
});

test('lines keep their numbers across chunks, CRLF and cells that span lines', async () => {
  const rows = Array.from({ length: 9_000 }, (_, at) => `cancel,é${at},"one\r\ntwo"\r\n`);
  const { records } = await play({ file: `type,id,note\r\n${rows.join('')}` });
  expect(records.map(({ line, command }) => `${line} ${command.id}`)).toEqual(
    rows.map((_, at) => `${2 + 2 * at} é${at}`),
  );
});

test("replay's events are read as recorded, after the command that caused them", async () => {
  const { events } = await play({ file: JSONL });
  const { records, formats } = await play({ events: lines(...events.map((event) => eventLine(event))), file: JSONL });
  expect(formats).toEqual(['events', 'session-jsonl']);
  const at = records.findIndex((record) => record.kind === 'recorded' && record.recorded.type === 'trade');
  expect(records[at].recorded).toEqual({
    type: 'trade',
    symbol: 'ABC',
    taker: '2',
    maker: '1',
    qty: 100,
    price: 12_105_110,
  });
  expect(records.slice(0, at).filter(({ kind }) => kind === 'command')).toHaveLength(4);
});
