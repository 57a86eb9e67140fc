import type { Command } from '../../../engine/commands.ts';
import { detach } from '../input/lines.ts';
import { type Field, fieldsOf } from './fields.ts';

/** The lines of one type of command that have the same keys in the same order. */
interface Shape {
  readonly pattern: RegExp;
  /** Copied for each line, so that all of them share one layout in memory. */
  readonly blank: Readonly<Record<string, unknown>>;
  readonly keys: readonly string[];
  readonly values: readonly Field['value'][];
}

const TIME: Pick<Field, 'clean' | 'value'> = { clean: '"([\\dT:.+Z-]{20,35})"', value: (text) => text };
const MAX_SHAPES = 48;

/**
 * The fast way to read a line that a program wrote. Programs write few shapes of line, so each shape that the general
 * reader accepts becomes a pattern that checks and cuts the next such line in one step.
 */
export class CleanLines {
  readonly #shapes: Shape[] = [];
  readonly #learnt = new Set<string>();

  /** `keys` are those of a line that was read as a command of this `type`. */
  learn(type: Command['type'], keys: readonly string[]): void {
    const signature = `${type} ${keys}`;
    if (this.#shapes.length === MAX_SHAPES || this.#learnt.has(signature)) return;
    const fields: Readonly<Record<string, typeof TIME>> = { ...fieldsOf(type), time: TIME };
    const valued = keys.filter((key) => key !== 'type');
    if (valued.length === keys.length || !valued.every((key) => Object.hasOwn(fields, key))) return;
    this.#learnt.add(signature);
    const pairs = keys.map((key) => `"${key}": ?${fields[key]?.clean ?? `"${type}"`}`);
    this.#shapes.push({
      pattern: new RegExp(`^\\{${pairs.join(', ?')}\\}$`),
      blank: JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, type])))),
      keys: valued,
      values: valued.flatMap((key) => fields[key]?.value ?? []),
    });
  }

  /** `undefined` leaves the line to the general reader. The caller has still to check the command's `time`. */
  read(line: string): Command | undefined {
    const shapes = this.#shapes;
    for (let index = 0; index < shapes.length; index++) {
      const shape = shapes[index] as Shape;
      const match = shape.pattern.exec(line);
      if (match === null) continue;
      // Common shapes drift to the front.
      if (index > 1) [shapes[index - 1], shapes[index]] = [shape, shapes[index - 1] as Shape];
      const command = { ...shape.blank };
      for (let at = 0; at < shape.keys.length; at++) {
        command[shape.keys[at] as string] = (shape.values[at] as Field['value'])(detach(match[at + 1] as string));
      }
      return command as unknown as Command;
    }
    return undefined;
  }
}
