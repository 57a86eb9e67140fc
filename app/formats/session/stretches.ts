import type { Outline } from '../input/detected-file.ts';
import { otherEncoding } from '../input/encoding.ts';
import { CHUNK_BYTES, InputFile } from '../input/file.ts';
import { outlineJsonLines } from './json-lines.ts';

/** Whole lines of a JSON Lines file, by their offsets. */
export interface Stretch {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

/** Cuts a file into equal shares, each ending where one of its outlines does, and leaves the first out. */
export async function laterStretches(file: InputFile, shares: number): Promise<Stretch[]> {
  // A stretch is read with no hints, and these two would change what its lines mean.
  if (!(await file.isPlainOnDisk()) || (await otherEncoding(file)) || file.options.decimal === 'comma') return [];
  const starts: number[] = [];
  for (let share = 1; share < shares; share++) {
    const from = Math.floor((share * file.size) / shares / CHUNK_BYTES) * CHUNK_BYTES;
    const chunk = Buffer.concat(await Array.fromAsync(file.stored(from, Math.min(file.size, from + CHUNK_BYTES))));
    starts.push(from + chunk.lastIndexOf('\n') + 1);
  }
  return starts.map((start, at) => ({ path: file.name, start, end: starts[at + 1] ?? file.size }));
}

/** Lines and offsets count from the stretch's start. */
export async function* outlineStretch({ path, start, end }: Stretch): AsyncGenerator<Outline> {
  yield* outlineJsonLines((await InputFile.open(path, {})).stretch(start, end));
}
