import type { QuoteCommand } from '../../../engine/commands.ts';
import { type Decimal, type Price, parsePrice } from '../../../engine/price.ts';
import { protectedSides } from '../../protocol/sip/conditions.ts';
import type { Row } from '../cells/row.ts';
import type { FileRecord } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import type { InputFile } from '../input/file.ts';
import { sharesIn } from '../market-data/cells.ts';
import { inTimeOrder, type Marks, marksOfRows } from '../market-data/sort.ts';
import { readRows } from '../tables/rows.ts';
import { headerWith, type Table } from '../tables/table.ts';
import { refuseUnread } from '../tables/unread.ts';
import { checkNames } from './columns.ts';
import { SessionRows } from './rows.ts';

type Sides = Pick<QuoteCommand, 'bid' | 'ask'>;

/** What a list of quotes may say beyond the fields of a command. */
const recogniseMore = headerWith(
  {
    venue: ['exchange', 'ex', 'exch', 'market center', 'mic'],
    condition: ['quote condition', 'cond', 'qu_cond'],
    'bid size': ['bid qty', 'bid quantity', 'bid sz', 'bidsiz'],
    'ask size': ['ask qty', 'ask quantity', 'ask sz', 'asksiz', 'offer size', 'offer qty'],
  },
  [],
);
/** These name where each side of an NBBO was, and change nothing. */
const VENUE_OF_A_SIDE = /^(best)?[\s_]*(bid|ask|offer)[\s_]*(ex|venue|market)/i;

/** A table with `symbol`, `bid` and `ask` and no `type`. Each row becomes a `quote` command. */
export function quoteListFile(found: Table): DetectedFile {
  const { file, start, header = [] } = found;
  const more = recogniseMore(header)?.columns ?? new Map<string, number>();
  const table = { ...found, columns: new Map([...found.columns, ...more]) };
  const named = header.map((name) => (VENUE_OF_A_SIDE.test(String(name)) ? '' : name));
  const timeless = table.columns.has('time') ? [] : (['time'] as const);
  checkNames(file, start, header, table.columns);
  refuseUnread({ ...table, header: named }, ['suffix', 'venue', 'condition', 'correction', ...timeless]);
  const marks = (): Marks => marksOfRows(table, ['symbol', 'suffix', 'venue'], (row) => row.time('time'));
  const { read, peek } = inTimeOrder(() => readQuotes(table, found.columns), marks);
  return { file, format: 'session-table', peek, read: more.has('venue') ? () => bestAcrossVenues(read()) : read };
}

type VenueRecord = FileRecord & { readonly venue?: string };

function readQuotes(table: Table, fields: ReadonlyMap<string, number>): Batches {
  const rows = new SessionRows(table.file);
  return readRows(table, (row, batch: VenueRecord[]) => {
    rows.read(row.with(fields), batch, 'quote');
    const record = batch.pop();
    if (record?.kind !== 'command' || record.command.type !== 'quote') return;
    const { bid, ask, ...rest } = record.command;
    const command = { ...rest, ...protectedOf(row, { bid, ask }, table.file) };
    batch.push(
      row.has('venue') ? { ...record, command, venue: row.text('venue')?.toUpperCase() } : { ...record, command },
    );
  });
}

function protectedOf(row: Row, quoted: Sides, file: InputFile): Sides {
  const sides =
    protectedSides(row.text('condition')?.toUpperCase() ?? '', 'cta') ??
    row.refuseCell('condition', 'is not a quote condition of the consolidated feeds, such as R.');
  const kept: { bid?: Decimal; ask?: Decimal } = {};
  let isLeftOut = false;
  for (const side of ['bid', 'ask'] as const) {
    if (quoted[side] === undefined) continue;
    // The engine would reject the row, and the quote before it would seem to stand.
    if ((row.price(side) ?? 0) < 0) row.refuseCell(side, 'is negative.');
    const hasSize = row.cell(`${side} size`) === undefined || sharesIn(row, `${side} size`) > 0;
    if (hasSize && (sides === 'both' || sides === side)) kept[side] = quoted[side];
    else isLeftOut = true;
  }
  if (isLeftOut) file.count('unprotectedQuotes');
  return kept;
}

/** Each row is one venue's quote, and replaces only that venue's. */
async function* bestAcrossVenues(batches: AsyncIterable<readonly VenueRecord[]>): Batches {
  const symbols = new Map<string, Map<string | undefined, Sides>>();
  for await (const batch of batches) {
    yield batch.map(({ venue, ...record }) => {
      if (record.kind !== 'command' || record.command.type !== 'quote') return record;
      const { bid, ask, ...rest } = record.command;
      const venues = symbols.get(rest.symbol) ?? new Map<string | undefined, Sides>();
      symbols.set(rest.symbol, venues.set(venue, { bid, ask }));
      return { ...record, command: { ...rest, ...best(venues, 'bid', -1), ...best(venues, 'ask', 1) } };
    });
  }
}

function best(venues: ReadonlyMap<unknown, Sides>, side: keyof Sides, sign: number): Sides {
  const prices = [...venues.values()].flatMap((each) => each[side] ?? []);
  const [price] = prices.sort((a, b) => sign * ((parsePrice(a) as Price) - (parsePrice(b) as Price)));
  return price === undefined ? {} : { [side]: price };
}
