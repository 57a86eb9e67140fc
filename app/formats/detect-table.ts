import type { DetectedFile } from './input/detected-file.ts';
import type { InputFile } from './input/file.ts';
import { readDatabento, recogniseDatabento } from './market-data/databento.ts';
import { findBook, findMessages } from './market-data/lobster-layout.ts';
import type { LobsterHalf } from './market-data/lobster-pairs.ts';
import { readTaq, readTaqRows, recogniseTaq } from './market-data/taq.ts';
import { recogniseSession } from './session/columns.ts';
import { holdsOnlyEvents, readSessionTable } from './session/rows.ts';
import { gridsOf } from './tables/grids.ts';
import { findTable } from './tables/table.ts';

/** Which kind of table a CSV file or workbook holds. The kinds with the most telling headers are tried first. */
export async function detectTable(file: InputFile): Promise<DetectedFile | LobsterHalf | undefined> {
  const grids = await gridsOf(file);
  const databento = findTable(file, grids, recogniseDatabento);
  if (databento) return { file, format: 'databento', read: () => readDatabento(databento) };
  const taq = findTable(file, grids, recogniseTaq);
  if (taq) return { file, format: 'taq', read: () => readTaq(taq), peek: () => readTaqRows(taq) };
  const messages = findMessages(file, grids);
  if (messages) return { half: 'message', table: messages };
  const session = findTable(file, grids, recogniseSession);
  if (session)
    return {
      file,
      format: holdsOnlyEvents(session) ? 'events' : 'session-table',
      read: () => readSessionTable(session),
    };
  const book = findBook(file, grids);
  return book && { half: 'orderbook', table: book };
}
