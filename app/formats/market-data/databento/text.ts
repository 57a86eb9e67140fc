import { MAX_PRICE, type Price } from '../../../../engine/price.ts';
import type { LevelView } from '../../../../engine/views.ts';
import type { Nanos } from '../../../runtime/time/instant.ts';
import { type Cell, tidy } from '../../cells/cell.ts';
import { Numbers } from '../../cells/numbers.ts';
import { Row } from '../../cells/row.ts';
import { Times } from '../../cells/times.ts';
import type { Format } from '../../common/options.ts';
import type { FileRecord } from '../../common/records.ts';
import type { DetectedFile } from '../../input/detected-file.ts';
import { type InputFile, quoted } from '../../input/file.ts';
import { readEach, readLines } from '../../input/lines.ts';
import { readRows } from '../../tables/rows.ts';
import { headerWith, type Recogniser, type Table } from '../../tables/table.ts';
import { refuseUnread } from '../../tables/unread.ts';
import { FINER_THAN_KEPT, orderIdIn, sharesIn, symbolIn } from '../cells.ts';
import { inTimeOrder, type Mark } from '../sort.ts';
import { ACTIONS, type Message, Messages, SCHEMAS_READ } from './message.ts';

// Databento's CSV and JSON. They have the same fields, with raw or pretty prices and times.

type RowReader = <Result>(read: (row: Row, batch: Result[]) => void) => AsyncIterable<Result[]>;

const LEVELS = ['00', '01', '02', '03', '04', '05', '06', '07', '08', '09'];
const keysOf = (side: string): [price: string, size: string][] =>
  LEVELS.map((level) => [`${side}_px_${level}`, `${side}_sz_${level}`]);
const LEVEL_KEYS = { bid: keysOf('bid'), ask: keysOf('ask') };
const NAMES = [
  ...['ts_event', 'ts_recv', 'publisher_id', 'instrument_id', 'symbol', 'flags'],
  ...['action', 'side', 'price', 'size', 'order_id', 'reason', 'bid_pb_00'],
  ...Object.values(LEVEL_KEYS).flat(2),
];
const SIDES = ['A', 'B', 'N'];
const NO_PRICE = '9223372036854775807';
const NO_TIME = '18446744073709551615';
const NANODOLLAR_DIGITS_DROPPED = 5;
const NOT_READ = `it is Databento's, but its schema holds no quotes or trades. The console reads ${SCHEMAS_READ}.`;

const recogniseNames = headerWith(Object.fromEntries(NAMES.map((name) => [name, []])), []);

export const recogniseDatabento: Recogniser = (cells) => {
  const layout = recogniseNames(cells);
  const has = (key: string): boolean => layout?.columns.has(key) ?? false;
  return (has('ts_event') || has('ts_recv')) && ['action', 'instrument_id', 'bid_px_00'].some(has) ? layout : undefined;
};

export function databentoTable(table: Table): DetectedFile {
  if (!isRead((key) => table.columns.has(key))) throw table.file.refusal(table.start, NOT_READ);
  refuseUnread(table, [
    'suffix',
    'condition',
    'correction',
    ...(table.columns.has('publisher_id') ? [] : ['venue' as const]),
  ]);
  return databentoFile(table.file, 'databento', (read) => readRows(table, read));
}

export function databentoJson(file: InputFile): DetectedFile {
  return databentoFile(file, 'databento-json', (read) => readObjects(file, read));
}

function databentoFile(file: InputFile, format: Format, rows: RowReader): DetectedFile {
  const read = (): AsyncIterable<FileRecord[]> => {
    const messages = new Messages(file);
    return rows((row, batch: FileRecord[]) => messages.read(messageOf(row), row.line, batch));
  };
  const marks = (): AsyncIterable<Mark[]> =>
    rows((row, batch: Mark[]) => {
      const stream = `${row.cell('symbol') ?? row.cell('instrument_id')} ${row.cell('publisher_id')}`;
      batch.push({ stream, time: () => timeIn(row, 'ts_recv') ?? timeIn(row, 'ts_event') });
    });
  return { file, format, ...inTimeOrder(read, marks) };
}

function isRead(has: (key: string) => boolean): boolean {
  return has('bid_px_00') || (has('action') && (has('reason') || (has('price') && has('size'))));
}

function messageOf(row: Row): Message {
  const time = timeIn(row, 'ts_event');
  const received = (): Nanos | undefined => timeIn(row, 'ts_recv');
  const publisher = row.integer('publisher_id')?.toString();
  const symbol = row.cell('symbol') === undefined ? undefined : symbolIn(row, 'symbol');
  const instrument = symbol === undefined ? row.integer('instrument_id')?.toString() : undefined;
  const flags = row.integer('flags') ?? 0;
  if (row.has('reason')) {
    const [statusAction, reason] = [row.integer('action') ?? row.missing('action'), row.integer('reason') ?? 0];
    return { time, received, publisher, instrument, symbol, flags, statusAction, reason };
  }
  const action = row.has('action') ? (row.choice('action', ACTIONS) ?? row.missing('action')) : undefined;
  const hasLevels = row.has('bid_px_00');
  const isUsed = hasLevels ? action === 'T' : action !== 'R' && action !== 'F' && action !== 'N';
  return {
    time,
    received,
    publisher,
    instrument,
    symbol,
    flags,
    action,
    side: row.choice('side', SIDES),
    price: isUsed && action !== 'C' ? priceIn(row, 'price') : undefined,
    size: isUsed ? sharesIn(row, 'size') : 0,
    orderId: hasLevels || row.cell('order_id') === undefined ? undefined : orderIdIn(row, 'order_id'),
    depth: hasLevels ? { bids: levelsOf(row, 'bid'), asks: levelsOf(row, 'ask') } : undefined,
    isConsolidated: row.has('bid_pb_00'),
  };
}

function timeIn(row: Row, key: string): Nanos | undefined {
  const cell = row.cell(key);
  return cell === NO_TIME || cell === '0' ? undefined : row.time(key, 'Z');
}

function levelsOf(row: Row, side: 'bid' | 'ask'): LevelView[] {
  const levels: LevelView[] = [];
  for (const [priceKey, sizeKey] of LEVEL_KEYS[side]) {
    const price = priceIn(row, priceKey);
    const qty = price ? sharesIn(row, sizeKey) : 0;
    if (price && qty) levels.push({ price, qty });
  }
  return levels;
}

/** A price is in dollars or, unless the export asked for those, in billionths of one. */
function priceIn(row: Row, key: string): Price | undefined {
  const text = row.decimal(key);
  if (text === undefined || text === NO_PRICE) return undefined;
  const raw = /^\d{7,}$/.test(text) || (/^\d{6}$/.test(text) && /^\d+$/.test(row.text('ts_event') ?? ''));
  const [, dollars = '', decimals = ''] = /^(\d+)\.?(\d*)$/.exec(text) ?? row.refuseCell(key, 'is negative.');
  const nanodollars = raw ? text : dollars + decimals.padEnd(9, '0').slice(0, 9);
  if (!nanodollars.endsWith('00000')) row.warn(FINER_THAN_KEPT);
  const price = Number(nanodollars.slice(0, -NANODOLLAR_DIGITS_DROPPED));
  return price > MAX_PRICE ? row.refuseCell(key, 'is too large for a price.') : price;
}

/** One object a line, each read as a row under the names that CSV gives its fields. */
function readObjects<Result>(file: InputFile, read: (row: Row, batch: Result[]) => void): AsyncIterable<Result[]> {
  const spelling = { file, numbers: new Numbers('point'), times: new Times(undefined) };
  return readEach(readLines(file), (raw, line, batch: Result[]) => {
    const text = tidy(raw).replace(/^\[|[,\]]$/g, '');
    if (text === '') return;
    if (/^(#|\/\/|```)/.test(text)) return file.warn(line, 'comments and code fences are passed over.');
    const fields = fieldsOf(text);
    if (!fields) throw file.refusal(line, `${quoted(text)} is not a Databento record in JSON, on one line.`);
    if (!isRead((key) => fields.has(key))) throw file.refusal(line, NOT_READ);
    const columns = new Map([...fields.keys()].map((key, at) => [key, at]));
    read(new Row(spelling, columns, line, [...fields.values()]), batch);
  });
}

function fieldsOf(text: string): Map<string, Cell> | undefined {
  const fields = new Map<string, Cell>();
  const add = (values: unknown, ending = ''): void => {
    for (const [key, value] of Object.entries(values ?? {})) {
      if (!(value instanceof Object)) fields.set(key + ending, value ?? '');
    }
  };
  try {
    // A time or an id that was written as a number has more digits than a double keeps.
    const record = JSON.parse(text.replace(/(":\s*)(\d{16,})(?=\s*[,}])/g, '$1"$2"'));
    add(record);
    add(record.hd);
    for (const [at, level] of LEVELS.entries()) add(record.levels?.[at], `_${level}`);
    return fields;
  } catch {
    return undefined;
  }
}
