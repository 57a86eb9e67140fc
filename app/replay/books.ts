import { type DepthView, RULEBOOKS, type RulebookName } from '../../engine/index.ts';
import type { FileRecord } from '../formats/common/records.ts';
import { momentIn } from '../formats/moment.ts';
import type { Input } from '../formats/open.ts';
import { CLOCK_SLACK } from '../formats/time-gaps.ts';
import { Refusal } from '../runtime/refusal.ts';
import type { Nanos } from '../runtime/time/instant.ts';
import { Player } from './core/player.ts';
import type { Projection } from './core/projection.ts';
import type { Extent } from './core/step.ts';
import { filesSource } from './files-source.ts';
import { onlySymbol, project } from './runner.ts';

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

/**
 * Plays the input as far as is asked, and gives one symbol's displayed book. If no record is about that symbol,
 * `onAbsent` is then told which symbols there are.
 */
export async function* booksOf(
  input: Input,
  rulebook: RulebookName,
  query: BookQuery,
  onAbsent: (symbols: readonly string[]) => void,
): AsyncGenerator<readonly BookAt[]> {
  const { symbol, depth, at, each } = query;
  const until = at === undefined ? undefined : momentIn(at, await referenceTime(input));
  const whole = filesSource(playedUntil(input, until), rulebook);
  const source = !each && (await whole.isWorthSplitting?.()) ? await onlySymbol(whole, symbol) : whole;
  const player = new Player(input.mode, RULEBOOKS[rulebook]);
  const book = (seq: number, time: Nanos | undefined): BookAt => ({ seq, time, ...player.depth(symbol, depth) });
  let books: BookAt[] = [];
  let end: Extent = { steps: 0, gaps: 0 };
  for await (const { steps, extent } of source.read()) {
    for (const step of steps) {
      player.play(step);
      if (each && books.push(book(step.seq, step.time)) === BOOKS_PER_BATCH) {
        yield books;
        books = [];
      }
    }
    end = extent;
  }
  yield each ? books : [book(end.steps, end.to)];
  if (player.symbols().includes(symbol)) return;
  onAbsent(source === whole ? player.symbols() : (await project(whole, SYMBOLS, undefined)).result);
}

/** The symbols that have a book. A symbol whose every command is rejected has none, so only playing tells. */
export const SYMBOLS: Projection<readonly string[]> = {
  module: import.meta.url,
  name: 'SYMBOLS',
  start: ({ player }) => ({ add() {}, checkpoint: () => player?.symbols() ?? [] }),
  merge: (groups) => groups.flat(),
};

/** Only the records that change a book, up to a time. Files are not read beyond it. */
function playedUntil(input: Input, until: Nanos | undefined): Input {
  // A feed's units keep their own clocks, so a record that is due may follow one that is not.
  const slack = input.mode === 'market-data' ? CLOCK_SLACK : 0n;
  const cut = (batch: readonly FileRecord[]): { records: FileRecord[]; isLast: boolean } => {
    const records: FileRecord[] = [];
    for (const record of batch) {
      if (record.kind !== 'command' && record.kind !== 'market') continue;
      if (until === undefined || record.time === undefined || record.time <= until) records.push(record);
      else if (record.time > until + slack) return { records, isLast: true };
    }
    return { records, isLast: false };
  };
  return {
    ...input,
    async *batches() {
      for await (const batch of input.batches()) {
        const { records, isLast } = cut(batch);
        yield records;
        if (isLast) return;
      }
    },
    async *outlines() {
      for await (const outline of input.outlines()) {
        const { records, isLast } = cut(outline.records);
        yield { ...outline, records };
        if (isLast) return;
      }
    },
  };
}

/** The time of the first order or market data: members may have been approved on earlier days. */
async function referenceTime(input: Input): Promise<Nanos> {
  let reference: Nanos | undefined;
  for await (const batch of input.batches()) {
    for (const record of batch) {
      reference = record.time ?? reference;
      const setsUp = record.kind === 'command' && ['rmo', 'symbol', 'member', 'market'].includes(record.command.type);
      if (reference !== undefined && record.kind !== 'gap' && !setsUp) return reference;
    }
  }
  if (reference === undefined) throw new Refusal(`${input.sources[0]?.path} has no times, so --at cannot be used.`);
  return reference;
}
