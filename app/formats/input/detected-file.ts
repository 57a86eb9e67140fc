import type { LogBatches } from '../common/log-entry.ts';
import type { Format } from '../common/options.ts';
import type { FileRecord } from '../common/records.ts';
import type { InputFile } from './file.ts';
import type { LineBlock } from './lines.ts';

export type Batches = AsyncIterable<readonly FileRecord[]>;

/** A batch of records that have all been checked, but of which some are read only as far as their `json` says. */
export interface Outline {
  readonly records: readonly FileRecord[];
  /** The lines that gave them, where those can be read from the disk again. `start` is an offset in the file. */
  readonly stored?: LineBlock & { readonly start: number };
}

/** A file of FIX or BOE messages. What they mean depends on the other logs that are opened with it. */
export interface OrderLog {
  readonly file: InputFile;
  readonly format: 'fix' | 'boe';
  entries(): LogBatches;
  /** False only if its messages surely have no such text, which costs far less to tell than reading them. */
  mayMention(pattern: RegExp): Promise<boolean>;
}

/** A file whose format is known. */
export interface DetectedFile {
  readonly file: InputFile;
  readonly format: Format;
  /** LOBSTER's other file. */
  readonly companion?: InputFile;
  /** Its records include the gaps in time that were found when it was made. */
  readonly hasItsGaps?: true;
  /** The warning, given then, of symbols with orders and no quotes. */
  readonly unquoted?: string;
  /** Its records from the start, in its own order. */
  read(): Batches;
  /** The same records, faster, where the format allows it. */
  outline?(): AsyncIterable<Outline>;
  /** Its first records without the wait, where `read` has to sort them. */
  peek?(): Batches;
}

export function filesOf(source: DetectedFile | OrderLog): InputFile[] {
  return 'companion' in source && source.companion ? [source.file, source.companion] : [source.file];
}
