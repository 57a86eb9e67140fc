import { hash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { zstdDecompressSync } from 'node:zlib';
import { type ColumnMetaData, type FileMetaData, parquetMetadata, type SchemaElement } from 'hyparquet';
// The library's whole-file readers are asynchronous, and the journal's readers are not.
import { readColumn } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getSchemaPath } from 'hyparquet/src/schema.js';
import { messageOf } from '../refusal.ts';
import { GROUPS_KEY, type GroupEntry, TAIL_BYTES, type TableFile, type Value } from './table.ts';

/** Where a set of Parquet files lies. */
export interface TableFolder {
  /** Asked at every read, since a file may move meanwhile. */
  pathOf(name: string): string;
  /** The whole file, where it is packed inside a backup. */
  unpack?(file: TableFile): Buffer;
  /** `fault` completes a sentence about the file, such as "is missing". */
  refusal(path: string, fault: string): Error;
}

const CHANGED = 'is damaged or has been changed';

const DECODING = {
  codec: 'ZSTD',
  compressors: { ZSTD: (page: Uint8Array): Uint8Array => zstdDecompressSync(page) },
  parsers: {
    ...DEFAULT_PARSERS,
    // TextDecoder would drop a byte order mark that begins a name.
    stringFromBytes: (bytes: Uint8Array): string =>
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(),
    timestampFromNanoseconds: (nanos: bigint): bigint => nanos,
  },
  utf8: false,
} as const;

/** A file that `TableWriter` wrote. No byte is decoded before its hash has been checked. */
export class TableReader<Note = null> {
  readonly groups: readonly GroupEntry<Note>[];
  readonly #folder: TableFolder;
  readonly #file: TableFile;
  readonly #unpacked: Buffer | undefined;
  readonly #metadata: FileMetaData;

  constructor(folder: TableFolder, file: TableFile) {
    this.#unpacked = folder.unpack?.(file);
    this.#folder = folder;
    this.#file = file;
    const footerBytes = TAIL_BYTES + this.#read(file.size - TAIL_BYTES, file.size).readUInt32LE();
    this.#metadata = parquetMetadata(this.#read(file.size - footerBytes, file.size, file.footerSha256));
    const groups = this.#metadata.key_value_metadata?.find(({ key }) => key === GROUPS_KEY)?.value;
    if (!groups) throw folder.refusal(folder.pathOf(file.name), 'was written by another program');
    this.groups = JSON.parse(groups);
  }

  group(at: number): RowGroup {
    const { start, end, sha256 } = this.groups[at] as GroupEntry<Note>;
    return new RowGroup(this.#metadata, at, this.#read(start, end, sha256), start);
  }

  #read(start: number, end: number, sha256?: string): Buffer {
    const path = this.#folder.pathOf(this.#file.name);
    let bytes: Buffer | undefined;
    try {
      if (!this.#unpacked) bytes = readRange(path, this.#file.size, start, end);
      else if (this.#unpacked.length === this.#file.size) bytes = this.#unpacked.subarray(start, end);
    } catch (error) {
      const isMissing = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
      throw this.#folder.refusal(path, isMissing ? 'is missing' : `cannot be read (${messageOf(error)})`);
    }
    if (bytes && (sha256 === undefined || hash('sha256', bytes) === sha256)) return bytes;
    throw this.#folder.refusal(path, CHANGED);
  }
}

/** `undefined` if the file is not of that size, or has no such range. */
function readRange(path: string, size: number, start: number, end: number): Buffer | undefined {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size !== size || start < 0) return undefined;
    const bytes = Buffer.allocUnsafeSlow(end - start);
    return readSync(file, bytes, 0, bytes.length, start) === bytes.length ? bytes : undefined;
  } finally {
    closeSync(file);
  }
}

/** Decodes each column when it is first asked for. */
export class RowGroup {
  readonly count: number;
  readonly #metadata: FileMetaData;
  readonly #at: number;
  readonly #bytes: Buffer;
  readonly #start: number;
  readonly #decoded = new Map<string, readonly unknown[]>();

  constructor(metadata: FileMetaData, at: number, bytes: Buffer, start: number) {
    this.count = Number(metadata.row_groups[at]?.num_rows);
    this.#metadata = metadata;
    this.#at = at;
    this.#bytes = bytes;
    this.#start = start;
  }

  /** A null cell is `undefined`, and so is every cell of a column that the file does not have. */
  column<Cell extends Value>(name: string): readonly (Cell | undefined)[] {
    let cells = this.#decoded.get(name);
    if (!cells) {
      cells = this.#decode(name);
      this.#decoded.set(name, cells);
    }
    return cells as readonly (Cell | undefined)[];
  }

  #decode(name: string): unknown[] {
    const { schema, row_groups } = this.#metadata;
    const chunk = row_groups[this.#at]?.columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === name);
    if (!chunk?.meta_data || Number(chunk.meta_data.statistics?.null_count) === this.count) return [];
    const { type, dictionary_page_offset, data_page_offset, total_compressed_size }: ColumnMetaData = chunk.meta_data;
    const offset = Number(dictionary_page_offset ?? data_page_offset) - this.#start;
    const view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset + offset, Number(total_compressed_size));
    const stored = schema.find((each) => each.name === name) as SchemaElement;
    // The library would turn a decimal into floating point. Its unscaled value is the `Price`.
    const element = stored.converted_type === 'DECIMAL' ? { ...stored, converted_type: undefined } : stored;
    const { data: pages } = readColumn(
      { view, offset: 0 },
      { groupStart: 0, groupRows: this.count, selectStart: 0, selectEnd: this.count },
      { ...DECODING, pathInSchema: [name], type, element, schemaPath: getSchemaPath(schema, [name]) },
    );
    const isNumber = type === 'INT64' && element.logical_type?.type !== 'TIMESTAMP';
    const cells: unknown[] = [];
    for (const page of pages) {
      for (const cell of page) cells.push(cell === null ? undefined : isNumber ? Number(cell) : cell);
    }
    return cells;
  }
}
