import { randomUUID } from 'node:crypto';
import { mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { discard } from './discard.ts';
import { refuseHeldFile } from './held-files.ts';
import { flushingFolder } from './paced-writes.ts';
import { Refusal } from './refusal.ts';
import { explainStoreError } from './store-error.ts';

export const fileHandleSchema = z.object({ token: z.uuid(), name: z.string().max(1_000), size: z.number() });

/** A file as screens know it. They never see or name a path, so they reach only files that a person chose. */
export type FileHandle = z.infer<typeof fileHandleSchema>;

/** Files on their way between a person and the host. */
export class Files {
  readonly #scratch: string;
  readonly #files = new Map<string, { readonly path: string; readonly temporary: boolean; session?: string }>();

  constructor(scratch: string) {
    this.#scratch = scratch;
    this.clear();
  }

  /** Admits a file that a person chose, which stays where it is. */
  admit(path: string): FileHandle {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Refusal(`There is no file at ${path}.`);
    refuseHeldFile(path);
    return this.#register(path, false);
  }

  /** Makes a temporary file, such as an upload or an export. `write` is given the path to fill. */
  async create(name: string, write: (path: string) => unknown): Promise<FileHandle> {
    const path = join(this.scratchFolder(), safeFileName(name));
    try {
      await flushingFolder(dirname(path), () => write(path));
      return this.#register(path, true);
    } catch (error) {
      discard(dirname(path));
      throw explainStoreError(error, this.#scratch);
    }
  }

  /** A new, empty folder. It is removed when the console stops, or after a crash when it next starts. */
  scratchFolder(): string {
    const folder = join(this.#scratch, randomUUID());
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** The path ends in the file's own name, so messages about it read well. */
  pathOf({ token }: Pick<FileHandle, 'token'>): string {
    const file = this.#files.get(token);
    if (!file) throw new Refusal('The console no longer has that file. Choose it again.');
    // A link may have been pointed elsewhere since it was admitted.
    if (!file.temporary) refuseHeldFile(file.path);
    return file.path;
  }

  /** Notes the sign-in that was given a file, since a download names only the file. */
  giveTo({ token }: Pick<FileHandle, 'token'>, session: string | undefined): void {
    const file = this.#files.get(token);
    if (file) file.session = session;
  }

  sessionOf({ token }: Pick<FileHandle, 'token'>): string | undefined {
    return this.#files.get(token)?.session;
  }

  release({ token }: Pick<FileHandle, 'token'>): void {
    const file = this.#files.get(token);
    this.#files.delete(token);
    if (file?.temporary) discard(dirname(file.path));
  }

  clear(): void {
    this.#files.clear();
    discard(this.#scratch);
  }

  #register(path: string, temporary: boolean): FileHandle {
    const token = randomUUID();
    this.#files.set(token, { path, temporary });
    return { token, name: basename(path), size: statSync(path).size };
  }
}

const MAX_NAME_BYTES = 200;

/** A name that every file system takes and that cannot leave its folder. A long one keeps its ending. */
export function safeFileName(name: string): string {
  const characters = [...name.toWellFormed().replace(/[\p{Cc}<>:"/\\|?*]/gu, '_')].slice(-MAX_NAME_BYTES);
  while (Buffer.byteLength(characters.join('')) > MAX_NAME_BYTES) characters.shift();
  const safe = characters.join('').replace(/[. ]+$/, '');
  return safe === '' || /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(safe) ? `_${safe}` : safe;
}
