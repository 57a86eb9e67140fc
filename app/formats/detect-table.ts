import type { DetectedFile } from './input/detected-file.ts';
import type { InputFile } from './input/file.ts';
import { databentoTable, recogniseDatabento } from './market-data/databento/text.ts';
import { findBook, findMessages } from './market-data/lobster-layout.ts';
import type { LobsterHalf } from './market-data/lobster-pairs.ts';
import { polygonFile, recognisePolygon } from './market-data/polygon.ts';
import { recogniseTaq, taqFile } from './market-data/taq.ts';
import { recogniseSession } from './session/columns.ts';
import { quoteListFile } from './session/quote-list.ts';
import { holdsOnlyEvents, readSessionTable } from './session/rows.ts';
import { gridsOf } from './tables/grids.ts';
import { findTable, headerWith } from './tables/table.ts';

const VENDORS = [
  [recogniseDatabento, databentoTable],
  [recognisePolygon, polygonFile],
  [recogniseTaq, taqFile],
] as const;

/** Tables that are sold beside those that are read, by columns that tell them. */
const NOT_READ: readonly (readonly [name: string, columns: readonly string[]])[] = [
  ["Polygon's aggregates", ['ticker', 'window_start']],
  ['a table of bars', ['open', 'high', 'low', 'close']],
  ["Daily TAQ's master file", ['symbol', 'security_description', 'cusip']],
];

/** Which kind of table a CSV file or workbook holds. The kinds with the most telling headers are tried first. */
export async function detectTable(file: InputFile): Promise<DetectedFile | LobsterHalf | undefined> {
  const grids = await gridsOf(file);
  for (const [recognise, open] of VENDORS) {
    const table = findTable(file, grids, recognise);
    if (table) return open(table);
  }
  const messages = findMessages(file, grids);
  if (messages) return { half: 'message', table: messages };
  const session = findTable(file, grids, recogniseSession);
  if (session && !session.columns.has('type')) return quoteListFile(session);
  if (session)
    return {
      file,
      format: holdsOnlyEvents(session) ? 'events' : 'session-table',
      read: () => readSessionTable(session),
    };
  for (const [name, columns] of NOT_READ) {
    const table = findTable(file, grids, headerWith(Object.fromEntries(columns.map((key) => [key, []])), columns));
    if (table) throw file.refusal(table.start, `it is ${name}, with no quotes or trades in it.`);
  }
  const book = findBook(file, grids);
  return book && { half: 'orderbook', table: book };
}
