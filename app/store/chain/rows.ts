// A row as bytes to hash, and as words for a person.

import { hash } from 'node:crypto';
import type { Database } from 'better-sqlite3';

export type Row = readonly unknown[];

export const NO_HASH = '0'.repeat(64);

const TAG = { null: 0, number: 1, text: 2, blob: 3, bigint: 4, end: 5 } as const;
const USUAL_BYTES = 2 ** 19;

/** Writes rows one after another, so that no two different lists of rows give the same bytes. */
export class RowEncoder {
  #buffer: Buffer = Buffer.allocUnsafe(USUAL_BYTES);
  #view = viewOf(this.#buffer);
  #length = 0;

  /** Valid until the next call. */
  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  reset(): this {
    if (this.#buffer.length > USUAL_BYTES) this.#use(Buffer.allocUnsafe(USUAL_BYTES));
    this.#length = 0;
    return this;
  }

  /** Gives the row's check. Nulls at its end are left out, so that a column added later changes no hash. */
  add(row: Row): number {
    const start = this.#length;
    let count = row.length;
    while (count > 0 && row[count - 1] === null) count--;
    for (let at = 0; at < count; at++) this.#write(row[at]);
    this.#begin(TAG.end, 0);
    return checkBetween(this.#view, start, this.#length);
  }

  #write(value: unknown): void {
    if (typeof value === 'string') {
      const at = this.#begin(TAG.text, 4 + 3 * value.length);
      const size = this.#buffer.write(value, at + 4);
      this.#view.setUint32(at, size, true);
      this.#length += 4 + size;
    } else if (typeof value === 'number') {
      const at = this.#begin(TAG.number, 8);
      this.#view.setFloat64(at, value, true);
      this.#length += 8;
    } else if (typeof value === 'bigint') {
      const at = this.#begin(TAG.bigint, 8);
      this.#length = this.#buffer.writeBigInt64LE(value, at);
    } else if (value instanceof Uint8Array) {
      const at = this.#begin(TAG.blob, 4 + value.length);
      this.#buffer.set(value, at + 4);
      this.#length = this.#buffer.writeUInt32LE(value.length, at) + value.length;
    } else this.#begin(TAG.null, 0);
  }

  /** Writes the tag, makes room for `bytes` after it, and gives their place. */
  #begin(tag: number, bytes: number): number {
    const needed = this.#length + 1 + bytes;
    if (needed > this.#buffer.length) {
      this.#use(Buffer.concat([this.bytes], Math.max(needed, 2 * this.#buffer.length)));
    }
    this.#buffer[this.#length] = tag;
    return ++this.#length;
  }

  #use(buffer: Buffer): void {
    this.#buffer = buffer;
    this.#view = viewOf(buffer);
  }
}

function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** Sixteen bits that tell an encoded row from another. They prove nothing. */
export function checkOf(encodedRow: Uint8Array): number {
  return checkBetween(viewOf(encodedRow), 0, encodedRow.length);
}

/** Fletcher's two sums, over words. A CRC would cost a native call and a view for each row. */
function checkBetween(view: DataView, start: number, end: number): number {
  let sum = 0;
  let sumOfSums = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    sum = (sum + view.getInt32(at, true)) | 0;
    sumOfSums = (sumOfSums + sum) | 0;
  }
  for (; at < end; at++) {
    sum = (sum + view.getUint8(at)) | 0;
    sumOfSums = (sumOfSums + sum) | 0;
  }
  return mix(mix(sum) + sumOfSums) >>> 16;
}

/** Spreads every bit of a word over its high half. */
function mix(word: number): number {
  return Math.imul(word ^ (word >>> 16), 0x9e3779b1);
}

const encoder = new RowEncoder();

/** Valid until the next call. */
export function encodeRow(row: Row): Buffer {
  encoder.reset().add(row);
  return encoder.bytes;
}

export function digestOf(row: Row): string {
  return hash('sha256', encodeRow(row), 'hex');
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The columns by which a person knows a row. */
const LABELS = ['mpid', 'member', 'day', 'name', 'title'];

export interface TableShape {
  readonly columns: readonly string[];
  /** Of a row's values, in column order. */
  keyOf(row: Row): string;
  labelOf(row: Row): string;
}

export function shapeOf(db: Database, table: string): TableShape {
  const info = db
    .prepare<[string], { name: string; pk: number }>('SELECT name, pk FROM pragma_table_info(?)')
    .all(table);
  const placesOf = (wanted: (column: { name: string; pk: number }) => boolean): number[] =>
    info.flatMap((column, at) => (wanted(column) ? [at] : []));
  const keys = placesOf(({ pk }) => pk > 0);
  const labels = placesOf(({ name, pk }) => pk === 0 && LABELS.includes(name));
  return {
    columns: info.map(({ name }) => name),
    keyOf: (row) => keys.map((at) => literalOf(row[at])).join(', '),
    labelOf: (row) => labels.flatMap((at) => row[at] ?? []).join(', '),
  };
}

function literalOf(value: unknown): string {
  if (value instanceof Uint8Array) return `x${Buffer.from(value).toString('hex')}`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** Integers come as `bigint`, so that none is rounded. */
export function rowsOf(db: Database, select: string): IterableIterator<Row> {
  return db.prepare<[], Row>(select).raw().safeIntegers().iterate();
}

export function nameRecord(table: string, key: string, label: string): string {
  return `Record ${key} of ${table}${label ? ` (${label})` : ''}`;
}

const MOST_NAMED = 20;

/** Keeps the first faults of each table and counts the rest, so that a wrecked table does not bury the others. */
export class Faults {
  readonly #named: string[] = [];
  readonly #counts = new Map<string, number>();

  add(table: string, fault: string): void {
    const count = (this.#counts.get(table) ?? 0) + 1;
    this.#counts.set(table, count);
    if (count <= MOST_NAMED) this.#named.push(fault);
  }

  list(): string[] {
    const over = [...this.#counts].filter(([, count]) => count > MOST_NAMED);
    return [
      ...this.#named,
      ...over.map(([table, count]) => `There are ${count - MOST_NAMED} more faults in ${table}.`),
    ];
  }
}
