import type { Command } from '../../../engine/commands.ts';
import { detach } from '../input/lines.ts';
import { type Field, fieldsOf } from './fields.ts';

/** The lines of one type of command that have the same keys in the same order. */
interface Shape {
  readonly type: Command['type'];
  hits: number;
  readonly pattern: RegExp;
  /** Matches the same lines, but has groups only for the keys of an outline. */
  readonly outlinePattern: RegExp;
  /** Their numbers; 0 for a key that the shape lacks. */
  readonly groups: Readonly<Record<(typeof OUTLINE_KEYS)[number], number>>;
  /** Copied for each line, so that all of them share one layout in memory. */
  readonly blank: Readonly<Record<string, unknown>>;
  readonly keys: readonly string[];
  readonly values: readonly Field['value'][];
}

const TIME: Pick<Field, 'clean' | 'value'> = { clean: '"([\\dT:.+Z-]+)"', value: (text) => text };
const MAX_SHAPES = 48;
const OUTLINE_KEYS = ['time', 'symbol', 'id', 'member'] as const;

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
    const patternOf = (captured: readonly string[]): RegExp => {
      const pairs = keys.map((key) => {
        const value = fields[key]?.clean ?? `"${type}"`;
        return `"${key}": ?${captured.includes(key) ? value : value.replace('(', '(?:')}`;
      });
      return new RegExp(`^\\{${pairs.join(', ?')}\\}$`);
    };
    const outlined = valued.filter((key) => OUTLINE_KEYS.some((each) => each === key));
    this.#shapes.push({
      type,
      hits: 0,
      pattern: patternOf(valued),
      outlinePattern: patternOf(outlined),
      groups: Object.fromEntries(OUTLINE_KEYS.map((key) => [key, outlined.indexOf(key) + 1])) as Shape['groups'],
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
      this.#promote(index);
      const command = { ...shape.blank };
      for (let at = 0; at < shape.keys.length; at++) {
        command[shape.keys[at] as string] = (shape.values[at] as Field['value'])(detach(match[at + 1] as string));
      }
      return command as unknown as Command;
    }
    return undefined;
  }

  /** Accepts the same lines as `read`, and gives only the command's type, time, symbol, id and member. */
  outline(line: string): Command | undefined {
    const shapes = this.#shapes;
    for (let index = 0; index < shapes.length; index++) {
      const { type, outlinePattern, groups } = shapes[index] as Shape;
      const match = outlinePattern.exec(line);
      if (match === null) continue;
      this.#promote(index);
      return {
        type,
        time: groups.time ? match[groups.time] : undefined,
        symbol: groups.symbol ? detach(match[groups.symbol] as string) : undefined,
        id: groups.id ? match[groups.id] : undefined,
        member: groups.member ? detach(match[groups.member] as string) : undefined,
      } as Command;
    }
    return undefined;
  }

  /** Common shapes drift to the front. */
  #promote(index: number): void {
    const shapes = this.#shapes;
    const shape = shapes[index] as Shape;
    shape.hits++;
    if (index === 0) return;
    const before = shapes[index - 1] as Shape;
    if (shape.hits <= before.hits) return;
    shapes[index - 1] = shape;
    shapes[index] = before;
  }
}
