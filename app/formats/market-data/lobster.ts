import { basename } from 'node:path';
import { MAX_PRICE, type Price } from '../../../engine/price.ts';
import type { DepthView, LevelView } from '../../../engine/views.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import { easternTime, type Nanos } from '../../runtime/time/instant.ts';
import { dayOfFile, type Row } from '../cells/row.ts';
import { timeOfDay } from '../cells/times.ts';
import { Cursor } from '../common/cursor.ts';
import type { FileRecord, MarketChange, MarketRecord, Print } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import type { InputFile } from '../input/file.ts';
import { readRows } from '../tables/rows.ts';
import type { Table } from '../tables/table.ts';
import { refuseUnread } from '../tables/unread.ts';
import { orderIdIn, sharesIn } from './cells.ts';

const SECONDS_PER_DAY = 86_400;
/** What LOBSTER writes for a level that is not there. */
const EMPTY_LEVEL = 9_999_999_999;

/** Messages alone. They leave out what happened below the file's levels, so the book that they build is partial. */
export function readMessages(table: Table): AsyncIterable<MarketRecord[]> {
  const { file } = table;
  refuseUnread(table, ['suffix', 'venue', 'condition', 'correction']);
  const [symbol, day] = [symbolOf(file), dayOfFile(file)];
  return readRows(table, (row, batch: MarketRecord[]) => {
    const time = easternTime(day, sinceMidnight(row));
    batch.push({ kind: 'market', file: file.name, line: row.line, time, change: changeOf(row, symbol) });
  });
}

/** A book file alone, which has no times and no trades. */
export function readBook(table: Table): Batches {
  // Any table of bids and offers passes for one, and must not lose what LOBSTER's would not have.
  refuseUnread(table, ['time', 'symbol', 'suffix', 'venue', 'condition', 'correction']);
  const symbol = symbolOf(table.file);
  return readRows(table, (row, batch: FileRecord[]) => {
    const change = { type: 'levels', symbol, venue: '', ...depthOf(row) } as const;
    batch.push({ kind: 'market', file: table.file.name, line: row.line, time: undefined, change });
  });
}

/** The two files row by row: time and trades from the one, and levels from the other. */
export async function* readPair(messages: Table, book: Table): Batches {
  const symbol = symbolOf(messages.file);
  const depths = new Cursor(readRows(book, (row, batch: DepthView[]) => batch.push(depthOf(row))));
  const unequal = (longer: Table, shorter: Table): Error =>
    longer.file.refusal(
      undefined,
      `it has more rows than ${shorter.file.name}, so the two cannot be paired row by row.`,
    );
  try {
    for await (const batch of readMessages(messages)) {
      const paired: FileRecord[] = [];
      for (const record of batch) {
        const depth = depths.head ?? (await depths.fill());
        if (!depth) throw unequal(messages, book);
        depths.advance();
        const { change } = record;
        const levels = { type: 'levels', symbol, venue: '', ...depth, print: printOf(change) } as const;
        paired.push(change.type === 'status' ? record : { ...record, change: levels });
      }
      yield paired;
    }
    if (await depths.fill()) throw unequal(book, messages);
  } finally {
    await depths.close();
  }
}

function symbolOf(file: InputFile): string {
  const name = basename(file.name);
  const symbol =
    /^([a-z][a-z.]*)_\d{4}-\d\d-\d\d/i.exec(name)?.[1] ??
    file.options.symbol ??
    /^([a-z][a-z.]{0,5})[_-](message|orderbook)/i.exec(name)?.[1] ??
    file.presumed.symbol;
  return canonicalSymbol(symbol ?? 'UNKNOWN');
}

function sinceMidnight(row: Row): Nanos {
  const [seconds = '', fraction = ''] = (row.decimal('time') ?? row.missing('time')).split('.');
  if (seconds.startsWith('-') || Number(seconds) >= SECONDS_PER_DAY)
    row.refuseCell('time', 'is not seconds after midnight.');
  return timeOfDay(Number(seconds), fraction);
}

function changeOf(row: Row, symbol: string): MarketChange {
  const type = row.choice('type', ['1', '2', '3', '4', '5', '6', '7']) ?? row.missing('type');
  // The price of a halt says what kind it is: -1 halted, 0 quoting, 1 trading again.
  if (type === '7') return { type: 'status', symbol, status: row.integer('price') === 1 ? 'trading' : 'halted' };
  const direction = row.integer('direction') ?? row.missing('direction');
  if (direction !== 1 && direction !== -1) row.refuseCell('direction', 'is neither 1 nor -1.');
  const side = direction === 1 ? 'buy' : 'sell';
  const [qty, price] = [sharesIn(row, 'size'), priceIn(row, 'price')];
  if (type === '5') return { type: 'trade', symbol, qty, price, side, hidden: true };
  if (type === '6') return { type: 'trade', symbol, qty, price };
  const id = orderIdIn(row, 'id');
  if (type === '2') return { type: 'reduce', id, symbol, qty };
  if (type === '3') return { type: 'delete', id, symbol };
  return { type: type === '1' ? 'add' : 'execute', id, symbol, side, qty, price };
}

function printOf(change: MarketChange): Print | undefined {
  if (change.type !== 'trade' && change.type !== 'execute') return undefined;
  const { qty, price = 0, side } = change;
  return { qty, price, side, hidden: change.type === 'trade' ? change.hidden : undefined };
}

function depthOf(row: Row): DepthView {
  return { bids: levelsOf(row, 'bid'), asks: levelsOf(row, 'ask') };
}

function levelsOf(row: Row, side: 'bid' | 'ask'): LevelView[] {
  const levels: LevelView[] = [];
  for (let level = 1; row.has(`${side} price ${level}`); level++) {
    const key = `${side} price ${level}`;
    const qty = sharesIn(row, `${side} size ${level}`);
    if (qty > 0 && Math.abs(row.integer(key) ?? 0) !== EMPTY_LEVEL) levels.push({ price: priceIn(row, key), qty });
  }
  return levels;
}

function priceIn(row: Row, key: string): Price {
  const price = row.number(key) ?? row.missing(key);
  const valid = Number.isInteger(price) && price >= 0 && price <= MAX_PRICE;
  return valid ? price : row.refuseCell(key, 'is not a whole number of $0.0001, as LOBSTER writes prices.');
}
