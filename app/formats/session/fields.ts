import {
  CAPACITIES,
  type Command,
  PEGS,
  RMO_STATUSES,
  SIDES,
  SLIDES,
  SYMBOL_STATUSES,
  TIMES_IN_FORCE,
} from '../../../engine/commands.ts';
import type { Row } from '../cells/row.ts';
import { quoted } from '../input/file.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';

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
const required = (field: Field): Field => ({ ...field, required: true });

function readName(row: Row, key: string): string | undefined {
  const cell = row.cell(key);
  if (typeof cell === 'number' && cell > Number.MAX_SAFE_INTEGER)
    row.refuseCell(key, 'has lost digits. Write it as text.');
  const text = row.text(key);
  return text && text.length > MAX_NAME_LENGTH
    ? row.refuseCell(key, `passes the limit of ${MAX_NAME_LENGTH} characters.`)
    : text;
}

function readSymbol(row: Row, key: string): string | undefined {
  const text = readName(row, key);
  const symbol = text?.normalize('NFKC').toUpperCase().slice(0, MAX_NAME_LENGTH);
  if (symbol !== text) row.warn('a symbol is not in capitals, and such symbols are read as if they were.');
  if (symbol && !/^[A-Z\d]+([ ./-][A-Z\d]+)*[+=^#*]?$/.test(symbol)) {
    row.warn(`${quoted(symbol)} is an unusual symbol, and is read as it stands.`);
  }
  return symbol;
}

const name: Field = { read: readName, clean: `"([!#-[\\]-~]{1,${MAX_NAME_LENGTH}})"`, value: same };
const symbol: Field = { read: readSymbol, clean: '"([A-Z\\d]{1,12}(?:[./-][A-Z\\d]{1,4})?)"', value: same };
const count: Field = { read: (row, key) => row.number(key), clean: '(0|[1-9]\\d{0,8})', value: Number };
const flag: Field = { read: (row, key) => row.flag(key), clean: '(true|false)', value: (text) => text === 'true' };
const decimal: Field = {
  read: (row, key) => row.decimal(key),
  clean: '"((?:0|[1-9]\\d{0,11})(?:\\.\\d{1,12})?)"',
  value: same,
};

function choice<Choice extends string>(choices: readonly Choice[], aliases?: Record<string, NoInfer<Choice>>): Field {
  return {
    read: (row, key) => row.choice(key, choices, aliases),
    clean: `"(${choices.join('|')})"`,
    // The engine compares these often, and a constant compares faster than a piece of a line.
    value: (text) => choices[choices.indexOf(text as Choice)],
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

type FieldsOf<Type> = { readonly [key in Exclude<keyof Extract<Command, { type: Type }>, 'type' | 'time'>]-?: Field };

/** Every command's fields, but for `type` and `time`. The compiler holds this to the engine's types. */
export const FIELDS: { readonly [Type in Command['type']]: FieldsOf<Type> } = {
  quote: { symbol: required(symbol), bid: decimal, ask: decimal },
  order: {
    id: required(name),
    member: required(name),
    symbol: required(symbol),
    side: required(choice(SIDES, { b: 'buy', s: 'sell' })),
    qty: required(count),
    price: decimal,
    tif: choice(TIMES_IN_FORCE),
    display: flag,
    retail,
    rpi: flag,
    stepUp: decimal,
    peg: choice(PEGS),
    offset: decimal,
    discretion: decimal,
    maxFloor: count,
    minQty: count,
    postOnly: flag,
    routable: flag,
    retailPriority: flag,
    attributed: flag,
    slide: choice(SLIDES),
    capacity: choice(CAPACITIES, { risklessprincipal: 'riskless' }),
    account: name,
  },
  cancel: { id: required(name) },
  replace: { id: required(name), qty: count, price: decimal },
  rmo: { member: required(name), status: required(choice(RMO_STATUSES)), principal: flag },
  symbol: { symbol: required(symbol), status: choice(SYMBOL_STATUSES), tick: decimal, roundLot: count },
  close: {},
};

export const COMMAND_TYPES = Object.keys(FIELDS) as Command['type'][];

export function fieldsOf(type: Command['type']): Readonly<Record<string, Field>> {
  return FIELDS[type];
}
