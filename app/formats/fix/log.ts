import type { Command } from '../../../engine/commands.ts';
import { commandSchema } from '../../protocol/command-schema.ts';
import { type FlowItem, OrderFlow } from '../../protocol/fix/order-flow.ts';
import { MSG_TYPE } from '../../protocol/fix/tags.ts';
import { type Nanos, parseTime } from '../../runtime/time/instant.ts';
import { inRange, OUT_OF_RANGE } from '../cells/times.ts';
import type { FileRecord, GapRecord, Origin } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { readEach, readLines } from '../input/lines.ts';
import { JsonLines } from '../session/json-lines.ts';
import { Reports } from './reports.ts';
import { type Scraped, Scraper } from './scraper.ts';
import { Sequences } from './sequences.ts';

/** The console's own log begins each line with the journal's time, which is finer than the times on the wire. */
const OWN_PREFIX = /^(\d{4}-\S+-0[45]:00) +(?:in|out) +\S+ +$/;
const UNDERSTOOD = new Set<string>(Object.values(MSG_TYPE));
/** Reasons that begin alike make one warning. This much covers a refusal's reason letter. */
const LIKE_REASONS = 24;
const MAX_HELD_REPORTS = 5_000;

export async function* readFixLog(file: InputFile): Batches {
  const scraper = new Scraper();
  const log = new FixLog(file);
  file.counts.messages = 0;
  yield* readEach(readLines(file, 'loose'), (text, line, batch: FileRecord[]) => {
    for (const scraped of scraper.read(text, line)) log.read(scraped, batch);
  });
  const last: FileRecord[] = [];
  for (const scraped of scraper.end()) log.read(scraped, last);
  log.flush(last);
  if (!file.counts.messages) file.warn(undefined, 'it holds no FIX message.');
  yield last;
}

class FixLog {
  readonly #file: InputFile;
  readonly #flow = new OrderFlow<number>();
  readonly #sequences = new Sequences();
  readonly #reports: Reports;
  readonly #sessionLines: JsonLines;
  #time: Nanos | undefined;

  constructor(file: InputFile) {
    this.#file = file;
    this.#reports = new Reports(file);
    this.#sessionLines = new JsonLines(file);
  }

  read(scraped: Scraped, batch: FileRecord[]): void {
    const { line, prefix } = scraped;
    const note = (gap: GapRecord['gap'], text: string): void => {
      batch.push({ kind: 'gap', file: this.#file.name, line, time: this.#time, gap, text });
    };
    if (scraped.kind === 'damaged') note('damage', 'A FIX message is cut short or garbled, and cannot be read.');
    else if (scraped.kind === 'session') {
      this.flush(batch);
      const { rows } = this.#sessionLines;
      rows.time = parseTime(prefix) ?? this.#time;
      this.#sessionLines.read(scraped.json, line, batch);
      this.#time = rows.time;
    } else {
      this.#file.count('messages');
      if (!scraped.intact)
        this.#file.warn(line, 'a BodyLength or CheckSum is wrong. Such messages are read as they stand.');
      const missing = this.#sequences.check(scraped.message);
      if (missing) note('sequence', missing);
      const { type } = scraped.message;
      if (!UNDERSTOOD.has(type))
        this.#file.warn(line, `messages of MsgType ${quoted(type)} are counted but not replayed.`);
      const loggedAt = parseTime(OWN_PREFIX.exec(prefix)?.[1] ?? '');
      for (const item of this.#flow.read(scraped.message, line, loggedAt)) this.#add(item, batch);
    }
  }

  /** Gives up whatever still waits for a later message. */
  flush(batch: FileRecord[]): void {
    for (const item of this.#flow.end()) this.#add(item, batch);
    batch.push(...this.#reports.flush());
  }

  #add(item: FlowItem<number>, batch: FileRecord[]): void {
    if (item.time !== undefined && !inRange(item.time))
      throw this.#file.refusal(item.origin, `the time ${OUT_OF_RANGE.cause}`);
    this.#time = item.time ?? this.#time;
    const origin = { file: this.#file.name, line: item.origin, time: this.#time };
    if (item.kind === 'command') this.#addCommand(item.command, origin, batch);
    else if (item.kind === 'skipped') this.#skip(origin, item.why);
    else {
      this.#reports.add(item.report, origin);
      if (this.#reports.size > MAX_HELD_REPORTS) batch.push(...this.#reports.flush());
    }
  }

  #addCommand(command: Command, origin: Origin, batch: FileRecord[]): void {
    const issue = commandSchema.safeParse(command).error?.issues[0];
    if (issue) this.#skip(origin, `Its ${issue.path.join('.')} is missing or too long.`);
    else {
      batch.push(...this.#reports.flush('id' in command ? command.id : undefined));
      batch.push({ kind: 'command', ...origin, command });
    }
  }

  #skip({ line }: Origin, why: string): void {
    this.#file.count('skipped');
    this.#file.warn(
      line,
      `a request is counted but not replayed, as are any like it. ${why}`,
      why.slice(0, LIKE_REASONS),
    );
  }
}
