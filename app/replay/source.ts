import type { RulebookName } from '../../engine/rulebooks.ts';
import type { Mode } from '../formats/common/options.ts';
import type { Nanos } from '../runtime/time/instant.ts';
import type { StepBatch } from './core/step.ts';
import type { SymbolIndex } from './split/symbol-index.ts';

export interface Reading {
  /** Only a journal is ever read from anywhere but its start. */
  readonly afterSeq?: number;
  /** Fills in each step's `recorded`. Files whose reports cannot be joined to commands are then refused. */
  readonly withRecorded?: boolean;
}

/** What is amiss with files as a whole, each in a sentence. */
export interface SourceDoubts {
  /** Rows and messages that could not be used, or only in part. */
  readonly leftOut?: string;
  /** Symbols with orders and no quotes. */
  readonly unquoted?: string;
}

/** Finds and reads one symbol's steps without the rest. `runner.ts` says what each method promises. */
export interface SymbolLookup {
  read(symbols: readonly string[]): Iterable<StepBatch>;
  symbolOfOrder(id: string): string | undefined;
  symbolOfStep(seq: number): string | undefined;
  stepAtTime(time: Nanos): number;
}

/** Where steps come from: one run of the engine from an empty book, or one feed. */
export interface Source {
  readonly mode: Mode;
  readonly rulebook: RulebookName;
  /** A journal's steps come with their events, and today's still grows. */
  readonly isJournal: boolean;
  /** The steps in order of `seq`. Each call reads afresh. */
  read(reading?: Reading): AsyncIterable<StepBatch> | Iterable<StepBatch>;
  /** As far as its files have been read. */
  doubts?(): SourceDoubts;
  /** Where each symbol's steps are, found once and kept. `undefined` where the source cannot be split by symbol. */
  index?(): Promise<SymbolIndex | undefined>;
  /** In place of an index, for a day whose files are sorted by symbol. `undefined` until the day is sealed. */
  sealed?(): SymbolLookup | undefined;
  /** Whether it is large and varied enough for grouping by symbol to repay an index and threads. */
  isWorthSplitting?(): Promise<boolean>;
}
