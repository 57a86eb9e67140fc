import type { Command, QuoteCommand } from '../../engine/commands.ts';
import { displayPrice } from '../../engine/price.ts';
import type { QuoteView } from '../../engine/views.ts';
import { formatTime } from '../runtime/time/instant.ts';
import type { FileRecord, MarketChange, MarketRecord, Recorded } from './common/records.ts';
import type { Batches } from './input/detected-file.ts';
import { MarketDataBook } from './market-data/book.ts';
import { PROGRAM_VENUES } from './market-data/taq.ts';

/**
 * Market data opened with orders: the top of the book that it builds becomes their away quote, its halts become
 * `symbol` commands, and its RLI messages are what the venue recorded.
 *
 * `ownFeeds` are the PITCH files. PITCH is the venue's own book, so it stands in for the away markets only in a symbol
 * that no other file has quoted.
 */
export async function* asAwayQuotes(batches: Batches, ownFeeds: ReadonlySet<string>, otherQuotes: boolean): Batches {
  const [away, own] = [new MarketDataBook(), new MarketDataBook()];
  const quoted = new Set<string>();
  const convert = ({ change, file, line, time }: MarketRecord): FileRecord[] => {
    const isOwn = ownFeeds.has(file);
    const book = isOwn ? own : away;
    const commands: Command[] = [];
    if (change.type === 'status' && change.status !== book.status(change.symbol)) {
      commands.push({ type: 'symbol', symbol: change.symbol, status: change.status });
    }
    for (const event of book.apply(change, 0)) {
      if (event.type !== 'nbbo' || (isOwn && (otherQuotes || quoted.has(event.symbol)))) continue;
      commands.push(quoteCommand(event.symbol, event));
    }
    const records = commands.map((bare): FileRecord => {
      const command = time === undefined ? bare : { ...bare, time: formatTime(time) };
      return { kind: 'command', file, line, time, command };
    });
    const recorded = recordedRli(change);
    return recorded ? [...records, { kind: 'recorded', file, line, time, recorded }] : records;
  };
  for await (const batch of batches) {
    yield batch.flatMap((record) => {
      if (record.kind === 'command' && record.command.type === 'quote') quoted.add(record.command.symbol);
      return record.kind === 'market' ? convert(record) : record;
    });
  }
}

function quoteCommand(symbol: string, { bid, ask }: QuoteView): QuoteCommand {
  return { type: 'quote', symbol, ...(bid && { bid: displayPrice(bid) }), ...(ask && { ask: displayPrice(ask) }) };
}

function recordedRli(change: MarketChange): Recorded | undefined {
  if (change.type === 'rli') return change;
  if (change.type !== 'levels' || !change.rli) return undefined;
  return { type: 'rli', symbol: change.symbol, side: change.rli, venue: PROGRAM_VENUES[change.venue] };
}
