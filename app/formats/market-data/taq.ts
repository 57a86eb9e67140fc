import type { SipQuote, SipSide } from '../../protocol/sip/message.ts';
import { easternTime, type Nanos } from '../../runtime/time/instant.ts';
import { keyOf } from '../cells/cell.ts';
import { dayOfFile, type Row } from '../cells/row.ts';
import { inRange, OUT_OF_RANGE, timeOfDay } from '../cells/times.ts';
import type { Format } from '../common/options.ts';
import { CONSOLIDATED, type FileRecord, type MarketChange } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import { readRows } from '../tables/rows.ts';
import { headerWith, type Recogniser, type Table } from '../tables/table.ts';
import { refuseUnread } from '../tables/unread.ts';
import { dollarsIn, sideIn, symbolIn } from './cells.ts';
import { sizeUnitAt } from './round-lots.ts';
import { SipQuotes } from './sip-quotes.ts';
import { inTimeOrder, type Marks, marksOfRows } from './sort.ts';
import { TapeTrades } from './tape-trades.ts';

// NYSE's Daily TAQ files, under NYSE's column names or those that WRDS gives them.

const recogniseColumns = headerWith(
  {
    time: ['time_m'],
    nanos: ['time_m_nano'],
    date: [],
    symbol: ['sym_root'],
    suffix: ['sym_suffix', 'symbol suffix'],
    venue: ['Exchange', 'ex'],
    source: ['Source_Of_Quote', 'qu_source'],

    bid: ['Bid_Price'],
    'bid size': ['bidsiz'],
    ask: ['Offer_Price', 'ask price', 'offer', 'ofr'],
    'ask size': ['Offer_Size', 'asksiz', 'ofrsiz'],
    condition: ['Quote_Condition', 'qu_cond'],
    cancel: ['Quote_Cancel_Correction', 'qu_cancel'],
    retail: ['Retail_Interest_Indicator', 'rpi'],
    band: ['LULD_BBO_Indicator', 'luld_bbo_cqs'],
    'UTP band': ['luld_bbo_utp'],
    'NBBO indicator': ['National_BBO_Ind', 'National_BBO_Indicator', 'natbbo_ind'],
    type: ['command'],
    'security status': ['Security_Status_Indicator', 'secstat_ind'],

    'best bid': ['Best_Bid_Price'],
    'best bid size': ['best_bidsiz'],
    'best bid shares': ['best_bidsizeshares'],
    'best bid condition': ['Best_Bid_Quote_Condition', 'nbbo_qu_cond'],
    'best ask': ['Best_Offer_Price', 'best ask price', 'best offer'],
    'best ask size': ['Best_Offer_Size', 'best_asksiz'],
    'best ask shares': ['best_asksizeshares'],
    'best ask condition': ['Best_Offer_Quote_Condition', 'nbbo_qu_cond'],

    price: ['Trade Price'],
    size: ['Trade Volume'],
    'sale condition': ['tr_scond'],
    correction: ['Trade Correction Indicator', 'tr_corr'],
  },
  ['time', 'symbol'],
);

const TELLING_NAMES = ['time_m', 'sym_root', 'Trade Volume'].map(keyOf);

export const recogniseTaq: Recogniser = (cells) => {
  const layout = recogniseColumns(cells);
  const has = (...keys: string[]): boolean => keys.every((key) => layout?.columns.has(key));
  const isTelling = cells.some((cell) => TELLING_NAMES.includes(keyOf(cell)));
  const hasData = has('bid', 'ask') || has('price', 'size');
  const isQuotes = has('venue', 'bid', 'bid size', 'ask', 'ask size');
  if (has('type') && !isTelling) return undefined;
  return has('best bid', 'best ask') || isQuotes || (isTelling && hasData) ? layout : undefined;
};

export function taqFile(table: Table): DetectedFile {
  const { file, columns, start } = table;
  const format: Format = columns.has('best bid') ? 'taq-nbbo' : columns.has('bid') ? 'taq' : 'taq-trades';
  refuseUnread(table, ['suffix', 'condition', 'correction']);
  if (format === 'taq' && !columns.has('venue')) {
    throw file.refusal(
      start,
      "each row is one venue's quote, and no column names the venue. Export EX or Exchange too.",
    );
  }
  for (const key of format === 'taq-trades' ? [] : ['price', 'correction']) {
    if (columns.has(key)) throw file.refusal(start, 'it has columns of both quotes and trades. Export them apart.');
  }
  const marks = (): Marks => marksOfRows(table, ['symbol', 'suffix', 'venue'], timeReader(table));
  return { file, format, ...inTimeOrder(() => readTaq(table, format), marks) };
}

async function* readTaq(table: Table, format: Format): Batches {
  const { file } = table;
  const [quotes, trades, timeOf] = [new SipQuotes(), new TapeTrades(file), timeReader(table)];
  const changeOf = (row: Row, time: Nanos): MarketChange => {
    if (format === 'taq-trades') return trades.change(row, /[MQ9]/.test(row.text('sale condition') ?? ''));
    const quote = format === 'taq' ? venueQuote(row) : bestQuote(row);
    const lot = row.has('best bid shares') ? 1 : sizeUnitAt(time);
    const change = quotes.change(quote, { file, line: row.line, lot });
    return format === 'taq' && change.type === 'levels' && isNbbo(row, quote) ? { ...change, isNbbo: true } : change;
  };
  let rows = 0;
  let last: Nanos | undefined;
  yield* readRows(table, (row, batch: FileRecord[]) => {
    const time = timeOf(row);
    const origin = { file: file.name, line: row.line, time: time ?? last };
    last = origin.time;
    if (time !== undefined) {
      rows++;
      batch.push({ kind: 'market', ...origin, change: changeOf(row, time) });
    } else if (Number(row.text('symbol')) > rows) {
      const text = `The file's last row counts ${row.text('symbol')} ${format === 'taq-trades' ? 'trades' : 'quotes'}, and it holds ${rows}.`;
      batch.push({ kind: 'gap', ...origin, gap: 'sequence', text });
    }
  });
  trades.end();
}

function venueQuote(row: Row): SipQuote {
  const condition = letterIn(row, 'condition');
  return {
    plan: planOf(row),
    symbol: symbolIn(row, 'symbol'),
    venue: letterIn(row, 'venue') || row.missing('venue'),
    bid: sideOf(row, 'bid', condition),
    ask: sideOf(row, 'ask', condition),
    retail: letterIn(row, 'retail'),
    beyondBand: letterIn(row, 'band') || letterIn(row, 'UTP band'),
    securityStatus: row.text('security status'),
    isIneligible: row.choice('cancel', ['A', 'B', 'C']) === 'B',
  };
}

/** A row of the NBBO file also has the venue's quote that brought it about, which is no part of the answer. */
function bestQuote(row: Row): SipQuote {
  return {
    plan: planOf(row),
    symbol: symbolIn(row, 'symbol'),
    venue: CONSOLIDATED,
    bid: sideOf(row, 'best bid', letterIn(row, 'best bid condition')),
    ask: sideOf(row, 'best ask', letterIn(row, 'best ask condition')),
    securityStatus: row.text('security status'),
  };
}

/** Such a quote may be missing from the NBBO file. The two plans number the indicator differently. */
function isNbbo(row: Row, { plan }: SipQuote): boolean {
  return (plan === 'utp' ? ['4'] : ['1', 'G']).includes(letterIn(row, 'NBBO indicator'));
}

function planOf(row: Row): SipQuote['plan'] {
  return letterIn(row, 'source') === 'N' ? 'utp' : 'cta';
}

function letterIn(row: Row, key: string): string {
  return row.text(key)?.toUpperCase() ?? '';
}

function sideOf(row: Row, key: string, condition: string): SipSide {
  const sizeKey = row.has(`${key} shares`) ? `${key} shares` : `${key} size`;
  if (row.has(sizeKey)) return sideIn(row, key, sizeKey, condition);
  row.warn('it has no sizes, so each quote is taken to be protected, and is shown with a size of one.');
  return { price: dollarsIn(row, key), size: 1, condition };
}

/** The time at which the SIP published a row. The row that ends the file has none. */
function timeReader({ file, header = [], columns }: Table): (row: Row) => Nanos | undefined {
  const fileDay = dayOfFile(file);
  const isWrds = keyOf(header[columns.get('time') ?? 0] ?? '') === 'timem';
  return (row) => {
    const text = row.text('time') ?? row.missing('time');
    if (text.toUpperCase() === 'END') return undefined;
    const clock = /^(\d\d?):(\d\d):(\d\d)(?:[.,](\d{1,9}))?$/.exec(text);
    if (!clock && text.includes(':')) return row.time('time');
    const [, hours = '', minutes = '', seconds = '', fraction = ''] = clock ?? unmarkedClock(row, isWrds);
    if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59)
      row.refuseCell('time', 'is not a time of day.');
    const sinceMidnight = timeOfDay(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds), fraction);
    // WRDS's database keeps microseconds, and the last three digits in a column of their own.
    const nanos = sinceMidnight % 1000n === 0n ? BigInt((row.integer('nanos') ?? 0) % 1000) : 0n;
    const time = easternTime(row.day('date') ?? fileDay, sinceMidnight + nanos);
    return inRange(time) ? time : row.refuseCell('date', OUT_OF_RANGE.cause);
  };
}

/** HHMMSS and 0, 3, 6 or 9 decimals, with no marks. A spreadsheet drops the leading zero. */
function unmarkedClock(row: Row, isWrds: boolean): string[] {
  // Unformatted, SAS writes seconds after midnight, which could pass for HHMMSS.
  if (isWrds) row.refuseCell('time', 'is not written like 09:30:00.000000.');
  if (/^\d([.,]\d{1,5})?e/i.test(row.text('time') ?? '')) {
    row.refuseCell('time', 'has lost digits in a spreadsheet. Use the original file.');
  }
  const digits = (row.decimal('time', true) ?? '').replace(/\.0+$/, '');
  const padded = digits.length % 3 === 2 ? `0${digits}` : digits;
  return /^(\d\d)(\d\d)(\d\d)((?:\d{3}){0,3})$/.exec(padded) ?? row.refuseCell('time', 'is not HHMMSS and decimals.');
}
