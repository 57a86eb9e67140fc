import { closeSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import type { Step } from '../core/step.ts';
import { type Layout, lengthIn, type Page, symbolIn } from './layout.ts';
import { StepParser } from './step-parser.ts';
import { EVERY_SYMBOL } from './symbol-table.ts';

/** Which steps to read: for each symbol's number, its group from 1, or 0 to pass it over. */
export interface Selection {
  readonly groupOf: Uint16Array;
  readonly groups: number;
}

export interface GroupSteps {
  /** From 1. */
  readonly group: number;
  readonly steps: Step[];
}

const STEPS_PER_BATCH = 256;
/** What a window notes of each line: its `seq`, its length, and its number in the user's file or else 0. */
const NOTES = 3;

/**
 * Reads the selected steps. It takes about `windowBytes` of lines at a time and gives them out group by group, so that a
 * group's books stay in the processor's cache. Within a group the steps are in order.
 */
export function* readGroups(layout: Layout, selection: Selection, windowBytes: number): Generator<GroupSteps> {
  using window = new Window(layout, selection);
  for (const page of layout.pages) if (window.plan(page) >= windowBytes) yield* window.read();
  yield* window.read();
}

/** Some pages' selected lines, put in order of group by a counting sort. */
class Window {
  readonly #layout: Layout;
  readonly #selection: Selection;
  readonly #parser: StepParser;
  /** For each group, how much it has planned; while the pages are read, where its next line and notes go. */
  readonly #textAt: Uint32Array;
  readonly #notesAt: Uint32Array;
  #pages: Page[] = [];
  #bytes = 0;
  #text = Buffer.alloc(0);
  #notes = new Uint32Array(0);
  #file: number | undefined;

  constructor(layout: Layout, selection: Selection) {
    this.#layout = layout;
    this.#selection = selection;
    this.#parser = new StepParser(layout);
    this.#textAt = new Uint32Array(selection.groups + 1);
    this.#notesAt = new Uint32Array(selection.groups + 1);
  }

  /** Counts the page in, and returns the bytes planned so far. A page with nothing selected is never read. */
  plan(page: Page): number {
    const before = this.#bytes;
    this.#eachSelected(page, (group, _at, _offset, length) => {
      (this.#textAt[group] as number) += length;
      (this.#notesAt[group] as number) += NOTES;
      this.#bytes += length;
    });
    if (this.#bytes > before) this.#pages.push(page);
    return this.#bytes;
  }

  *read(): Generator<GroupSteps> {
    const [textAt, notesAt] = [this.#textAt, this.#notesAt];
    const bytes = toStarts(textAt) + this.#pages.reduce((most, page) => Math.max(most, page.bytes), 0);
    const notes = toStarts(notesAt);
    if (bytes > this.#text.length) this.#text = Buffer.allocUnsafeSlow(Math.ceil(1.25 * bytes));
    if (notes > this.#notes.length) this.#notes = new Uint32Array(Math.ceil(1.25 * notes));
    for (const page of this.#pages) this.#sortIn(page);
    for (let group = 1; group < textAt.length; group++) {
      yield* this.#stepsOf(group, textAt[group - 1] as number, notesAt[group - 1] as number, notesAt[group] as number);
    }
    textAt.fill(0);
    notesAt.fill(0);
    this.#pages = [];
    this.#bytes = 0;
  }

  [Symbol.dispose](): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }

  #eachSelected(page: Page, visit: (group: number, at: number, offset: number, length: number) => void): void {
    const { entries } = this.#layout;
    const { groupOf, groups } = this.#selection;
    for (let at = 0, offset = 0; at < page.count; at++) {
      const entry = entries[page.firstSeq + at - 1] as number;
      const symbol = symbolIn(entry);
      const length = lengthIn(entry);
      if (symbol === EVERY_SYMBOL) for (let group = 1; group <= groups; group++) visit(group, at, offset, length);
      else if (groupOf[symbol] !== 0) visit(groupOf[symbol] as number, at, offset, length);
      offset += length + page.lineEnd;
    }
  }

  /** The page is read to just after the room for the sorted lines. */
  #sortIn(page: Page): void {
    const [text, notes, textAt, notesAt, start] = [this.#text, this.#notes, this.#textAt, this.#notesAt, this.#bytes];
    this.#readPage(page, text.subarray(start, start + page.bytes));
    this.#eachSelected(page, (group, at, offset, length) => {
      const note = notesAt[group] as number;
      notes[note] = page.firstSeq + at;
      notes[note + 1] = length;
      notes[note + 2] = page.firstLine === undefined ? 0 : page.firstLine + at;
      notesAt[group] = note + NOTES;
      text.copyWithin(textAt[group] as number, start + offset, start + offset + length);
      (textAt[group] as number) += length;
    });
  }

  #readPage({ firstLine, start, bytes, crc }: Page, into: Buffer): void {
    const { files, spill } = this.#layout;
    try {
      if (firstLine !== undefined) this.#file ??= openSync(files[0] as string, 'r');
      const read = readSync(firstLine === undefined ? spill : (this.#file as number), into, 0, bytes, start);
      if (read === bytes && crc32(into) === crc) return;
    } catch (error) {
      throw new Refusal(`${files[0]} cannot be read again: ${messageOf(error)}.`);
    }
    throw new Refusal(`${files[0]} has changed since it was opened. Open it again.`);
  }

  *#stepsOf(group: number, textStart: number, notesStart: number, notesEnd: number): Generator<GroupSteps> {
    for (let from = notesStart, start = textStart; from < notesEnd; from += NOTES * STEPS_PER_BATCH) {
      const notes = this.#notes.subarray(from, Math.min(notesEnd, from + NOTES * STEPS_PER_BATCH));
      let end = start;
      for (let at = 1; at < notes.length; at += NOTES) end += notes[at] as number;
      yield { group, steps: this.#parse(this.#text.toString('latin1', start, end), notes) };
      start = end;
    }
  }

  #parse(text: string, notes: Uint32Array): Step[] {
    const steps: Step[] = [];
    for (let at = 0, start = 0; at < notes.length; at += NOTES) {
      const end = start + (notes[at + 1] as number);
      steps.push(this.#parser.parse(text.slice(start, end), notes[at] as number, notes[at + 2] as number));
      start = end;
    }
    return steps;
  }
}

/** Turns sizes into the offsets at which they start, and returns their sum. */
function toStarts(sizes: Uint32Array): number {
  let sum = 0;
  for (const [at, size] of sizes.entries()) {
    sizes[at] = sum;
    sum += size;
  }
  return sum;
}
