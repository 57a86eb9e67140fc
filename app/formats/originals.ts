// Finds again what a record was read from, for a person to look at.
import type { Original } from './common/log-entry.ts';
import type { Hints } from './common/options.ts';
import type { Origin } from './common/records.ts';
import { fixEntry } from './fix/entry.ts';
import { MESSAGE_START } from './fix/patterns.ts';
import { Scraper } from './fix/scraper.ts';
import { InputFile, isBinary } from './input/file.ts';
import { readLines } from './input/lines.ts';
import { membersOf } from './input/members.ts';
import { isZip } from './input/zip.ts';
import { isWire, withOriginals } from './wire/read.ts';

/** A message may be wrapped over this many lines. */
const LINES_AFTER = 500;
const HEAD_BYTES = 512;

/** A FIX or BOE message about an order, or a line of text with the file's first, which may name its columns. */
export type Found = { readonly time?: Origin['time'] } & (
  | Original
  | { readonly kind: 'line'; readonly text: string; readonly firstLine: string }
);

/** What lies at a record's `line`, of which there may be many. Nothing for a binary feed or a workbook. */
export async function* originalsAt(path: string, origin: Omit<Origin, 'time'>, hints: Hints): AsyncGenerator<Found> {
  const whole = await InputFile.open(path, hints);
  const files = isZip(await whole.head(4)) ? await membersOf(whole) : [whole];
  const file = files.find(({ name }) => name === origin.file);
  if (!file) return;
  const head = await file.head(HEAD_BYTES);
  if (isWire(head)) yield* onTheWire(file, origin.line);
  else if (!isZip(head) && !/^(DBN|PAR1)/.test(head.toString('latin1'))) yield* inText(file, origin.line);
}

async function* onTheWire(file: InputFile, line: number): AsyncGenerator<Found> {
  for await (const entries of withOriginals(file)) {
    for (const entry of entries) {
      if (entry.kind === 'message' && entry.line === line && entry.message && entry.original)
        yield { ...entry.original, time: entry.time };
    }
    if (entries.length > 0 && entries.every((entry) => entry.line > line)) return;
  }
}

async function* inText(file: InputFile, line: number): AsyncGenerator<Found> {
  const scraper = new Scraper();
  const messagesIn = (scraped: ReturnType<Scraper['read']>): Found[] =>
    scraped.flatMap((each) => {
      if (each.kind !== 'message' || each.line !== line) return [];
      const { message, time } = fixEntry(file, each, undefined);
      return message ? { kind: 'fix', message: each.message, time } : [];
    });
  let firstLine: string | undefined;
  for await (const { first, items } of readLines(file, 'loose')) {
    firstLine ??= items[0] ?? '';
    if (first > line + LINES_AFTER) break;
    for (let at = Math.max(0, line - 1 - first); at < items.length && first + at <= line + LINES_AFTER; at++) {
      const text = items[at] as string;
      if (first + at === line && !MESSAGE_START.test(text) && !isBinary(text)) yield { kind: 'line', text, firstLine };
      yield* messagesIn(scraper.read(text, first + at));
    }
  }
  yield* messagesIn(scraper.end());
}
