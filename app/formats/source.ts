import type { InputFile } from './input/file.ts';
import type { Format } from './options.ts';
import type { FileRecord } from './records.ts';

export type Batches = AsyncIterable<readonly FileRecord[]>;

/** A file whose format is known. */
export interface Source {
  readonly file: InputFile;
  readonly format: Format;
  /** LOBSTER's other file. */
  readonly companion?: InputFile;
  /** Its records from the start, in its own order. */
  read(): Batches;
  /** Its first records without the wait, where `read` has to sort them. */
  peek?(): Batches;
}
