import type { Counts } from '../common/options.ts';
import type { Origin } from '../common/records.ts';
import type { InputFile } from '../input/file.ts';

/** The logs that are read together, for speaking of whichever one an entry came from. */
export class LogFiles {
  readonly #files: ReadonlyMap<string, InputFile>;

  constructor(files: readonly InputFile[]) {
    this.#files = new Map(files.map((file) => [file.name, file]));
  }

  get size(): number {
    return this.#files.size;
  }

  has({ file }: Origin): boolean {
    return this.#files.has(file);
  }

  warn({ file, line }: Origin, text: string, topic?: string): void {
    this.#files.get(file)?.warn(line, text, topic);
  }

  count({ file }: Origin, what: keyof Counts): void {
    this.#files.get(file)?.count(what);
  }
}
