import type { Side } from '../../../engine/commands.ts';
import { MAX_PRICE, type Price } from '../../../engine/price.ts';
import type { LevelView } from '../../../engine/views.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import type { Row } from '../cells/row.ts';
import type { FileRecord, MarketChange, Print } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import { readRows } from '../tables/rows.ts';
import { headerWith, type Recogniser, type Table } from '../tables/table.ts';
import { orderIdIn, sharesIn } from './cells.ts';

const LEVELS = ['00', '01', '02', '03', '04', '05', '06', '07', '08', '09'];
const NAMES = [
  ...['ts_event', 'ts_recv', 'action', 'side', 'price', 'size', 'order_id', 'flags', 'symbol', 'instrument_id'],
  ...LEVELS.flatMap((level) => [`bid_px_${level}`, `bid_sz_${level}`, `ask_px_${level}`, `ask_sz_${level}`]),
];
const ACTIONS = ['A', 'C', 'M', 'R', 'T', 'F', 'N'] as const;
const SIDES: Readonly<Record<string, Side>> = { B: 'buy', A: 'sell' };

const FLAG_BAD_BOOK = 4;
const FLAG_SNAPSHOT = 32;
const NO_PRICE = '9223372036854775807';
const NANODOLLAR_DIGITS_DROPPED = 5;

/** Market by order, or the market by price that is published with it. */
export const recogniseDatabento: Recogniser = headerWith(Object.fromEntries(NAMES.map((name) => [name, []])), [
  'ts_event',
  'action',
  'side',
  'price',
  'size',
]);

export function readDatabento(table: Table): Batches {
  const byPrice = table.columns.has('bid_px_00');
  const file = table.file.name;
  let bookInDoubt = false;
  return readRows(table, (row, batch: FileRecord[]) => {
    const flags = row.integer('flags') ?? 0;
    // A snapshot's orders carry the times at which they were first entered.
    const time = row.time(flags & FLAG_SNAPSHOT && row.cell('ts_recv') ? 'ts_recv' : 'ts_event', 'Z');
    const origin = { file, line: row.line, time: time ?? row.missing('ts_event') };
    if (flags & FLAG_BAD_BOOK && !bookInDoubt) {
      batch.push({ kind: 'gap', ...origin, gap: 'sequence', text: 'Databento flags a gap in the feed here.' });
    }
    bookInDoubt = (flags & FLAG_BAD_BOOK) !== 0;
    const symbol = row.text('symbol') ?? table.file.options.symbol ?? row.text('instrument_id');
    batch.push({
      kind: 'market',
      ...origin,
      change: changeOf(row, canonicalSymbol(symbol ?? row.missing('symbol')), byPrice),
    });
  });
}

function changeOf(row: Row, symbol: string, byPrice: boolean): MarketChange {
  const action = row.choice('action', ACTIONS) ?? row.missing('action');
  const side = SIDES[row.choice('side', ['A', 'B', 'N']) ?? 'N'];
  if (byPrice) {
    const print = action === 'T' ? printOf(row, side) : undefined;
    return { type: 'levels', symbol, venue: '', bids: levelsOf(row, 'bid'), asks: levelsOf(row, 'ask'), print };
  }
  switch (action) {
    case 'A':
    case 'M':
      return {
        type: action === 'A' ? 'add' : 'modify',
        id: orderIdIn(row, 'order_id'),
        symbol,
        side: side ?? row.refuse('an order needs side A or B.'),
        qty: sharesIn(row, 'size'),
        price: priceIn(row, 'price') ?? row.missing('price'),
      };
    case 'C':
      return { type: 'reduce', id: orderIdIn(row, 'order_id'), symbol, qty: sharesIn(row, 'size') };
    case 'R':
      return { type: 'clear', symbols: [symbol] };
    case 'T':
      return { type: 'trade', symbol, ...printOf(row, side) };
    // A fill repeats its trade from the resting side, and a cancel then takes the shares off.
    default:
      return { type: 'none' };
  }
}

function printOf(row: Row, aggressor: Side | undefined): Print {
  const side = aggressor && (aggressor === 'buy' ? 'sell' : 'buy');
  return { qty: sharesIn(row, 'size'), price: priceIn(row, 'price') ?? row.missing('price'), side };
}

function levelsOf(row: Row, side: 'bid' | 'ask'): LevelView[] {
  return LEVELS.flatMap((level) => {
    const price = priceIn(row, `${side}_px_${level}`);
    return price === undefined ? [] : { price, qty: sharesIn(row, `${side}_sz_${level}`) };
  });
}

/** A price is in dollars or, unless the export asked for those, in billionths of one. */
function priceIn(row: Row, key: string): Price | undefined {
  const text = row.decimal(key);
  if (text === undefined || text === NO_PRICE) return undefined;
  const raw = /^\d{8,}$/.test(text) || (/^\d{6,}$/.test(text) && /^\d+$/.test(row.text('ts_event') ?? ''));
  const [, dollars = '', decimals = ''] = /^(\d+)\.?(\d*)$/.exec(text) ?? row.refuseCell(key, 'is negative.');
  const nanodollars = raw ? text : dollars + decimals.padEnd(9, '0').slice(0, 9);
  if (!nanodollars.endsWith('00000')) row.warn('a price is finer than $0.0001, and such prices are cut to that.');
  const price = Number(nanodollars.slice(0, -NANODOLLAR_DIGITS_DROPPED));
  return price > MAX_PRICE ? row.refuseCell(key, 'is too large for a price.') : price;
}
