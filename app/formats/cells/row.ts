import { basename } from 'node:path';
import { type Decimal, type Price, parsePrice } from '../../../engine/price.ts';
import { MAX_DECIMAL_LENGTH } from '../../protocol/command-fields.ts';
import type { Day, Nanos } from '../../runtime/time/instant.ts';
import { UNKNOWN_DAY } from '../common/options.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { detach } from '../input/lines.ts';
import { BadCell, type Cell, keyOf, tidy } from './cell.ts';
import { dayInName } from './days.ts';
import type { Numbers } from './numbers.ts';
import type { Times } from './times.ts';

/** How one file spells its values. */
export interface Spelling {
  readonly file: InputFile;
  readonly numbers: Numbers;
  readonly times: Times;
}

const FLAGS = new Map([
  ...['true', 't', 'yes', 'y', '1', 'x', 'on', 'wahr', 'vrai', 'verdadero'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', '0', 'off', 'falsch', 'faux', 'falso'].map((word) => [word, false] as const),
]);

/** A row of named cells. Each reader gives `undefined` for an empty cell, and refuses a bad one by file and line. */
export class Row<Key extends string = string> {
  readonly line: number;
  readonly #spelling: Spelling;
  readonly #columns: ReadonlyMap<string, number>;
  readonly #cells: readonly Cell[];

  constructor(spelling: Spelling, columns: ReadonlyMap<string, number>, line: number, cells: readonly Cell[]) {
    this.line = line;
    this.#spelling = spelling;
    this.#columns = columns;
    this.#cells = cells;
  }

  /** Whether the table has the column, filled here or not. */
  has(key: Key): boolean {
    return this.#columns.has(key);
  }

  /** The same cells, with only these columns. */
  with(columns: ReadonlyMap<string, number>): Row {
    return new Row(this.#spelling, columns, this.line, this.#cells);
  }

  /** The columns that this row fills. */
  keys(): Key[] {
    return ([...this.#columns.keys()] as Key[]).filter((key) => this.cell(key) !== undefined);
  }

  cell(key: Key): Cell | undefined {
    const at = this.#columns.get(key);
    const cell = at === undefined ? undefined : this.#cells[at];
    return typeof cell === 'string' ? tidy(cell) || undefined : cell;
  }

  text(key: Key): string | undefined {
    const cell = this.cell(key);
    return cell === undefined ? undefined : detach(String(cell).normalize('NFC'));
  }

  /** Plain decimal text, such as `1234.50` for `$1,234.50`. */
  decimal(key: Key, whole = false): Decimal | undefined {
    const cell = this.cell(key);
    if (cell === undefined) return undefined;
    const { numbers } = this.#spelling;
    const text = this.#checked(key, numbers.read(cell, whole));
    if (numbers.isDoubtful(cell, text, whole)) {
      this.warn(
        `${key} ${quoted(cell)} is read as ${text}. If that is wrong, use --decimal point or comma.`,
        `mark of ${key}`,
      );
    }
    return text.length > MAX_DECIMAL_LENGTH ? this.refuseCell(key, 'has too many digits.') : text;
  }

  price(key: Key): Price | undefined {
    const text = this.decimal(key);
    const price = text === undefined ? undefined : parsePrice(text);
    if (typeof price !== 'string') return price;
    return this.refuseCell(key, price === 'too-fine' ? 'is finer than $0.0001.' : 'is too large for a price.');
  }

  /** A count that someone else will judge, so a fraction passes. */
  number(key: Key): number | undefined {
    const text = this.decimal(key, true);
    return text === undefined ? undefined : Number(text);
  }

  integer(key: Key): number | undefined {
    const value = this.number(key);
    return value === undefined || Number.isSafeInteger(value) ? value : this.refuseCell(key, 'is not a whole number.');
  }

  flag(key: Key): boolean | undefined {
    const cell = this.cell(key);
    if (cell === undefined || typeof cell === 'boolean') return cell;
    return FLAGS.get(wordOf(cell)) ?? this.refuseCell(key, 'is neither true nor false.');
  }

  /** One of `choices`, in any case and dress. `aliases` maps other words, in lower case, to them. */
  choice<Choice extends string>(
    key: Key,
    choices: readonly Choice[],
    aliases: Readonly<Record<string, Choice>> = {},
  ): Choice | undefined {
    const cell = this.cell(key);
    if (cell === undefined || choices.includes(cell as Choice)) return cell as Choice | undefined;
    const word = wordOf(cell);
    const choice = Object.hasOwn(aliases, word) ? aliases[word] : choices.find((each) => keyOf(each) === word);
    return choice ?? this.refuseCell(key, `is not one of ${choices.join(', ')}.`);
  }

  day(key: Key): Day | undefined {
    const cell = this.cell(key);
    return cell === undefined ? undefined : this.#checked(key, this.#spelling.times.day(cell));
  }

  /** A time with no offset is Eastern, with a warning, unless the format fixes its `zone`. */
  time(key: Key, zone?: 'Z'): Nanos | undefined {
    const cell = this.cell(key);
    if (cell === undefined) return undefined;
    const time = this.#spelling.times.time(cell, {
      day: (previous) => this.day('date' as Key) ?? previous ?? dayOfFile(this.#spelling.file),
      zone: () => {
        if (!zone) this.warn('a time has no offset, so such times are read as Eastern.');
        return zone ?? 'eastern';
      },
    });
    return this.#checked(key, time);
  }

  warn(text: string, topic?: string): void {
    this.#spelling.file.warn(this.line, text, topic);
  }

  refuse(cause: string): never {
    throw this.#spelling.file.refusal(this.line, cause);
  }

  refuseCell(key: Key, cause: string): never {
    return this.refuse(`${key} ${quoted(this.cell(key))} ${cause}`);
  }

  /** For `row.text('id') ?? row.missing('id')`. */
  missing(key: Key): never {
    return this.refuse(`${key} is missing.`);
  }

  #checked<Value>(key: Key, value: Value | BadCell): Value {
    return value instanceof BadCell ? this.refuseCell(key, value.cause) : value;
  }
}

// A spreadsheet may write 1 as 1.0.
function wordOf(cell: Cell): string {
  return keyOf(String(cell).replace(/^(\d)[.,]0+$/, '$1'));
}

/** The day of a file that has only times of day. */
export function dayOfFile(file: InputFile): Day {
  return (
    file.options.date ??
    dayInName(basename(file.name)) ??
    dayInName(basename(file.path)) ??
    file.presumed.day ??
    UNKNOWN_DAY
  );
}
