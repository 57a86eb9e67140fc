import type { QuoteCommand } from '../../engine/commands.ts';
import type { Nanos } from '../runtime/time/instant.ts';
import { asAwayQuotes } from './away-quotes.ts';
import type { ReadOptions } from './common/options.ts';
import { openFiles } from './open.ts';

export interface TimedQuote {
  /** `undefined` for a LOBSTER book file that has no message file beside it. */
  readonly time: Nanos | undefined;
  readonly command: QuoteCommand;
}

/** Each change of the best bid and offer in a file of market data, or each quote of a session file. */
export async function* readQuotes(path: string, options: ReadOptions = {}): AsyncGenerator<readonly TimedQuote[]> {
  const input = await openFiles([path], options);
  for await (const batch of asAwayQuotes(input.batches(), new Set(), false)) {
    const quotes = batch.flatMap((record) =>
      record.kind === 'command' && record.command.type === 'quote'
        ? { time: record.time, command: record.command }
        : [],
    );
    if (quotes.length > 0) yield quotes;
  }
}
