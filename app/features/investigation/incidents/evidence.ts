import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { RulebookName } from '../../../../engine/rulebooks.ts';
import type { Hints } from '../../../formats/common/options.ts';
import { safeFileName } from '../../../runtime/files.ts';
import type { JobContext } from '../../../runtime/jobs/jobs.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { evidencePath } from '../../../store/evidence.ts';
import { fileChunks } from '../../../store/kept-files.ts';
import { sha256OfChunks } from '../../../store/sha256.ts';

export interface Fingerprint {
  readonly sha256: string;
  readonly bytes: number;
}

export interface KeptInput extends Fingerprint {
  readonly name: string;
}

/** What an incident is about. */
export type Evidence = { readonly title: string } & (
  | { readonly kind: 'journal'; readonly dayId: number }
  | {
      readonly kind: 'files';
      readonly inputs: readonly KeptInput[];
      readonly hints: Hints;
      readonly rulebook: RulebookName;
    }
);

/** Takes the fingerprint of what passes through it. */
export class Fingerprinter {
  readonly #hash = createHash('sha256');
  #bytes = 0;

  async *tap(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#hash.update(chunk);
      this.#bytes += chunk.length;
      yield chunk;
    }
  }

  result(): Fingerprint {
    return { sha256: this.#hash.digest('hex'), bytes: this.#bytes };
  }
}

export async function writeFingerprinted(
  path: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<Fingerprint> {
  const fingerprinter = new Fingerprinter();
  await mkdir(dirname(path), { recursive: true });
  await pipeline(fingerprinter.tap(chunks), createWriteStream(path, { flush: true }));
  return fingerprinter.result();
}

interface Keeping {
  readonly dataDir: string;
  /** On the data folder's own disk, so that a copy arrives whole or not at all. */
  readonly scratch: string;
  readonly files: readonly { readonly path: string; readonly modifiedMs: number }[];
}

/** Copies files into the data folder, so that a bookmark still opens when the originals are gone. */
export async function keepInputs(
  { dataDir, scratch, files }: Keeping,
  { report }: JobContext<number>,
): Promise<KeptInput[]> {
  const kept: KeptInput[] = [];
  for (const { path, modifiedMs } of files) {
    const copy = join(scratch, randomUUID());
    const isUnchanged = async (): Promise<boolean> => (await stat(path).catch(() => undefined))?.mtimeMs === modifiedMs;
    const fingerprint = (await isUnchanged()) && (await writeFingerprinted(copy, createReadStream(path)));
    if (!fingerprint || !(await isUnchanged())) {
      await rm(copy, { force: true });
      throw new Refusal(`${basename(path)} has changed or gone since it was opened. Open it again first.`);
    }
    const input = { name: safeFileName(basename(path)), ...fingerprint };
    await mkdir(dirname(evidencePath(dataDir, input)), { recursive: true });
    await rename(copy, evidencePath(dataDir, input));
    report(kept.push(input) / files.length);
  }
  return kept;
}

/** The paths of kept inputs, once each is known to be what was kept. */
export function checkInputs({
  dataDir,
  inputs,
}: {
  readonly dataDir: string;
  readonly inputs: readonly KeptInput[];
}): string[] {
  return inputs.map((input) => {
    const path = evidencePath(dataDir, input);
    if (sha256OfChunks(fileChunks(path)) !== input.sha256) {
      throw new Refusal(
        `The incident's copy of ${input.name} is missing or altered. Put the original back in ${dirname(path)}.`,
      );
    }
    return path;
  });
}
