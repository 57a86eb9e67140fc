import { messageOf } from '../../runtime/refusal.ts';
import { type Cell, tidy } from '../cells/cell.ts';
import { Numbers } from '../cells/numbers.ts';
import { Row } from '../cells/row.ts';
import { Times } from '../cells/times.ts';
import { MAX_LINE_LENGTH } from '../common/limits.ts';
import type { FileRecord } from '../common/records.ts';
import type { Batches, Outline } from '../input/detected-file.ts';
import { otherEncoding } from '../input/encoding.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { fill, readEach, readLines } from '../input/lines.ts';
import { CleanLines } from './clean-lines.ts';
import { checkNames, recogniseNames } from './columns.ts';
import { isEventType } from './events.ts';
import { SessionRows } from './rows.ts';

const MAX_LAYOUTS = 1_000;

export async function* readJsonLines(file: InputFile): Batches {
  const reader = new JsonLines(file);
  yield* readEach(readLines(file), (text, line, batch: FileRecord[]) => reader.read(text, line, batch));
  reader.end();
}

export async function* outlineJsonLines(file: InputFile): AsyncGenerator<Outline> {
  const reader = new JsonLines(file, 'outline');
  const isStored = (await file.isPlainOnDisk()) && (await otherEncoding(file)) === undefined;
  let start = 0;
  for await (const block of readLines(file)) {
    const records: FileRecord[] = [];
    try {
      fill(records, block, (text, line) => reader.read(text, line, records));
    } finally {
      // If a line is refused, what came before it is still delivered.
      yield { records, stored: isStored ? { ...block, start } : undefined };
    }
    start += block.bytes.length;
  }
  reader.end();
}

/** Reads session lines: one object a line, or the same as a JSON array, indented or not. */
export class JsonLines {
  readonly rows: SessionRows;
  readonly #file: InputFile;
  readonly #times: Times;
  readonly #isOutline: boolean;
  readonly #clean = new CleanLines();
  readonly #layouts = new Map<string, ReadonlyMap<string, number>>();
  /** An object that is spread over lines and not yet closed. */
  #open: { readonly line: number; text: string } | undefined;

  constructor(file: InputFile, detail: 'full' | 'outline' = 'full') {
    this.#isOutline = detail === 'outline';
    this.rows = new SessionRows(file);
    this.#file = file;
    this.#times = new Times(file.options.dateOrder);
  }

  read(text: string, line: number, batch: FileRecord[]): void {
    if (text === '') return;
    const isOwnLine = !this.#open;
    if (isOwnLine && this.#readClean(text, line, batch)) return;
    const before = batch.length;
    this.#readAny(tidy(text), line, batch);
    // The first line of a shape is read again as the rest will be, so that an outline can leave it in place.
    if (isOwnLine && batch.length === before + 1 && this.#readClean(text, line, batch)) {
      batch.splice(before, 1);
    }
  }

  end(): void {
    if (this.#open) throw this.#file.refusal(this.#open.line, 'the JSON object that begins here is never closed.');
  }

  #readClean(text: string, line: number, batch: FileRecord[]): boolean {
    const command = this.#isOutline ? this.#clean.outline(text) : this.#clean.read(text);
    if (command === undefined) return false;
    const { member } = command as { member?: string };
    if (member !== undefined && this.rows.member(member, line) !== member) return false;
    if (command.time !== undefined) {
      const time = this.#times.iso(command.time);
      if (time === undefined) return false;
      this.rows.time = time;
    }
    const { name: file } = this.#file;
    const { time } = this.rows;
    if (this.#isOutline) batch.push({ kind: 'command', file, line, time, command, json: text });
    else batch.push({ kind: 'command', file, line, time, command });
    return true;
  }

  #readAny(text: string, line: number, batch: FileRecord[]): void {
    if (this.#open) {
      const open = this.#open;
      open.text += text;
      if (open.text.length > MAX_LINE_LENGTH) this.end();
      if (!/\}\]?,?$/.test(text)) return;
      this.#open = undefined;
      this.#readJson(open.text, open.line, batch);
    } else if (/^\[?\{$/.test(text)) this.#open = { line, text };
    else if (/^(#|\/\/|```)/.test(text)) this.#file.warn(line, 'comments and code fences are passed over.');
    else if (!/^\[?\]?$/.test(text)) this.#readJson(text, line, batch);
  }

  #readJson(text: string, line: number, batch: FileRecord[]): void {
    let values: unknown[];
    try {
      const bare = text.replace(/^\[(?=\s*\{)|(?<=\} ?)(,|,? ?\])$/g, '');
      values = text.startsWith('[') ? JSON.parse(`[${bare}]`) : [JSON.parse(bare)];
    } catch (error) {
      const cause = messageOf(error).replace(/(,| in JSON| at position) .*/s, '');
      const fault = text.startsWith('{')
        ? `the line is not valid JSON (${cause})`
        : `${quoted(text)} is not valid JSON`;
      throw this.#file.refusal(line, `${fault}. Each line must be one command.`);
    }
    for (const value of values) this.#readObject(value, line, batch);
  }

  #readObject(value: unknown, line: number, batch: FileRecord[]): void {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      throw this.#file.refusal(line, `${quoted(value)} is not a command. A command is a JSON object with a type.`);
    }
    const names = Object.keys(value);
    const values = Object.values(value);
    const columns = this.#columns(names, line, isEventType((value as { type?: unknown }).type));
    for (const [key, at] of columns) {
      if (key === 'ids' && Array.isArray(values[at])) values[at] = JSON.stringify(values[at]);
      if (values[at] instanceof Object)
        throw this.#file.refusal(line, `${key} must be one value, not a list or object.`);
    }
    const cells = values.map((each): Cell => each ?? '');
    const before = batch.length;
    const { decimal } = this.#file.options;
    // JSON writes a decimal point, so a comma in one line says nothing about the next.
    const spelling = { file: this.#file, numbers: new Numbers(decimal, '.'), times: this.#times };
    this.rows.read(new Row(spelling, columns, line, cells), batch);
    const record = batch[before];
    if (record?.kind === 'command' && decimal !== 'comma') this.#clean.learn(record.command.type, names);
  }

  #columns(names: readonly string[], line: number, isEvent: boolean): ReadonlyMap<string, number> {
    const signature = JSON.stringify([isEvent, names]);
    const known = this.#layouts.get(signature);
    if (known) return known;
    const columns = recogniseNames(names)?.columns ?? new Map<string, number>();
    if (!isEvent && columns.has('type')) checkNames(this.#file, line, names, columns);
    if (this.#layouts.size < MAX_LAYOUTS) this.#layouts.set(signature, columns);
    return columns;
  }
}
