import type { RliSide } from '../../../engine/events.ts';
import type { LevelView } from '../../../engine/views.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import { type Day, easternTime, type Nanos } from '../../runtime/time/instant.ts';
import { dayOfFile, type Row } from '../cells/row.ts';
import { timeOfDay } from '../cells/times.ts';
import { UNKNOWN_DAY } from '../common/options.ts';
import type { FileRecord } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import { readRows } from '../tables/rows.ts';
import { headerWith, type Recogniser, type Table } from '../tables/table.ts';
import { sharesIn } from './cells.ts';
import { sortByTime } from './sort.ts';

/** The venues that run the Program, by their letter on the consolidated feeds. */
export const PROGRAM_VENUES: Readonly<Record<string, string>> = { Y: 'BYX', K: 'EDGX' };

// These letters do not mean what they do on PITCH.
const RETAIL_INTEREST: Readonly<Record<string, RliSide>> = { A: 'buy', B: 'sell', C: 'both' };
/** Before this day the consolidated feeds gave sizes in round lots. */
const SIZES_IN_SHARES_FROM: Day = '2025-11-03';
const ROUND_LOT = 100;

export const recogniseTaq: Recogniser = headerWith(
  {
    Time: ['time_m'],
    Date: [],
    Exchange: ['ex'],
    Symbol: ['sym_root'],
    Suffix: ['sym_suffix'],
    Bid_Price: ['bid'],
    Bid_Size: ['bidsiz'],
    Offer_Price: ['ask', 'ask price', 'offer'],
    Offer_Size: ['asksiz', 'ask size'],
    Retail_Interest_Indicator: ['rpi'],
  },
  ['Time', 'Exchange', 'Symbol', 'Bid_Price', 'Bid_Size', 'Offer_Price', 'Offer_Size'],
);

/** Daily TAQ lists one symbol's day after another's, so a file of several has to be sorted before it can be played. */
export async function* readTaq(table: Table): Batches {
  yield* (await startsOver(table)) ? sortByTime(readTaqRows(table)) : readTaqRows(table);
}

async function startsOver(table: Table): Promise<boolean> {
  let last = { symbol: '', time: 0n };
  for await (const batch of readTaqRows(table)) {
    for (const record of batch) {
      if (record.kind !== 'market' || record.change.type !== 'levels' || record.time === undefined) continue;
      if (record.time < last.time && record.change.symbol !== last.symbol) return true;
      last = { symbol: record.change.symbol, time: record.time };
    }
  }
  return false;
}

export function readTaqRows(table: Table): Batches {
  const fileDay = dayOfFile(table.file);
  const file = table.file.name;
  const lastRli = new Map<string, RliSide>();
  let quotes = 0;
  let time: Nanos | undefined;
  return readRows(table, (row, batch: FileRecord[]) => {
    if (row.text('Time')?.toUpperCase() === 'END') {
      const stated = Number(row.text('Symbol') ?? quotes);
      const text = `The file's last row counts ${stated} quotes, and it holds ${quotes}.`;
      if (stated > quotes) batch.push({ kind: 'gap', file, line: row.line, time, gap: 'sequence', text });
      return;
    }
    const day = row.day('Date') ?? fileDay;
    const lot = day < SIZES_IN_SHARES_FROM || day === UNKNOWN_DAY ? ROUND_LOT : 1;
    const symbol = canonicalSymbol(row.text('Symbol') ?? row.missing('Symbol'), row.text('Suffix'));
    const venue = row.text('Exchange')?.toUpperCase() ?? row.missing('Exchange');
    const [bids, asks] = [levelOf(row, 'Bid', lot), levelOf(row, 'Offer', lot)];
    const side = RETAIL_INTEREST[row.text('Retail_Interest_Indicator')?.toUpperCase() ?? ''] ?? 'none';
    const changed = Object.hasOwn(PROGRAM_VENUES, venue) && side !== (lastRli.get(venue + symbol) ?? 'none');
    if (changed) lastRli.set(venue + symbol, side);
    time = timeOf(row, day);
    quotes++;
    const change = { type: 'levels', symbol, venue, bids, asks, rli: changed ? side : undefined } as const;
    batch.push({ kind: 'market', file, line: row.line, time, change });
  });
}

function levelOf(row: Row, side: 'Bid' | 'Offer', lot: number): LevelView[] {
  const price = row.price(`${side}_Price`) ?? 0;
  if (price < 0) row.refuseCell(`${side}_Price`, 'is negative.');
  return price === 0 ? [] : [{ price, qty: sharesIn(row, `${side}_Size`) * lot }];
}

/** HHMMSS and 0, 3, 6 or 9 decimals, with no marks. A spreadsheet drops the leading zero. */
function timeOf(row: Row, day: Day): Nanos {
  const text = row.text('Time') ?? row.missing('Time');
  const digits = text.includes(':')
    ? text.replace(/^\d:/, '0$&').replace(/[:.,]/g, '').padEnd(15, '0')
    : (row.decimal('Time', true) ?? '').replace(/\.0+$/, '');
  const padded = digits.length % 3 === 2 ? `0${digits}` : digits;
  const [, hours, minutes, seconds, fraction = ''] =
    /^([01]\d|2[0-3])([0-5]\d)([0-5]\d)(\d{0,9})$/.exec(padded) ??
    row.refuseCell('Time', 'is not HHMMSS and decimals.');
  return easternTime(day, timeOfDay(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds), fraction));
}
