import { isAscii } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { close, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Command } from '../../../engine/commands.ts';
import type { CommandRecord } from '../../formats/common/records.ts';
import type { Outline } from '../../formats/input/detected-file.ts';
import type { Day, Nanos } from '../../runtime/time/instant.ts';
import type { Step } from '../core/step.ts';
import { entryOf, type Layout, lengthIn, MAX_LINE_BYTES, type Page, symbolIn } from './layout.ts';
import type { LaterSymbols, SymbolTable } from './symbol-table.ts';

const MAX_STEPS = 2 ** 28;
const ENTRY_BYTES = Uint32Array.BYTES_PER_ELEMENT;

/** A spill file has no name, so it is gone once its layout is, or the process ends in any way. */
const spillFiles = new FinalizationRegistry((descriptor: number) => close(descriptor, () => {}));

/** The layout cannot hold this source, which is then played whole. */
export class CannotLayOut extends Error {}

export class LayoutWriter {
  readonly #symbols: SymbolTable;
  readonly #entries = new SharedArrayBuffer(0, { maxByteLength: MAX_STEPS * ENTRY_BYTES });
  readonly #pages: Page[] = [];
  readonly #files: string[] = [];
  readonly #spill = orGiveUp(openSpillFile);
  #spilled = 0;
  #steps = 0;

  constructor(symbols: SymbolTable) {
    this.#symbols = symbols;
    spillFiles.register(this.#pages, this.#spill);
  }

  /** `steps` are those of the outline's commands. */
  addPage({ records, stored }: Outline, steps: readonly Step[]): void {
    const [first] = steps;
    if (!first) return;
    const commands = records.filter((record) => record.kind === 'command');
    const entries = this.#reserve(steps.length);
    const lineEnd = stored && lineEndIfReusable(stored, commands, steps);
    if (!this.#files.includes(first.file)) this.#files.push(first.file);
    const spilled = lineEnd ? undefined : steps.map((step, at) => this.#spilledLine(step, commands[at]?.json));
    let latestTime: Nanos | undefined;
    for (let at = 0; at < steps.length; at++) {
      const { command, time } = steps[at] as Step;
      const length = (spilled ?? stored?.items)?.[at]?.length as number;
      if (length > MAX_LINE_BYTES) throw new CannotLayOut();
      entries[at] = entryOf(this.#symbols.add(command as Command), length);
      if (time !== undefined && (latestTime === undefined || time > latestTime)) latestTime = time;
    }
    const text = stored && !spilled ? stored.bytes : Buffer.from(spilled?.join('') ?? '');
    this.#pages.push({
      firstSeq: first.seq,
      count: steps.length,
      firstLine: spilled ? undefined : first.line,
      start: stored && !spilled ? stored.start : this.#writeSpill(text),
      bytes: text.length,
      lineEnd: lineEnd ?? 0,
      crc: crc32(text),
      latestTime,
    });
  }

  /** Whether the latest page is read from the user's file. */
  get endsInPlace(): boolean {
    return this.#pages.at(-1)?.firstLine !== undefined;
  }

  /** Adds the layout of the stretch that follows, which has no page in the spill file and is `before` into the file. */
  append(later: Layout, symbols: LaterSymbols, before: { readonly lines: number; readonly bytes: number }): void {
    for (const page of later.pages) {
      const firstLine = (page.firstLine as number) + before.lines;
      this.#pages.push({ ...page, firstSeq: page.firstSeq + this.#steps, firstLine, start: page.start + before.bytes });
    }
    const renumbered = this.#symbols.append(symbols);
    const entries = this.#reserve(later.entries.length);
    for (let at = 0; at < entries.length; at++) {
      const entry = later.entries[at] as number;
      entries[at] = entryOf(renumbered(symbolIn(entry)), lengthIn(entry));
    }
  }

  layout(undated: Day): Layout {
    const entries = new Uint32Array(this.#entries, 0, this.#steps);
    return { entries, pages: this.#pages, files: this.#files, spill: this.#spill, undated };
  }

  #reserve(count: number): Uint32Array {
    const offset = this.#steps * ENTRY_BYTES;
    this.#steps += count;
    if (this.#steps > MAX_STEPS) throw new CannotLayOut();
    if (this.#steps * ENTRY_BYTES > this.#entries.byteLength) {
      this.#entries.grow(Math.min(2 * this.#steps, MAX_STEPS) * ENTRY_BYTES);
    }
    return new Uint32Array(this.#entries, offset, count);
  }

  /** A `SpilledStep`. */
  #spilledLine({ file, line, time, clock, presumed, command }: Step, json = asciiJson(command)): string {
    // JSON has no number for a quantity such as 1e999.
    if (json.includes('":null')) throw new CannotLayOut();
    if (!this.#files.includes(file)) this.#files.push(file);
    return `[${this.#files.indexOf(file)},${line},"${time ?? ''}","${clock ?? ''}",${presumed ?? false},${json}]`;
  }

  #writeSpill(text: Buffer): number {
    orGiveUp(() => writeFileSync(this.#spill, text));
    this.#spilled += text.length;
    return this.#spilled - text.length;
  }
}

/** How many bytes end each line, if the lines alone give these steps back. */
function lineEndIfReusable(
  { items, bytes }: NonNullable<Outline['stored']>,
  commands: readonly CommandRecord[],
  steps: readonly Step[],
): number | undefined {
  if (items.length !== steps.length || !isAscii(bytes)) return undefined;
  let ends = bytes.length;
  for (let at = 0; at < steps.length; at++) {
    const { json, command } = commands[at] as CommandRecord;
    const { time, clock } = steps[at] as Step;
    if (json === undefined || time !== clock || (command.time === undefined && time !== undefined)) return undefined;
    ends -= json.length;
  }
  return [1, 2].find((lineEnd) => ends === lineEnd * steps.length);
}

function asciiJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\x80-\uffff]/g, escaped);
}

function openSpillFile(): number {
  const path = join(tmpdir(), `rpi-spill-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

/** The temporary folder may be missing or full. */
function orGiveUp<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new CannotLayOut(undefined, { cause });
  }
}
