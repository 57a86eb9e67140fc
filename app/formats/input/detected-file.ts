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

/** A file whose format is known. */
export interface DetectedFile {
  readonly file: InputFile;
  readonly format: Format;
  /** LOBSTER's other file. */
  readonly companion?: InputFile;
  /** Its records from the start, in its own order. */
  read(): Batches;
  /** The same records, faster, where the format allows it. */
  outline?(): AsyncIterable<Outline>;
  /** Its first records without the wait, where `read` has to sort them. */
  peek?(): Batches;
}
