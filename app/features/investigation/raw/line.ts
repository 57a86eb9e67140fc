import { parse } from 'csv-parse/sync';
import type { RawField, RawMessage } from './vocabulary.ts';

const LONGEST = 20_000;
const DELIMITERS = [',', '\t', '|', ';'];
/** Its files have no header. */
const LOBSTER_COLUMNS = ['Seconds after midnight', 'Type', 'Order ID', 'Size', 'Price × 10,000', 'Direction'];

/** A line of JSON with its keys, or a table's row with the names in its first line. */
export function lineMessage(title: string, text: string, firstLine = '', isLobster = false): RawMessage {
  const raw = text.slice(0, LONGEST);
  return { title, raw, fields: jsonFields(raw) ?? rowFields(raw, firstLine, isLobster) };
}

function jsonFields(text: string): RawField[] | undefined {
  try {
    const object: object = JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
    // Parsing would round a long number, such as a time in nanoseconds, so a number is taken from the text.
    const spelling = (name: string, value: unknown): string =>
      (typeof value === 'number' && new RegExp(`"${RegExp.escape(name)}"\\s*:\\s*([-+.\\deE]+)`).exec(text)?.[1]) ||
      JSON.stringify(value);
    return Object.entries(object).map(([name, value]) => ({
      name,
      value: typeof value === 'string' ? value : spelling(name, value),
    }));
  } catch {
    return undefined;
  }
}

function rowFields(text: string, firstLine: string, isLobster: boolean): RawField[] {
  for (const delimiter of DELIMITERS) {
    const [header, cells] = [cellsOf(firstLine, delimiter), cellsOf(text, delimiter)];
    const isHeader = header.length > 1 && header.every((name) => !/^[-\d.]+$/.test(name));
    const names = isHeader ? header : isLobster ? LOBSTER_COLUMNS : [];
    if (cells.length > 1 && names.length === cells.length)
      return cells.map((value, at) => ({ name: names[at] as string, value }));
  }
  return [];
}

function cellsOf(text: string, delimiter: string): string[] {
  try {
    return parse(text, { delimiter, bom: true, relaxQuotes: true })[0] ?? [];
  } catch {
    return [];
  }
}
