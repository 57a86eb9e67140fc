import type { Command } from '../../../engine/commands.ts';
import { COMMAND_TYPES, type FieldSpec, MAX_NAME_LENGTH, mapFields } from '../../protocol/command-fields.ts';
import { canonicalSymbol, isMiscased, isUsualSymbol } from '../../protocol/symbology.ts';
import { tidy } from '../cells/cell.ts';
import type { Row } from '../cells/row.ts';
import { quoted } from '../input/file.ts';

/** How to read one field of a command. */
export interface Field {
  readonly required?: true;
  /** However it is spelled. */
  read(row: Row, key: string): unknown;
  /** A JSON value that is already what `read` would give, as a pattern with one group. */
  readonly clean: string;
  /** That group as the value. */
  value(text: string): unknown;
}

const same = (text: string): string => text;

function readName(row: Row, key: string): string | undefined {
  const cell = row.cell(key);
  if (typeof cell === 'number' && cell > Number.MAX_SAFE_INTEGER)
    row.refuseCell(key, 'has lost digits. Write it as text.');
  const text = row.text(key);
  return text && text.length > MAX_NAME_LENGTH
    ? row.refuseCell(key, `passes the limit of ${MAX_NAME_LENGTH} characters.`)
    : text;
}

/** A JSON list, or in a table's cell also names with spaces, commas or semicolons between them. */
function readNames(row: Row, key: string): string[] | undefined {
  const text = row.text(key);
  if (text === undefined) return undefined;
  const list = text.startsWith('[') ? parseList(text) : text.split(/[\s,;]+/).filter(Boolean);
  if (!list?.every((each) => typeof each === 'string' || Number.isSafeInteger(each))) {
    return row.refuseCell(key, 'is not a list of ids, such as ["a1", "a2"].');
  }
  return list.map((each) => tidy(String(each)));
}

function parseList(text: string): unknown[] | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function readSymbol(row: Row, key: string): string | undefined {
  const text = readName(row, key);
  if (text === undefined) return undefined;
  const symbol = canonicalSymbol(text, row.text('suffix')).slice(0, MAX_NAME_LENGTH);
  if (isMiscased(text)) row.warn('a symbol is not in capitals, and such symbols are read as if they were.');
  if (!isUsualSymbol(symbol)) {
    row.warn(`${quoted(symbol)} is an unusual symbol, and is read as it stands.`);
  }
  return symbol;
}

const name: Field = { read: readName, clean: `"([!#-[\\]-~]{1,${MAX_NAME_LENGTH}})"`, value: same };
const symbol: Field = { read: readSymbol, clean: '"([A-Z\\d]{1,12}(?:\\.[A-TV-Z]|[-+][A-Z]?|[=^#])?)"', value: same };
/** No list is clean: the general reader takes every line that has one. */
const names: Field = { read: readNames, clean: '((?!))', value: same };
const count: Field = { read: (row, key) => row.number(key), clean: '(0|[1-9]\\d{0,8})', value: Number };
const flag: Field = { read: (row, key) => row.flag(key), clean: '(true|false)', value: (text) => text === 'true' };
const decimal: Field = {
  read: (row, key) => row.decimal(key),
  clean: '"((?:0|[1-9]\\d{0,11})(?:\\.\\d{1,12})?)"',
  value: same,
};

/** Feeds write a side that is not quoted as zero. */
const quotedPrice: Field = {
  read: (row, key) => (/^[0.]*$/.test(row.decimal(key) ?? '') ? undefined : row.decimal(key)),
  clean: '"([1-9]\\d{0,11}(?:\\.\\d{1,12})?|0\\.0{0,3}[1-9]\\d{0,8})"',
  value: same,
};

function choice(choices: readonly string[], aliases?: Readonly<Record<string, string>>, none?: RegExp): Field {
  return {
    read: (row, key) => (none?.test(row.text(key) ?? '') ? undefined : row.choice(key, choices, aliases)),
    clean: `"(${choices.join('|')})"`,
    // The engine compares these often, and a constant compares faster than a piece of a line.
    value: (text) => choices[choices.indexOf(text)],
  };
}

const retail: Field = {
  read(row, key) {
    if (/^(0|false|no?)$/i.test(row.text(key) ?? '0')) return undefined;
    return Number(row.choice(key, ['1', '2'], { type1: '1', type2: '2' }));
  },
  clean: '([12])',
  value: Number,
};

function fieldOf(spec: FieldSpec): Field {
  const field =
    spec.kind === 'choice'
      ? choice(spec.choices, spec.aliases, spec.none)
      : { name, names, symbol, count, flag, decimal, retail }[spec.kind];
  return { ...field, required: spec.required };
}

const FIELDS = Object.fromEntries(COMMAND_TYPES.map((type) => [type, mapFields(type, fieldOf)]));
Object.assign(FIELDS.quote ?? {}, { bid: quotedPrice, ask: quotedPrice });

export function fieldsOf(type: Command['type']): Readonly<Record<string, Field>> {
  return FIELDS[type] as Record<string, Field>;
}
