import type { Command } from '../../../engine/commands.ts';
import type { Day, Nanos } from '../../runtime/time/instant.ts';

/** Where every step of a source can be read again. Plain data, and its bulk is shared between threads. */
export interface Layout {
  /** For the step with each `seq`, less one: its symbol's number, and below that 16 bits for its line's length in bytes. */
  readonly entries: Uint32Array;
  readonly pages: readonly Page[];
  /** Paths, as they were given. */
  readonly files: readonly string[];
  /** The descriptor of the spill file. */
  readonly spill: number;
  /** The day of a step with no time. */
  readonly undated: Day;
}

/**
 * A few hundred consecutive steps, a line of ASCII each. Lines that a program wrote stay in the user's file. Any page that
 * needed more to read it (another format or spelling, a time inherited or out of order) is written to the spill file.
 */
export interface Page {
  readonly firstSeq: number;
  readonly count: number;
  /** The number of its first line in the user's file; `undefined` for a page in the spill file. */
  readonly firstLine: number | undefined;
  readonly start: number;
  readonly bytes: number;
  /** The bytes that end each line. */
  readonly lineEnd: number;
  /** Tells if the file has been changed since. */
  readonly crc: number;
  readonly latestTime: Nanos | undefined;
}

/** A line of the spill file. `file` is a place in `Layout.files`, and times are nanoseconds or empty. */
export type SpilledStep = [file: number, line: number, time: string, clock: string, presumed: boolean, Command];

export const MAX_LINE_BYTES = 0xffff;

export const entryOf = (symbol: number, length: number): number => symbol * 0x10000 + length;
export const symbolIn = (entry: number): number => entry >>> 16;
export const lengthIn = (entry: number): number => entry & MAX_LINE_BYTES;
