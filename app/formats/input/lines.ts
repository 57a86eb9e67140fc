import { describeBytes, MAX_LINE_LENGTH } from '../common/limits.ts';
import { type Care, decodeLines, utf8Chunks } from './encoding.ts';
import type { InputFile } from './file.ts';

/** Items that follow one another in a file, such as lines. `first` is the number of the first, from 1. */
export interface Block<Item> {
  readonly first: number;
  readonly items: readonly Item[];
}

export interface LineBlock extends Block<string> {
  /** The lines with their ends, as UTF-8. The next block overwrites them. */
  readonly bytes: Buffer;
}

const LF = 10;
const CR = 13;

/** A text file's lines, whatever its encoding and line ends. */
export async function* readLines(file: InputFile, care: Care = 'strict'): AsyncGenerator<LineBlock> {
  let first = 1;
  // Room for an unfinished line and the chunk after it.
  const buffer = Buffer.allocUnsafe(2 * MAX_LINE_LENGTH);
  let held = 0;
  const tooLong = (): Error =>
    file.refusal(first, `the line is longer than the limit of ${describeBytes(MAX_LINE_LENGTH)}.`);
  for await (const chunk of utf8Chunks(file)) {
    const bytes = buffer.subarray(0, held + chunk.copy(buffer, held));
    // A CR at the very end may be half of a CRLF.
    const end = bytes.lastIndexOf(LF) + 1 || bytes.subarray(0, -1).lastIndexOf(CR) + 1;
    if (end > 0) {
      const items = await decodeLines(file, bytes.subarray(0, end), first, care);
      if (end > MAX_LINE_LENGTH && items.some((line) => line.length > MAX_LINE_LENGTH)) throw tooLong();
      yield { first, items, bytes: bytes.subarray(0, end) };
      first += items.length;
    }
    held = bytes.copy(buffer, 0, end);
    // A FIX message store has no line ends at all. It is read in pieces, which are all of one line.
    const piece = care === 'loose' && held > MAX_LINE_LENGTH / 2 ? buffer.lastIndexOf('8=FIX', held - 5) : 0;
    if (piece > 0) {
      const bytes = buffer.subarray(0, piece);
      yield { first, items: await decodeLines(file, bytes, first, care), bytes };
      held = buffer.copy(buffer, 0, piece, held);
    }
    if (held > MAX_LINE_LENGTH) throw tooLong();
  }
  const bytes = buffer.subarray(0, held);
  if (held > 0) yield { first, items: await decodeLines(file, bytes, first, care), bytes };
}

/** Reads each item into a batch. If one is refused, what came before it is still delivered. */
export async function* readEach<Item, Result>(
  blocks: AsyncIterable<Block<Item>>,
  read: (item: Item, line: number, batch: Result[]) => void,
): AsyncGenerator<Result[]> {
  for await (const block of blocks) {
    const batch: Result[] = [];
    try {
      fill(batch, block, read);
    } finally {
      if (batch.length > 0) yield batch;
    }
  }
}

export function fill<Item, Result>(
  batch: Result[],
  { first, items }: Block<Item>,
  read: (item: Item, line: number, batch: Result[]) => void,
): void {
  let line = first;
  for (const item of items) read(item, line++, batch);
}

/** A copy of a piece of a line. V8 would keep the whole block alive for the sake of a long slice of it. */
export function detach(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
