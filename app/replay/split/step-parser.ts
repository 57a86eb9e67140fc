import type { Command } from '../../../engine/commands.ts';
import { CleanLines } from '../../formats/session/clean-lines.ts';
import { type Nanos, parseUsualTime } from '../../runtime/time/instant.ts';
import { dayFinder } from '../core/numbering.ts';
import { NONE, type Step } from '../core/step.ts';
import type { Layout, SpilledStep } from './layout.ts';

/** Gives back the steps of a layout's lines, which were checked when it was made. */
export class StepParser {
  readonly #layout: Layout;
  readonly #clean = new CleanLines();
  readonly #dayOf = dayFinder();

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** `line` is the number in the user's file, or 0 for a line of the spill file. */
  parse(text: string, seq: number, line: number): Step {
    if (line === 0) return this.#spilledStep(seq, JSON.parse(text));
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
