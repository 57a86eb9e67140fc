import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { refuseHeldFile } from '../../runtime/held-files.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { Day } from '../../runtime/time/instant.ts';
import { describeBytes, MAX_HELD_BYTES } from '../common/limits.ts';
import type { Counts, ReadOptions } from '../common/options.ts';
import { unpack } from './unpack.ts';
import type { ZipEntry } from './zip.ts';
import { isZstd } from './zstd-frames.ts';

/** A path, or a file already in memory, such as an upload. */
export type FileOrBytes = string | { readonly name: string; readonly bytes: Uint8Array };

export const CHUNK_BYTES = 64 * 1024;
const MAGIC_BYTES = 12;
const MAX_WARNINGS = 100;
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'you may not read it',
};

/** A file being read: its bytes, the hints that go with it, and the way to speak of it. */
export class InputFile {
  readonly name: string;
  /** Where it lies on disk: its name, or that of the zip archive that holds it. */
  path: string;
  readonly size: number;
  readonly options: ReadOptions;
  /** How far the latest pass has come, in bytes on disk. */
  bytesRead = 0;
  onRead: (() => void) | undefined;
  /** What the files opened with it show, in case it has no date or symbol of its own. */
  presumed: { readonly day?: Day; readonly symbol?: string } = {};
  /** What the latest pass has met besides records. */
  counts: Counts = {};
  /** The warnings that could bear on any answer. */
  readonly doubts = new Map<string, string>();
  /** A capture of order entry and a feed together has a reader for each, and neither warns of the other's packets. */
  hasTwoReaders = false;
  readonly #bytes: Uint8Array | undefined;
  #entry: ZipEntry | undefined;
  /** Where a stretch of a file begins on disk. */
  #offset = 0;
  readonly #warned = new Set<string>();

  private constructor(name: string, size: number, options: ReadOptions, bytes?: Uint8Array) {
    this.name = name;
    this.path = name;
    this.size = size;
    this.options = options;
    this.#bytes = bytes;
  }

  static async open(source: FileOrBytes, options: ReadOptions): Promise<InputFile> {
    if (typeof source !== 'string') return new InputFile(source.name, source.bytes.length, options, source.bytes);
    refuseHeldFile(source);
    const stats = await stat(source).catch((error: unknown) => cannotRead(source, error));
    if (stats.isFile()) return new InputFile(source, stats.size, options);
    // A file is read more than once and a pipe cannot be, so its bytes are kept.
    if (stats.isFIFO())
      return InputFile.open({ name: source, bytes: await hold(source, createReadStream(source)) }, options);
    throw new Refusal(`${source} is ${stats.isDirectory() ? 'a folder' : 'a device'}, not a file.`);
  }

  /** One of the files in this zip archive. */
  member(entry: ZipEntry): InputFile {
    const member = new InputFile(
      `${this.name}/${entry.name.replace(/\p{Cc}/gu, '?')}`,
      entry.packedBytes,
      this.options,
    );
    member.path = this.path;
    member.#entry = entry;
    return member;
  }

  /** Some of the bytes of a file that `isPlainOnDisk`, as a file of their own. */
  stretch(start: number, end: number): InputFile {
    const stretch = new InputFile(this.name, end - start, this.options);
    stretch.#offset = start;
    return stretch;
  }

  /** The bytes as they lie on disk, from `start` up to `end`. */
  async *stored(start = 0, end = this.size): AsyncGenerator<Buffer> {
    if (start >= end) return;
    const range = { start: this.#offset + start, end: this.#offset + end - 1 };
    const chunks = this.#bytes
      ? slices(this.#bytes.subarray(start, end))
      : createReadStream(this.name, { ...range, highWaterMark: 4 * CHUNK_BYTES });
    this.bytesRead = start;
    try {
      for await (const chunk of chunks) {
        yield* slices(chunk);
        this.bytesRead += chunk.length;
        this.onRead?.();
      }
    } catch (error) {
      cannotRead(this.name, error);
    }
  }

  /** The content, unpacked if it is gzip or Zstandard. Each call starts again. */
  async *chunks(): AsyncGenerator<Buffer> {
    const packing = await this.#packing();
    for await (const chunk of packing ? unpack(this, packing, this.#content()) : this.#content()) {
      this.options.signal?.throwIfAborted();
      yield chunk;
    }
  }

  /** The file itself or, if it is packed, its content in memory: a workbook has to be read out of order. */
  async seekable(): Promise<InputFile> {
    if (!this.#entry && !(await this.#packing())) return this;
    return InputFile.open({ name: this.name, bytes: await hold(this.name, this.chunks()) }, this.options);
  }

  /** Whether its content can be read again at any offset, by its name. */
  async isPlainOnDisk(): Promise<boolean> {
    return this.#bytes === undefined && !this.#entry && !(await this.#packing());
  }

  /** At least the first `length` bytes of the content, if there are so many. */
  async head(length: number): Promise<Buffer> {
    return headOf(this.chunks(), length);
  }

  /** Warns once for each `topic`, so that a million like lines make one warning. */
  warn(line: number | undefined, text: string, topic = text): void {
    if (this.#warned.has(topic) || this.#warned.size > MAX_WARNINGS) return;
    const tooMany = this.#warned.add(topic).size > MAX_WARNINGS;
    this.options.onWarning?.(`${place(this.name, line)}: ${tooMany ? 'warnings from here on are not shown.' : text}`);
  }

  /** A warning that Why and the audit's findings carry too. */
  doubt(line: number | undefined, text: string, topic = text): void {
    if (!this.doubts.has(topic) && this.doubts.size < MAX_WARNINGS)
      this.doubts.set(topic, `${place(basename(this.name), line)}: ${text}`);
    this.warn(line, text, topic);
  }

  /** Counts a row that is passed over, and says why. */
  drop(line: number, text: string): void {
    this.count('droppedRows');
    this.doubt(line, text);
  }

  count(what: keyof Counts): void {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  refusal(line: number | undefined, cause: string): Refusal {
    return new Refusal(`${place(this.name, line)}: ${cause}`);
  }

  #content(): AsyncIterable<Buffer> {
    const onRead = (bytes: number): void => {
      this.bytesRead = bytes;
      this.onRead?.();
    };
    return this.#entry?.chunks(onRead) ?? this.stored();
  }

  async #packing(): Promise<'gzip' | 'zstd' | undefined> {
    const head = await headOf(this.#entry?.chunks() ?? this.stored(0, Math.min(MAGIC_BYTES, this.size)), MAGIC_BYTES);
    return head.toString('hex', 0, 2) === '1f8b' ? 'gzip' : isZstd(head) ? 'zstd' : undefined;
  }
}

export function place(file: string, line: number | undefined): string {
  return line === undefined ? file : `${file}, line ${line}`;
}

/** Whether text has control characters that only binary data has. FIX's delimiter is not among them. */
export function isBinary(text: string): boolean {
  return /[^\P{Cc}\s]|\uFFFD/u.test(text.replaceAll('\x01', ''));
}

/** A user's value as a message shows it. */
export function quoted(value: unknown): string {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  if (isBinary(text)) return '(binary data)';
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

async function headOf(content: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of content) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= length) break;
  }
  return Buffer.concat(chunks);
}

function* slices(bytes: Uint8Array): Generator<Buffer> {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < whole.length; at += CHUNK_BYTES) yield whole.subarray(at, at + CHUNK_BYTES);
}

async function hold(name: string, content: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of content) {
    size += chunk.length;
    if (size > MAX_HELD_BYTES) {
      throw new Refusal(`${name} passes the limit of ${describeBytes(MAX_HELD_BYTES)}. Save it as a plain file first.`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function cannotRead(path: string, error: unknown): never {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  throw new Refusal(`${path} cannot be read: ${cause}.`);
}
