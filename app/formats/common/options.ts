import type { RulebookName } from '../../../engine/rulebooks.ts';
import type { Day } from '../../runtime/time/instant.ts';
import type { GapRecord } from './records.ts';

/** Answers for what a file cannot say about itself. Plain data, so they can go to a worker or into an archive. */
export interface Hints {
  /** The Eastern day of a file that has only times of day, and no date in its name. */
  readonly date?: Day;
  /** The symbol of a LOBSTER file whose name does not begin with it. */
  readonly symbol?: string;
  /** The code page of a file that is not Unicode, such as `windows-1251`. */
  readonly encoding?: string;
  /** Whether 01/02/2026 is in January (`mdy`) or February (`dmy`). */
  readonly dateOrder?: 'mdy' | 'dmy';
  /** Whether 1,234 has a decimal comma or a thousands separator. */
  readonly decimal?: 'point' | 'comma';
}

export interface ReadOptions extends Hints {
  /** Tells which venue's quotes on a consolidated feed are the orders' own. */
  readonly rulebook?: RulebookName;
  /** Aborting makes the read throw the signal's reason. */
  readonly signal?: AbortSignal;
  /** Bytes as they lie on disk, over all the files. */
  readonly onProgress?: (bytesRead: number, totalBytes: number) => void;
  /** Something was presumed or passed over. The text names the file. */
  readonly onWarning?: (text: string) => void;
  /** Each gap is told once, however often the files are read. `ordinal` is from 1. */
  readonly onGap?: (gap: GapRecord, ordinal: number) => void;
  /** The files have been read to their end for the first time. */
  readonly onEnd?: (gaps: number) => void;
}

export const FORMAT_NAMES = {
  'session-jsonl': 'session file (JSON Lines)',
  'session-table': 'session file (CSV or xlsx)',
  events: 'recorded events',
  fix: 'FIX log',
  boe: 'BOE log',
  'pitch-ascii': 'ASCII PITCH',
  'pitch-binary': 'PITCH capture',
  cqs: 'CQS capture',
  uqdf: 'UQDF capture',
  databento: 'Databento CSV',
  'databento-json': 'Databento JSON',
  dbn: 'Databento DBN',
  lobster: 'LOBSTER',
  taq: 'Daily TAQ quotes',
  'taq-nbbo': 'Daily TAQ NBBO',
  'taq-trades': 'Daily TAQ trades',
  polygon: 'Polygon quotes',
  'polygon-trades': 'Polygon trades',
  export: 'Parquet export',
  'export-logs': 'Parquet export of order logs',
  'export-market-data': 'Parquet export of market data',
} as const;

export type Format = keyof typeof FORMAT_NAMES;

/** Whether the venue's reports in it, and not the engine, say what traded. */
export function isOrderLog(format: Format): boolean {
  return format === 'fix' || format === 'boe' || format === 'export-logs';
}

/** `orders` run through the engine; `market-data` rebuilds the book that it describes. */
export type Mode = 'orders' | 'market-data';

/** The day given to a file that has only times of day, when nothing tells the real one. */
export const UNKNOWN_DAY: Day = '1970-01-01';

export interface Counts {
  /** FIX and BOE messages found, of every type. */
  messages?: number;
  /** FIX requests that never reached an engine, and packets that are not PITCH. Each kind is also a warning. */
  skipped?: number;
  /** Those of the skipped requests that the venue may have acted on, such as a stop order. */
  unreplayed?: number;
  /** Rows that hold no record, such as a total or a note. */
  droppedRows?: number;
  /** Reports of a fill that lack its size, price or symbol. */
  unreadFills?: number;
  /** Messages that came again, as from a second feed, a resend or a drop copy. */
  repeats?: number;
  brokenTrades?: number;
  /** Quotes of which a side is left out of the NBBO, for its size or its condition. */
  unprotectedQuotes?: number;
}
