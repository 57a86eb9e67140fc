import { basename } from 'node:path';
import type { QuoteCommand } from '../../../engine/commands.ts';
import type { ReadOptions } from '../../formats/common/options.ts';
import { readQuotes } from '../../formats/quotes.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { formatTime, type Nanos, nanosOf } from '../../runtime/time/instant.ts';

/** Bounds one commit, however dense the file and high the speed. */
const MAX_QUOTES_AT_ONCE = 500;
/** A LOBSTER book file has times only where its message file lies beside it. */
const UNTIMED_GAP = nanosOf(500);

interface TimedQuote {
  readonly time: Nanos;
  readonly command: QuoteCommand;
}

interface Survey {
  readonly symbols: readonly string[];
  readonly total: number;
  readonly from: Nanos;
  readonly to: Nanos;
}

export interface QuoteFileProgress {
  readonly name: string;
  readonly played: number;
  readonly total: number;
  /** The file's own time, where the playing has reached; `null` if it has no times. */
  readonly time: string | null;
}

/** A market-data file's quotes, given out at the pace of its own times. It is streamed, never held whole. */
export class QuoteFile {
  readonly #path: string;
  readonly #survey: Survey;
  #quotes: AsyncGenerator<TimedQuote>;
  #next: TimedQuote | undefined;
  #played = 0;
  #time: Nanos;

  private constructor(path: string, survey: Survey) {
    this.#path = path;
    this.#survey = survey;
    this.#quotes = quotesOf(path);
    this.#time = survey.from;
  }

  /** Reads the file through once, so that a bad line is refused now and not an hour into the demo. */
  static async open(path: string, options: ReadOptions = {}): Promise<QuoteFile> {
    const symbols = new Set<string>();
    let total = 0;
    let from: Nanos | undefined;
    let to = 0n;
    for await (const { time, command } of quotesOf(path, options)) {
      symbols.add(command.symbol);
      total++;
      from ??= time;
      to = time;
    }
    if (from === undefined) throw new Refusal(`${path} holds no quotes. Give --quotes a LOBSTER book file.`);
    return new QuoteFile(path, { symbols: [...symbols], total, from, to });
  }

  get symbols(): readonly string[] {
    return this.#survey.symbols;
  }

  /** Tells this file from another, so that a restart goes on only in the same one. */
  get fingerprint(): string {
    const { total, from, to } = this.#survey;
    return [basename(this.#path), total, from, to].join(' ');
  }

  get progress(): QuoteFileProgress {
    const { total, from } = this.#survey;
    const time = from === 0n ? null : formatTime(this.#time);
    return { name: basename(this.#path), played: this.#played, total, time };
  }

  /** Goes to just before quote number `played`, counted from 0. */
  async seek(played: number): Promise<void> {
    await this.close();
    this.#quotes = quotesOf(this.#path);
    for (this.#played = 0; this.#played < played; this.#played++) await this.#quotes.next();
    this.#next = (await this.#quotes.next()).value;
    this.#time = this.#next?.time ?? this.#survey.to;
  }

  /** Moves the file's time on, and returns the quotes that have come due. */
  async advance(ms: number): Promise<QuoteCommand[]> {
    const due: QuoteCommand[] = [];
    const until = this.#time + nanosOf(Math.round(ms));
    while (this.#next && this.#next.time <= until && due.length < MAX_QUOTES_AT_ONCE) {
      due.push(this.#next.command);
      this.#next = (await this.#quotes.next()).value;
    }
    this.#played += due.length;
    const nextTime = this.#next?.time ?? this.#survey.to;
    const isBehind = nextTime <= until;
    this.#time = isBehind ? nextTime : until;
    return due;
  }

  async close(): Promise<void> {
    await this.#quotes.return(undefined);
  }
}

/** Quotes without times are spaced evenly, from time 0. */
async function* quotesOf(path: string, options?: ReadOptions): AsyncGenerator<TimedQuote> {
  let count = 0n;
  for await (const batch of readQuotes(path, options)) {
    for (const { time, command } of batch) yield { time: time ?? count++ * UNTIMED_GAP, command };
  }
}
