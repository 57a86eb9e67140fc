import { hash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zstdCompressSync } from 'node:zlib';
import { ByteWriter, type ColumnSource, ParquetWriter } from 'hyparquet-writer';
import { writePaced } from '../paced-writes.ts';
import {
  type ColumnKind,
  type Columns,
  GROUPS_KEY,
  type GroupEntry,
  schemaOf,
  TAIL_BYTES,
  type TableFile,
  type Value,
} from './table.ts';

/** The rows of one row group, held by column. A cell that is not set is null. */
export class Rows {
  readonly #cells = new Map<string, Value[]>();
  #count = 0;

  get count(): number {
    return this.#count;
  }

  add(): void {
    this.#count++;
  }

  /** In the row that was added last. */
  set(name: string, value: Value | undefined): void {
    if (value === undefined || value === null) return;
    let cells = this.#cells.get(name);
    if (!cells) {
      cells = [];
      this.#cells.set(name, cells);
    }
    while (cells.length < this.#count) cells.push(null);
    cells[this.#count - 1] = value;
  }

  /** `undefined` if every cell is null. */
  column(name: string): Value[] | undefined {
    const cells = this.#cells.get(name);
    while (cells && cells.length < this.#count) cells.push(null);
    return cells;
  }
}

/** Builds one Parquet file in memory, a row group at a time. */
export class TableWriter<Note = null> {
  readonly #columns: Columns;
  readonly #bytes = new ByteWriter();
  readonly #writer: ParquetWriter;
  readonly #groups: GroupEntry<Note>[] = [];

  constructor(columns: Columns) {
    this.#columns = columns;
    this.#writer = new ParquetWriter({
      writer: this.#bytes,
      schema: schemaOf(columns),
      codec: 'ZSTD',
      compressors: { ZSTD: (page) => zstdCompressSync(page) },
    });
  }

  get groupCount(): number {
    return this.#groups.length;
  }

  get size(): number {
    return this.#bytes.offset;
  }

  /** There must be at least one row. */
  addGroup(rows: Rows, note: Note): void {
    const nulls = new Array<Value>(rows.count).fill(null);
    const columnData = Object.entries(this.#columns).map(([name, kind]): ColumnSource => {
      const cells = rows.column(name);
      return cells ? sourceOf(name, kind, cells) : { name, data: nulls, encoding: 'PLAIN' };
    });
    const start = this.size;
    this.#writer.write({ columnData, rowGroupSize: rows.count });
    const sha256 = hash('sha256', this.#bytes.getBytes().subarray(start));
    this.#groups.push({ start, end: this.size, sha256, note });
  }

  /** Writes the file, and returns once it is on disk. */
  save(folder: string, name: string): TableFile {
    this.#writer.kvMetadata = [{ key: GROUPS_KEY, value: JSON.stringify(this.#groups) }];
    this.#writer.finish();
    const bytes = Buffer.from(this.#bytes.getBuffer());
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writePaced(join(folder, name), bytes);
    const footer = bytes.subarray(-TAIL_BYTES - bytes.readUInt32LE(bytes.length - TAIL_BYTES));
    return { name, size: bytes.length, sha256: hash('sha256', bytes), footerSha256: hash('sha256', footer) };
  }
}

/** Within a symbol, numbers, times and prices each lie close to the one before, so their differences are stored. */
function sourceOf(name: string, kind: ColumnKind, cells: Value[]): ColumnSource {
  if (kind !== 'long' && kind !== 'decimal' && kind !== 'time') return { name, data: cells };
  const data = cells.map((cell) => (typeof cell === 'number' ? BigInt(cell) : cell));
  return { name, data, encoding: 'DELTA_BINARY_PACKED' };
}
