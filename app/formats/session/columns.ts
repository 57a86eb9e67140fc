import { COMMAND_TYPES, mapFields } from '../../protocol/command-fields.ts';
import { type Cell, keyOf } from '../cells/cell.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { headerWith, type Recogniser } from '../tables/table.ts';
import { EVENT_KEYS } from './events.ts';

const HEADINGS = Object.fromEntries(
  COMMAND_TYPES.flatMap((type) => Object.entries(mapFields(type, ({ headings = [] }) => headings))),
);
const FIELD_KEYS = Object.keys(HEADINGS);

/** Headings in their own right, though each is a letter away from a field. */
const NOT_SLIPS = new Set(['state', 'sale', 'scale', 'style', 'sort', 'dollar', 'sid', 'tradeids', 'traderid']);

const ALIASES: Readonly<Record<string, readonly string[]>> = {
  type: ['command'],
  time: ['timestamp', 'date time', 'ts', 'quote time', 'transact time'],
  date: [],
  suffix: ['symbol suffix', 'sym_suffix', 'SymbolSfx', 'sfx'],
  ...Object.fromEntries([...FIELD_KEYS, ...EVENT_KEYS].map((key) => [key, []])),
  ...HEADINGS,
};

export const recogniseNames: Recogniser = headerWith(ALIASES, []);

/** A header with `type` and another field, or a plain list of quotes. */
export const recogniseSession: Recogniser = (cells) => {
  const layout = recogniseNames(cells);
  if (!layout) return undefined;
  const has = (key: string): boolean => layout.columns.has(key);
  const commands = has('type') && ['id', 'symbol', 'member'].some(has);
  return commands || (['symbol', 'bid', 'ask'].every(has) && !has('id')) ? layout : undefined;
};

/**
 * A name that nothing reads is passed over with a warning. One that looks like a slip is refused, because an order
 * read without its `prise` would be a market order.
 */
export function checkNames(
  file: InputFile,
  line: number,
  names: readonly Cell[],
  columns: ReadonlyMap<string, number>,
): void {
  const read = new Set(columns.values());
  for (const [at, name] of names.entries()) {
    const key = keyOf(name);
    if (read.has(at) || key === '') continue;
    const meant = ['time', ...FIELD_KEYS].find((field) =>
      columns.has(field) ? key === keyOf(field) : isSlipFor(key, keyOf(field)),
    );
    if (meant && columns.has(meant)) throw file.refusal(line, `${meant} is given twice. Remove one.`);
    if (meant) throw file.refusal(line, `${quoted(name)} is not a field. Write ${meant}, or remove it.`);
    file.warn(line, `${quoted(name)} is not a field of any command, and is passed over.`);
  }
}

/** One letter wrong, added or left out, or two swapped. */
function isSlipFor(written: string, field: string): boolean {
  if (NOT_SLIPS.has(written)) return false;
  if (field.length < 5)
    return written.length === field.length && [...written].sort().join() === [...field].sort().join();
  const at = [...field].findIndex((letter, index) => letter !== written[index]);
  if (at < 0) return written.length === field.length + 1;
  const [a, b] = [written.slice(at), field.slice(at)];
  return a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1) || `${a[1]}${a[0]}${a.slice(2)}` === b;
}
