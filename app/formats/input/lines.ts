import { describeBytes, MAX_LINE_LENGTH } from '../limits.ts';
import { type Care, decodeLines, utf8Chunks } from './encoding.ts';
import type { InputFile } from './file.ts';

/** Items that follow one another in a file, such as lines. `first` is the number of the first, from 1. */
export interface Block<Item> {
  readonly first: number;
  readonly items: readonly Item[];
}

const LF = 10;
const CR = 13;

/** A text file's lines, whatever its encoding and line ends. */
export async function* readLines(file: InputFile, care: Care = 'strict'): AsyncGenerator<Block<string>> {
  let first = 1;
  let rest: Buffer = Buffer.alloc(0);
  const tooLong = (): Error =>
    file.refusal(first, `the line is longer than the limit of ${describeBytes(MAX_LINE_LENGTH)}.`);
  for await (const chunk of utf8Chunks(file)) {
    const bytes = Buffer.concat([rest, chunk]);
    // A CR at the very end may be half of a CRLF.
    const end = Math.max(bytes.lastIndexOf(LF), bytes.subarray(0, -1).lastIndexOf(CR)) + 1;
    rest = bytes.subarray(end);
    if (end > 0) {
      const items = await decodeLines(file, bytes.subarray(0, end), first, care);
      if ((items[0]?.length ?? 0) > MAX_LINE_LENGTH) throw tooLong();
      yield { first, items };
      first += items.length;
    }
    if (rest.length > MAX_LINE_LENGTH) throw tooLong();
  }
  if (rest.length > 0) yield { first, items: await decodeLines(file, rest, first, care) };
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

function fill<Item, Result>(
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
