import type { SchemaElement } from 'hyparquet-writer';

/**
 * In memory a `decimal` is a `Price`, a `time` is `Nanos`, and a `long` is a number. `json` is text that holds a list.
 */
export type ColumnKind = 'text' | 'json' | 'flag' | 'int' | 'long' | 'decimal' | 'time' | 'bytes';

export type Columns = Readonly<Record<string, ColumnKind>>;

export type Value = string | number | bigint | boolean | Uint8Array | null;

/** A Parquet file as it was written. The footer holds each row group's hash, so a part of it is checked by itself. */
export interface TableFile {
  /** Relative to its folder, with forward slashes. */
  readonly name: string;
  readonly size: number;
  readonly sha256: string;
  readonly footerSha256: string;
}

/** Where a row group's bytes are, and what its writer noted about it. */
export interface GroupEntry<Note> {
  readonly start: number;
  readonly end: number;
  readonly sha256: string;
  readonly note: Note;
}

/** The footer's key for the list of `GroupEntry`. */
export const GROUPS_KEY = 'rpi-console.groups';

/** A file ends with its footer's length and four magic bytes. */
export const TAIL_BYTES = 8;

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;

const PARQUET_TYPES: Readonly<Record<ColumnKind, Omit<SchemaElement, 'name'>>> = {
  text: TEXT,
  json: TEXT,
  flag: { type: 'BOOLEAN' },
  int: { type: 'INT32' },
  long: { type: 'INT64' },
  decimal: { type: 'INT64', converted_type: 'DECIMAL', precision: 18, scale: 4 },
  // The values are UTC. DuckDB would cut them to microseconds if the type said so.
  time: { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'NANOS' } },
  bytes: { type: 'BYTE_ARRAY' },
};

export function schemaOf(columns: Columns): SchemaElement[] {
  const elements = Object.entries(columns).map(
    ([name, kind]): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...PARQUET_TYPES[kind] }),
  );
  return [{ name: 'root', num_children: elements.length }, ...elements];
}
