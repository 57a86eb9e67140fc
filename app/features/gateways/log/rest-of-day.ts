import { commandLine, eventLine } from '../../../formats/session/write.ts';
import { reasonOf } from '../../../protocol/fix/execution-report.ts';
import { FixMessage, wireText } from '../../../protocol/fix/message.ts';
import { TAG } from '../../../protocol/fix/tags.ts';
import { REASON } from '../../../protocol/orders/request.ts';
import type { JournalEntry } from '../../../store/journal.ts';

/** Session-file lines for what a FIX log lacks: other sources' commands, their trades, and the RLI. */
export class RestOfDay {
  readonly #entries: Iterator<JournalEntry>;
  readonly #fixSources: ReadonlySet<string>;
  readonly #withQuotes: boolean;
  #next: JournalEntry | undefined;
  /** The journal entry whose reports are being exported, and how many of its events are done. */
  #entry: JournalEntry | undefined;
  #told = 0;

  constructor(entries: Iterator<JournalEntry>, fixSources: ReadonlySet<string>, withQuotes: boolean) {
    this.#entries = entries;
    this.#fixSources = fixSources;
    this.#withQuotes = withQuotes;
    this.#next = entries.next().value;
  }

  /** The lines due before a message that was logged after entry `seq`. `sent` is that message, if it went out. */
  *linesBefore(seq: number, sent?: Buffer): Generator<string> {
    const message = sent && FixMessage.parse(sent.toString('latin1'));
    const [dayId, reportedSeq, index = 0] = (message?.get(TAG.ExecID) ?? '')
      .split('-')
      .map((part) => Number.parseInt(part, 10));
    const byTheVenue = reportedSeq === seq && message && reasonOf(message) === REASON.admin;

    for (; this.#next && this.#next.seq <= seq; this.#next = this.#entries.next().value) {
      yield* this.#eventsThrough(Number.POSITIVE_INFINITY);
      const { source, command } = this.#next;
      // The desk's cancel or replace of a FIX order is read from its report, and must not be replayed twice.
      // No FIX message stands for a command about many orders, such as a cancel on disconnect.
      const inTheLog = 'id' in command && (this.#fixSources.has(source) || (byTheVenue && this.#next.seq === seq));
      if (!inTheLog && (this.#withQuotes || command.type !== 'quote')) yield line(command.time, commandLine(command));
      [this.#entry, this.#told] = [this.#next, 0];
    }

    const reportsEntry = dayId === this.#entry?.dayId && reportedSeq === this.#entry?.seq;
    yield* this.#eventsThrough(reportsEntry ? index - 1 : Number.POSITIVE_INFINITY);
    if (reportsEntry) this.#told = Math.max(this.#told, index);
  }

  *#eventsThrough(index: number): Generator<string> {
    if (!this.#entry) return;
    const { command, events } = this.#entry;
    for (const event of events.slice(this.#told, index)) {
      this.#told++;
      // Another file's quotes may be timed differently, and the RLI would then seem wrong.
      if (event.type === 'trade' || (event.type === 'rli' && this.#withQuotes))
        yield line(command.time, eventLine(event));
    }
  }
}

function line(time: string, json: string): string {
  return `${time} ${wireText(json)}\n`;
}
