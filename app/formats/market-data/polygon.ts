import type { SipQuote, SipSide } from '../../protocol/sip/message.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import type { Row } from '../cells/row.ts';
import { CONSOLIDATED, type FileRecord } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import { readRows } from '../tables/rows.ts';
import { headerWith, type Recogniser, type Table } from '../tables/table.ts';
import { refuseUnread } from '../tables/unread.ts';
import { sideIn, symbolIn } from './cells.ts';
import { sizeUnitAt } from './round-lots.ts';
import { SipQuotes } from './sip-quotes.ts';
import { inTimeOrder, type Marks, marksOfRows } from './sort.ts';
import { TapeTrades } from './tape-trades.ts';

// Polygon's flat files of stock quotes, which are the NBBO, and of trades.

/** Polygon's numbers for quote conditions, by a letter that has the same effect on CQS. */
const CONDITIONS = lettersOf({
  R: [0, 1, 2, 13, 16, 34, 81, 82, 84, 85, 86, 87, 88, 94],
  A: [3, 7, 10],
  B: [4, 6, 11],
  N: [-1, 5, 8, 9, 12, 14, 15, 17, 19, 20, 22, 23, 24, 25, 26, 28, 29, 30, 31, 32, 33, 40, 41, 42, 71, 80],
});
/** The same for those that are a security status on CQS: halts, and price bands and indications. */
const STATUSES = lettersOf({ M: [21, 27, 36, 37, 38, 43], 0: [18, 35, 39, 89] });
const OFFICIAL_PRICES = [15, 16, 38];

export const recognisePolygon: Recogniser = headerWith(
  {
    sip_timestamp: [],
    symbol: ['ticker'],
    conditions: [],
    bid_price: [],
    bid_size: [],
    ask_price: [],
    ask_size: [],
    venue: ['exchange'],
    price: [],
    size: [],
    correction: [],
  },
  ['sip_timestamp', 'symbol'],
);

export function polygonFile(table: Table): DetectedFile {
  const { file, columns, start } = table;
  const isQuotes = columns.has('bid_price');
  const missing = (isQuotes ? ['bid_size', 'ask_price', 'ask_size'] : ['price', 'size']).find(
    (key) => !columns.has(key),
  );
  if (missing) throw file.refusal(start, `it is a Polygon flat file, but has no column ${missing}.`);
  refuseUnread(table, ['suffix', 'condition', 'correction']);
  const marks = (): Marks => marksOfRows(table, ['symbol'], timeOf);
  const format = isQuotes ? 'polygon' : 'polygon-trades';
  return { file, format, ...inTimeOrder(() => readPolygon(table, isQuotes), marks) };
}

async function* readPolygon(table: Table, isQuotes: boolean): Batches {
  const { file } = table;
  const [quotes, trades] = [new SipQuotes(), new TapeTrades(file)];
  yield* readRows(table, (row, batch: FileRecord[]) => {
    const [time, codes, { line }] = [timeOf(row), conditionsOf(row), row];
    const change = isQuotes
      ? quotes.change(quoteOf(row, codes), { file, line, lot: sizeUnitAt(time) })
      : trades.change(
          row,
          codes.some((code) => OFFICIAL_PRICES.includes(code)),
        );
    batch.push({ kind: 'market', file: file.name, line, time, change });
  });
  trades.end();
}

function quoteOf(row: Row, codes: readonly number[]): SipQuote {
  const letters = codes.map(
    (code) => CONDITIONS.get(code) ?? (STATUSES.has(code) ? '' : String(code).padStart(2, '0')),
  );
  const [limit = 'R', another] = new Set(letters.filter((letter) => letter !== 'R'));
  const side = (name: string): SipSide => sideIn(row, `${name}_price`, `${name}_size`, another ? 'N' : limit);
  const securityStatus = codes.map((code) => STATUSES.get(code)).find(Boolean);
  return {
    plan: 'cta',
    symbol: symbolIn(row, 'symbol'),
    venue: CONSOLIDATED,
    bid: side('bid'),
    ask: side('ask'),
    securityStatus,
  };
}

/** `1,81`, or `[1, 81]` from a data frame. A spreadsheet may have taken the first for a number. */
function conditionsOf(row: Row): number[] {
  const text = row.text('conditions') ?? '';
  if (/[^-\d\s,.;[\]]/.test(text)) row.refuseCell('conditions', 'is not a list of numbers.');
  return text.match(/-?\d+/g)?.map(Number) ?? [];
}

function timeOf(row: Row): Nanos {
  return row.time('sip_timestamp', 'Z') ?? row.missing('sip_timestamp');
}

function lettersOf(codes: Readonly<Record<string, readonly number[]>>): Map<number, string> {
  return new Map(Object.entries(codes).flatMap(([letter, numbers]) => numbers.map((code) => [code, letter])));
}
