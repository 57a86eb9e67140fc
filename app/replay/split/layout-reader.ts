import { closeSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { Command } from '../../../engine/commands.ts';
import { CleanLines } from '../../formats/session/clean-lines.ts';
import { messageOf, Refusal } from '../../runtime/refusal.ts';
import { type Nanos, parseUsualTime } from '../../runtime/time/instant.ts';
import { dayFinder } from '../numbering.ts';
import { NONE, type Step } from '../step.ts';
import { type Layout, lengthIn, type Page, type SpilledStep, symbolIn } from './layout.ts';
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
/** What the window notes of each line: its `seq`, its offset, and its number in the user's file or 0. */
const NOTES = 3;

/**
 * Reads the selected steps. It gathers `windowBytes` of lines at a time and gives them out group by group, so that a
 * group's books stay in the processor's cache. Within a group the steps are in order.
 */
export function* readGroups(layout: Layout, selection: Selection, windowBytes: number): Generator<GroupSteps> {
  using window = new Window(layout, selection, windowBytes);
  for (const page of layout.pages) {
    window.add(page);
    if (window.isFull) yield* window.drain();
  }
  yield* window.drain();
}

class Window {
  readonly #layout: Layout;
  readonly #groupOf: Uint16Array;
  readonly #limit: number;
  readonly #text: Buffer;
  readonly #clean = new CleanLines();
  readonly #dayOf = dayFinder();
  /** Each group's lines, as places in `#notes`. */
  readonly #lines: number[][];
  #notes = new Uint32Array(NOTES * 1024);
  #noted = 0;
  #used = 0;
  #file: number | undefined;

  constructor(layout: Layout, { groupOf, groups }: Selection, limit: number) {
    this.#layout = layout;
    this.#groupOf = groupOf;
    this.#limit = limit;
    this.#text = Buffer.allocUnsafeSlow(limit + layout.pages.reduce((most, { bytes }) => Math.max(most, bytes), 0));
    this.#lines = Array.from({ length: groups }, () => []);
  }

  get isFull(): boolean {
    return this.#used >= this.#limit;
  }

  /** Reads the page in after the lines held, and closes up those of it that are wanted. */
  add(page: Page): void {
    const { entries } = this.#layout;
    const { firstSeq, count, firstLine, lineEnd } = page;
    let from = this.#used;
    let isRead = false;
    for (let at = 0; at < count; at++) {
      const entry = entries[firstSeq + at - 1] as number;
      const symbol = symbolIn(entry);
      const length = lengthIn(entry);
      const group = this.#groupOf[symbol] as number;
      if (group !== 0 || symbol === EVERY_SYMBOL) {
        if (!isRead) this.#read(page);
        isRead = true;
        const place = this.#note(firstSeq + at, firstLine === undefined ? 0 : firstLine + at);
        if (group === 0) for (const lines of this.#lines) lines.push(place);
        else this.#lines[group - 1]?.push(place);
        this.#text.copyWithin(this.#used, from, from + length);
        this.#used += length;
      }
      from += length + lineEnd;
    }
  }

  *drain(): Generator<GroupSteps> {
    for (const [index, lines] of this.#lines.entries()) {
      for (let at = 0; at < lines.length; at += STEPS_PER_BATCH) {
        yield { group: index + 1, steps: lines.slice(at, at + STEPS_PER_BATCH).map((place) => this.#stepAt(place)) };
      }
      lines.length = 0;
    }
    this.#used = this.#noted = 0;
  }

  [Symbol.dispose](): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }

  #read({ firstLine, start, bytes, crc }: Page): void {
    const { files, spill } = this.#layout;
    const text = this.#text.subarray(this.#used, this.#used + bytes);
    try {
      if (firstLine !== undefined) this.#file ??= openSync(files[0] as string, 'r');
      const read = readSync(firstLine === undefined ? spill : (this.#file as number), text, 0, bytes, start);
      if (read === bytes && crc32(text) === crc) return;
    } catch (error) {
      throw new Refusal(`${files[0]} cannot be read again: ${messageOf(error)}.`);
    }
    throw new Refusal(`${files[0]} has changed since it was opened. Open it again.`);
  }

  #note(seq: number, line: number): number {
    const place = this.#noted;
    if (place === this.#notes.length) {
      const notes = new Uint32Array(2 * place);
      notes.set(this.#notes);
      this.#notes = notes;
    }
    this.#notes[place] = seq;
    this.#notes[place + 1] = this.#used;
    this.#notes[place + 2] = line;
    this.#noted += NOTES;
    return place;
  }

  #stepAt(place: number): Step {
    const seq = this.#notes[place] as number;
    const start = this.#notes[place + 1] as number;
    const line = this.#notes[place + 2] as number;
    const end = start + lengthIn(this.#layout.entries[seq - 1] as number);
    if (line === 0) return this.#spilledStep(seq, JSON.parse(this.#text.toString('utf8', start, end)));
    const text = this.#text.toString('latin1', start, end);
    const command = this.#clean.read(text) ?? this.#learn(text);
    const time = command.time === undefined ? undefined : parseUsualTime(command.time);
    return this.#step(seq, 0, line, time, time, command, undefined);
  }

  #spilledStep(seq: number, [file, line, time, clock, presumed, command]: SpilledStep): Step {
    const nanos = (text: string): Nanos | undefined => (text === '' ? undefined : BigInt(text));
    return this.#step(seq, file, line, nanos(time), nanos(clock), command, presumed || undefined);
  }

  #learn(text: string): Command {
    const command: Command = JSON.parse(text);
    this.#clean.learn(command.type, Object.keys(command));
    return command;
  }

  #step(
    seq: number,
    fileNumber: number,
    line: number,
    time: Nanos | undefined,
    clock: Nanos | undefined,
    command: Command,
    presumed: true | undefined,
  ): Step {
    const file = this.#layout.files[fileNumber] as string;
    const day = time === undefined ? this.#layout.undated : this.#dayOf(time);
    return { seq, file, line, time, day, clock, input: command, command, events: NONE, recorded: NONE, presumed };
  }
}
