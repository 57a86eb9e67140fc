import type { Command } from '../../../engine/commands.ts';
import { reachOf } from '../core/reach.ts';
import { NameTable } from './name-table.ts';

/** In place of a symbol's number, for a command that reaches them all. */
export const EVERY_SYMBOL = 0;
/** Likewise, for a command that names an id which no order has had. */
const NO_SYMBOL = 1;
/** Numbers have 16 bits. Any further symbols share the last, and so are played together. */
const LAST_NUMBER = 0xffff;

/**
 * Numbers the symbols of a source, and tells which one each command belongs to. Symbols in which the same order id
 * appears are *tied*: the id may be a duplicate in one because it is live in the other, and a cancel may mean either.
 * Tied symbols are always played on one engine.
 */
export class SymbolTable {
  /** How many commands each number has. */
  readonly counts: number[] = [0, 0];
  readonly #numbers = new NameTable();
  readonly #names: (string | undefined)[] = [undefined, undefined];
  /** A union-find forest of ties. */
  readonly #parents: number[] = [EVERY_SYMBOL, NO_SYMBOL];
  readonly #ids = new NameTable();

  /** Takes the next command, of which it reads only the type, symbol and id, and returns its symbol's number. */
  add(command: Command): number {
    const number = this.#place(command);
    (this.counts[number] as number)++;
    return number;
  }

  /** `EVERY_SYMBOL` for a symbol that no command names. */
  numberOf(symbol: string): number {
    return this.#numbers.get(symbol);
  }

  nameOf(number: number): string | undefined {
    return this.#names[number];
  }

  symbolOfOrder(id: string): string | undefined {
    return this.#names[this.#ids.get(id)];
  }

  /** The same for all numbers that are tied to one another. */
  rootOf(number: number): number {
    const parents = this.#parents;
    let root = number;
    while (parents[root] !== root) root = parents[root] = parents[parents[root] as number] as number;
    return root;
  }

  #place(command: Command): number {
    const { symbol, id } = command as { symbol: string; id?: string };
    switch (reachOf(command)) {
      case 'every-symbol':
        return EVERY_SYMBOL;
      case 'order':
        return this.#ids.get(id as string) || this.#tie(id as string, NO_SYMBOL);
      case 'symbol': {
        const number = this.#numbers.get(symbol) || this.#register(symbol);
        return id === undefined ? number : this.#tie(id, number);
      }
    }
  }

  #tie(id: string, number: number): number {
    const earlier = this.#ids.get(id);
    if (earlier <= NO_SYMBOL) this.#ids.set(id, number);
    if (earlier !== 0) this.#parents[this.rootOf(number)] = this.rootOf(earlier);
    return number;
  }

  #register(symbol: string): number {
    if (this.#names.length <= LAST_NUMBER) {
      this.#parents.push(this.#names.length);
      this.#names.push(symbol);
      this.counts.push(0);
    }
    const number = this.#names.length - 1;
    this.#numbers.set(symbol, number);
    return number;
  }
}
