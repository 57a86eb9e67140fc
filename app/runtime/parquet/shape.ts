// A command or an event is stored in typed columns, and must come back as the very same JSON, because the journal's
// hashes are of that text. Its `shape` keeps what the columns do not: the order of the fields, and how each price and
// time was spelled, as in `type symbol bid=2 ask=3 time=9-05:00`. What no shape describes is kept in `verbatim`.

import { DOLLAR, type Price, parsePrice } from '../../../engine/price.ts';
import { NANOS_PER_SECOND, type Nanos, parseUsualTime } from '../time/instant.ts';
import type { ColumnKind, Columns, Value } from './table.ts';
import type { RowGroup } from './table-reader.ts';
import type { Rows } from './table-writer.ts';

export const SHAPE_COLUMNS = { shape: 'text', verbatim: 'text' } as const satisfies Columns;

const PLAIN_DECIMAL = /^(?:0|[1-9]\d*)(?:\.\d{1,4})?$/;
const FRACTION_AT = 'YYYY-MM-DDTHH:MM:SS.'.length;
const LAST_TIME = 2n ** 63n - 1n;

/** Writes a record into the last of `rows`. `fields` are the columns that its own fields may go to. */
export function writeRecord(rows: Rows, fields: ReadonlyMap<string, ColumnKind>, record: object): void {
  let shape = '';
  let isDescribed = true;
  for (const key in record) {
    const value: unknown = record[key as keyof object];
    if (value === undefined) continue;
    const kind = fields.get(key);
    const spelling = kind && writeField(rows, key, kind, value);
    if (spelling === undefined) isDescribed = false;
    else shape += shape === '' ? key + spelling : ` ${key}${spelling}`;
  }
  if (isDescribed && shape !== '') rows.set('shape', shape);
  else rows.set('verbatim', JSON.stringify(record));
}

/** Returns what follows the field's name in the shape, or `undefined` if the column cannot give the value back. */
function writeField(rows: Rows, key: string, kind: ColumnKind, value: unknown): string | undefined {
  if (value === null) return kind === 'time' || key === 'symbol' ? undefined : '';
  const put = (cell: Value, spelling = ''): string => {
    rows.set(key, cell);
    return spelling;
  };
  switch (kind) {
    case 'text':
      return typeof value === 'string' && value.isWellFormed() ? put(value) : undefined;
    case 'json':
      return put(JSON.stringify(value), '=json');
    case 'flag':
      return typeof value === 'boolean' ? put(value) : undefined;
    case 'int':
      return typeof value === 'number' && (value | 0) === value ? put(value) : undefined;
    case 'long':
      return Number.isSafeInteger(value) ? put(value as number) : undefined;
    case 'decimal': {
      if (typeof value !== 'string') return Number.isSafeInteger(value) ? put(value as Price) : undefined;
      const price = parsePrice(value);
      if (typeof price !== 'number') return undefined;
      const point = value.indexOf('.');
      const spelling = put(price, `=${point < 0 ? 0 : value.length - point - 1}`);
      return PLAIN_DECIMAL.test(value) ? spelling : undefined;
    }
    case 'time': {
      const time = typeof value === 'string' ? parseUsualTime(value) : undefined;
      return isStorable(time) ? put(time, timeSpelling(value as string)) : undefined;
    }
    case 'bytes':
      return undefined;
  }
}

/** Parquet's nanoseconds end in 2262. */
export function isStorable(time: Nanos | undefined): time is Nanos {
  return time !== undefined && time >= 0n && time <= LAST_TIME;
}

function timeSpelling(text: string): string {
  const zoneAt = text.length - (text.endsWith('Z') ? 1 : 6);
  return `=${Math.max(0, zoneAt - FRACTION_AT)}${text.slice(zoneAt)}`;
}

interface Field {
  readonly key: string;
  readonly cells: readonly (Value | undefined)[];
  readonly spell: ((cell: never) => unknown) | undefined;
}

/** Gives back the records of one row group. */
export class RecordReader {
  readonly #group: RowGroup;
  readonly #shapes: readonly (string | undefined)[];
  readonly #fields = new Map<string, Field[]>();

  constructor(group: RowGroup) {
    this.#group = group;
    this.#shapes = group.column<string>('shape');
  }

  record<Shaped>(row: number): Shaped {
    const shape = this.#shapes[row];
    if (shape === undefined) return JSON.parse(this.#group.column<string>('verbatim')[row] as string);
    const record: Record<string, unknown> = {};
    for (const { key, cells, spell } of this.#fields.get(shape) ?? this.#learn(shape)) {
      const cell = cells[row] ?? null;
      record[key] = spell ? spell(cell as never) : cell;
    }
    return record as Shaped;
  }

  #learn(shape: string): Field[] {
    const fields = shape.split(' ').map((word): Field => {
      const [key = '', spelling] = word.split('=');
      return { key, cells: this.#group.column(key), spell: spelling === undefined ? undefined : spellerOf(spelling) };
    });
    this.#fields.set(shape, fields);
    return fields;
  }
}

function spellerOf(spelling: string): (cell: never) => unknown {
  if (spelling === 'json') return (text: string) => JSON.parse(text);
  const [decimals, zone] = [Number(spelling[0]), spelling.slice(1)];
  return zone === '' ? decimalSpeller(decimals) : timeSpeller(decimals, zone);
}

function decimalSpeller(decimals: number): (price: Price) => string {
  return (price) => {
    const fraction = price % DOLLAR;
    return `${(price - fraction) / DOLLAR}${fractionText(DOLLAR + fraction, decimals)}`;
  };
}

function timeSpeller(decimals: number, zone: string): (time: Nanos) => string {
  const offsetSeconds = -Date.parse(`1970-01-01T00:00:00${zone}`) / 1_000;
  let known = { minute: Number.NaN, text: '' };
  return (time) => {
    const wall = Number(time / NANOS_PER_SECOND) + offsetSeconds;
    const minute = Math.floor(wall / 60);
    if (minute !== known.minute) known = { minute, text: new Date(minute * 60_000).toISOString().slice(0, 17) };
    const seconds = String(wall - 60 * minute).padStart(2, '0');
    return `${known.text}${seconds}${fractionText(1e9 + Number(time % NANOS_PER_SECOND), decimals)}${zone}`;
  };
}

/** `padded` is the fraction with a 1 before it, which keeps its leading zeros. */
function fractionText(padded: number, decimals: number): string {
  return decimals === 0 ? '' : `.${String(padded).slice(1, 1 + decimals)}`;
}
