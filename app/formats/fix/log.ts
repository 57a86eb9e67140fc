import { type Nanos, parseTime } from '../../runtime/time/instant.ts';
import type { LogBatches, LogEntry } from '../common/log-entry.ts';
import type { FileRecord } from '../common/records.ts';
import type { OrderLog } from '../input/detected-file.ts';
import { utf8Chunks } from '../input/encoding.ts';
import type { InputFile } from '../input/file.ts';
import { readEach, readLines } from '../input/lines.ts';
import { JsonLines } from '../session/json-lines.ts';
import { fixEntry } from './entry.ts';
import { type Scraped, Scraper } from './scraper.ts';

/** The console's own log begins each line with the journal's time, which is finer than the times on the wire. */
const OWN_PREFIX = /^(\d{4}-\S+-0[45]:00) +(?:in|out) +\S+ +$/;
const OVERLAP = 64;

export function fixLog(file: InputFile): OrderLog {
  return { file, format: 'fix', entries: () => readFixLog(file), mayMention: (pattern) => mentions(file, pattern) };
}

async function mentions(file: InputFile, pattern: RegExp): Promise<boolean> {
  let before = '';
  for await (const chunk of utf8Chunks(file)) {
    const text = before + chunk.toString('latin1');
    // A log may wrap its lines anywhere, and indent what follows.
    if (pattern.test(text) || pattern.test(text.replace(/\\?\r?\n[ \t]*/g, ''))) return true;
    before = text.slice(-OVERLAP);
  }
  return false;
}

/** The messages of a FIX log or message store, and any session lines among them. */
async function* readFixLog(file: InputFile): LogBatches {
  const scraper = new Scraper();
  const sessionLines = new JsonLines(file);
  let time: Nanos | undefined;
  const read = (scraped: Scraped, batch: LogEntry[]): void => {
    const { line, prefix } = scraped;
    if (scraped.kind === 'damaged') {
      const text = 'A FIX message is cut short or garbled, and cannot be read.';
      batch.push({ kind: 'gap', file: file.name, line, time, gap: 'damage', text });
    } else if (scraped.kind === 'session') {
      const records: FileRecord[] = [];
      sessionLines.rows.time = parseTime(prefix) ?? time;
      sessionLines.read(scraped.json, line, records);
      time = sessionLines.rows.time;
      batch.push(...records);
    } else {
      const entry = fixEntry(file, scraped, time, parseTime(OWN_PREFIX.exec(prefix)?.[1] ?? ''));
      time = entry.time;
      batch.push(entry);
    }
  };

  file.counts.messages = 0;
  yield* readEach(readLines(file, 'loose'), (text, line, batch: LogEntry[]) => {
    for (const scraped of scraper.read(text, line)) read(scraped, batch);
  });
  const last: LogEntry[] = [];
  for (const scraped of scraper.end()) read(scraped, last);
  if (!file.counts.messages) file.warn(undefined, 'it holds no FIX message.');
  yield last;
}
