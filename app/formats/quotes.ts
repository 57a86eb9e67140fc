import type { QuoteCommand } from '../../engine/commands.ts';
import type { Nanos } from '../runtime/time/instant.ts';
import { quoteCommand } from './away-quotes.ts';
import type { ReadOptions } from './common/options.ts';
import { MarketDataBook } from './market-data/book.ts';
import { openFiles } from './open.ts';

export interface TimedQuote {
  /** `undefined` for a LOBSTER book file that has no message file beside it. */
  readonly time: Nanos | undefined;
  readonly command: QuoteCommand;
}

/** Each change of the best bid and offer in a file of market data, or each quote of a session file. */
export async function* readQuotes(path: string, options: ReadOptions = {}): AsyncGenerator<readonly TimedQuote[]> {
  const input = await openFiles([path], options);
  const book = new MarketDataBook();
  for await (const batch of input.batches()) {
    const quotes = batch.flatMap((record): TimedQuote[] => {
      const { time } = record;
      if (record.kind === 'command') return record.command.type === 'quote' ? [{ time, command: record.command }] : [];
      const events = record.kind === 'market' ? book.apply(record.change, 0) : [];
      return events.flatMap((event) =>
        event.type === 'nbbo' ? { time, command: quoteCommand(event.symbol, event) } : [],
      );
    });
    if (quotes.length > 0) yield quotes;
  }
}
