import type { DepthView } from '../../engine/index.ts';
import { momentIn } from '../formats/moment.ts';
import type { Input } from '../formats/open.ts';
import { CLOCK_SLACK } from '../formats/time-gaps.ts';
import { Refusal } from '../runtime/refusal.ts';
import type { Nanos } from '../runtime/time/instant.ts';
import type { Player } from './player.ts';

export interface BookQuery {
  readonly symbol: string;
  readonly depth?: number;
  /** A full time or an Eastern time of day. Records of that very time are included. */
  readonly at?: string;
  /** After every record, and not only after the last. */
  readonly each?: boolean;
}

export interface BookAt extends DepthView {
  readonly seq: number;
  readonly time: Nanos | undefined;
}

/** Deep books are large, so they are handed over a few at a time. */
const BOOKS_PER_BATCH = 100;

/** Plays the input as far as is asked, and gives one symbol's displayed book. */
export async function* booksOf(input: Input, player: Player, query: BookQuery): AsyncGenerator<readonly BookAt[]> {
  let time: Nanos | undefined;
  let books: BookAt[] = [];
  const book = (): BookAt => ({ seq: player.seq, time, ...player.depth(query.symbol, query.depth) });
  const until = query.at === undefined ? undefined : momentIn(query.at, await referenceTime(input));
  // A feed's units keep their own clocks, so a record that is due may follow one that is not.
  const slack = input.mode === 'market-data' ? CLOCK_SLACK : 0n;
  playing: for await (const batch of input.batches()) {
    for (const record of batch) {
      if (record.kind !== 'command' && record.kind !== 'market') continue;
      if (until !== undefined && record.time !== undefined && record.time > until) {
        if (record.time > until + slack) break playing;
        continue;
      }
      player.apply(record);
      time = record.time;
      if (query.each && books.push(book()) === BOOKS_PER_BATCH) {
        yield books;
        books = [];
      }
    }
  }
  yield query.each ? books : [book()];
}

/** The time of the first order or market data: members may have been approved on earlier days. */
async function referenceTime(input: Input): Promise<Nanos> {
  let reference: Nanos | undefined;
  for await (const batch of input.batches()) {
    for (const record of batch) {
      reference = record.time ?? reference;
      const setsUp = record.kind === 'command' && ['rmo', 'symbol'].includes(record.command.type);
      if (reference !== undefined && record.kind !== 'gap' && !setsUp) return reference;
    }
  }
  if (reference === undefined) throw new Refusal(`${input.sources[0]?.path} has no times, so --at cannot be used.`);
  return reference;
}
