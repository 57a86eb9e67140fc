import type { Command } from '../../../engine/commands.ts';
import type { GapRecord, MarketChange, Origin, RecordedRecord } from '../../formats/common/records.ts';
import type { PlayedEvent } from '../../formats/market-data/book.ts';
import type { Day, Nanos } from '../../runtime/time/instant.ts';

export type { PlayedEvent };

/** One command, or one record of market data, with its events. Files and the journal both come down to these. */
export interface Step extends Origin {
  /** From 1, over the whole source, however the source is split. */
  readonly seq: number;
  /** The Eastern day of `time`, or the journal's trading day. */
  readonly day: Day;
  /** The latest time so far on this day, in any symbol. A file's times may run backwards; this does not. */
  readonly clock: Nanos | undefined;
  readonly input: Command | MarketChange;
  /** The input, unless it is market data. */
  readonly command: Command | undefined;
  /** A journal's own, which are the history whatever today's engine says. A file's step has none until it is played. */
  events: readonly PlayedEvent[];
  /** What the venue says came of it. Empty unless the source is read `withRecorded`. */
  recorded: readonly RecordedRecord[];
  /** No file states the command: it follows from what an order log shows. */
  readonly presumed: true | undefined;
  /** Why the command may not be just what the venue took. */
  readonly doubt?: string;
}

export interface Gap extends GapRecord {
  /** The step that it follows. */
  readonly seq: number;
}

/** What a source holds in all symbols, as far as it has been read. */
export interface Extent {
  readonly steps: number;
  readonly gaps: number;
  /** The times of the first and last records. */
  readonly from?: Nanos;
  readonly to?: Nanos;
  /** Shares that files record as traded, where they hold executions as well as orders. */
  readonly recordedVolume?: number;
}

export interface StepBatch {
  readonly steps: readonly Step[];
  readonly gaps: readonly Gap[];
  readonly extent: Extent;
}

export const NONE: readonly never[] = [];
