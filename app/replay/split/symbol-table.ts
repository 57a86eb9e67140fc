import type { Command } from '../../../engine/commands.ts';
import { detach } from '../../formats/input/lines.ts';
import { reachOf } from '../core/reach.ts';
import { NameTable } from './name-table.ts';

/** In place of a symbol's number, for a command that reaches them all. */
export const EVERY_SYMBOL = 0;
/** Likewise, for a command that names an id which no order has had. */
const NO_SYMBOL = 1;
/** Numbers have 16 bits. Any further symbols share the last, and so are played together. */
const LAST_NUMBER = 0xffff;

/** A table made from a later stretch of the source, as plain data. */
export interface LaterSymbols {
  readonly names: readonly (string | undefined)[];
  readonly counts: readonly number[];
  readonly parents: readonly number[];
  readonly ids: Int32Array;
  /** In turn, the id in each command that named an order from before the stretch, or none. */
  readonly earlierIds: readonly string[];
}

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
  readonly #earlierIds: string[] | undefined;

  constructor(from: 'start' | 'later' = 'start') {
    this.#earlierIds = from === 'later' ? [] : undefined;
  }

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

  asLater(): LaterSymbols {
    const earlierIds = this.#earlierIds ?? [];
    return { names: this.#names, counts: this.counts, parents: this.#parents, ids: this.#ids.slots, earlierIds };
  }

  /** Takes in the stretch that follows. The result is to be called with each of its commands' numbers, in turn. */
  append({ names, counts, parents, ids, earlierIds }: LaterSymbols): (number: number) => number {
    const earlier = earlierIds.map((id) => this.add({ type: 'cancel', id })).values();
    const numbers = names.map((name, at) => (name === undefined ? at : this.#numberFor(name)));
    const own = (number: number): number => numbers[number] as number;
    for (const [number, parent] of parents.entries()) {
      this.#join(own(number), own(parent));
      if (number !== NO_SYMBOL) (this.counts[own(number)] as number) += counts[number] as number;
    }
    this.#ids.absorb(ids, (first, later) => {
      if (first !== 0) this.#join(own(later), first);
      return first > NO_SYMBOL ? first : own(later);
    });
    return (number) => (number === NO_SYMBOL ? (earlier.next().value as number) : own(number));
  }

  #place(command: Command): number {
    const { symbol, id } = command as { symbol: string; id?: string };
    switch (reachOf(command)) {
      case 'every-symbol':
        return EVERY_SYMBOL;
      case 'order':
        return this.#ids.get(id as string) || this.#placeUnknown(id as string);
      case 'symbol': {
        const number = this.#numberFor(symbol);
        return id === undefined ? number : this.#tie(id, number);
      }
    }
  }

  #placeUnknown(id: string): number {
    if (!this.#earlierIds) return this.#tie(id, NO_SYMBOL);
    this.#earlierIds.push(detach(id));
    return NO_SYMBOL;
  }

  #tie(id: string, number: number): number {
    const earlier = this.#ids.get(id);
    if (earlier <= NO_SYMBOL) this.#ids.set(id, number);
    if (earlier !== 0) this.#join(number, earlier);
    return number;
  }

  #join(number: number, other: number): void {
    this.#parents[this.rootOf(number)] = this.rootOf(other);
  }

  #numberFor(symbol: string): number {
    return this.#numbers.get(symbol) || this.#register(symbol);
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
